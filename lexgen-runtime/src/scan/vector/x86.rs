//! The loops in AVX2 and AVX-512.
//!
//! This is the only module with `unsafe`. It uses it to call functions whose instructions were
//! detected, to load and store within slices, and to trust its own check of UTF-8. None of that
//! depends on what a table holds.

use core::arch::x86_64::*;

use super::{Batch, CHUNK, portable};
use crate::format::Mark;
use crate::scan::replay;

/// Only [`Level::detect`] makes the first one, so holding one proves that its instructions exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Level {
    avx512: bool,
}

macro_rules! has {
    ($($feature:tt)*) => {{
        #[cfg(feature = "std")]
        let has = $(std::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(feature = "std"))]
        let has = cfg!(all($(target_feature = $feature),*));
        has
    }};
}

impl Level {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        has!("avx2" "bmi1" "bmi2" "popcnt")
            .then(|| Self { avx512: has!("avx512f" "avx512bw" "avx512vbmi" "avx512vbmi2") })
    }

    pub(super) fn lower(self) -> Option<Self> {
        self.avx512.then_some(Self { avx512: false })
    }

    pub(super) fn name(self) -> &'static str {
        if self.avx512 { "AVX-512" } else { "AVX2" }
    }

    #[inline]
    pub(super) fn translate(self, table: &[u8; 256], input: &[u8], output: &mut [u8]) -> bool {
        // SAFETY: see `Level`.
        unsafe {
            if self.avx512 {
                translate_512(table, input, output)
            } else {
                translate_256(table, input, output)
            }
        }
    }

    #[inline]
    pub(super) fn find(self, wanted: u8, bytes: &[u8], places: &mut [u8; 256 + 64]) -> usize {
        // SAFETY: see `Level`.
        if self.avx512 {
            unsafe { find_512(wanted, bytes, places) }
        } else {
            portable::find(wanted, bytes, places)
        }
    }

    #[inline]
    pub(super) fn extract(self, batch: &mut Batch, marks: &[u16], offset: usize) -> usize {
        // SAFETY: see `Level`.
        unsafe {
            if self.avx512 {
                extract_512(batch, marks, offset)
            } else {
                extract_256(batch, marks, offset)
            }
        }
    }

    pub(super) fn gather(self, marks: &[u16], offsets: &mut [u16]) -> usize {
        // SAFETY: see `Level`.
        unsafe { if self.avx512 { gather_512(marks, offsets) } else { gather_256(marks, offsets) } }
    }

    pub(super) fn as_text(self, bytes: &[u8]) -> Option<&str> {
        // SAFETY: see `Level`. The bytes have just been found to be UTF-8.
        unsafe { is_utf8(bytes).then(|| str::from_utf8_unchecked(bytes)) }
    }
}

/// Types without padding, for which any bits are a value.
trait Plain: Copy {}
impl Plain for u8 {}
impl Plain for u16 {}
impl Plain for __m128i {}
impl Plain for __m256i {}
impl Plain for __m512i {}

#[inline(always)]
fn load<V: Plain, T: Plain>(from: &[T]) -> V {
    assert!(size_of::<V>() <= size_of_val(from));
    // SAFETY: the slice is long enough, and both types are plain.
    unsafe { from.as_ptr().cast::<V>().read_unaligned() }
}

#[inline(always)]
fn store<V: Plain, T: Plain>(to: &mut [T], vector: V) {
    assert!(size_of::<V>() <= size_of_val(to));
    // SAFETY: the slice is long enough, and both types are plain.
    unsafe { to.as_mut_ptr().cast::<V>().write_unaligned(vector) }
}

/// Up to 64 bytes, and zeros after them.
#[target_feature(enable = "avx512f,avx512bw,bmi2")]
fn load_some(from: &[u8]) -> __m512i {
    // SAFETY: the mask covers no byte outside the slice.
    unsafe {
        _mm512_maskz_loadu_epi8(_bzhi_u64(!0, from.len().min(64) as u32), from.as_ptr().cast())
    }
}

#[target_feature(enable = "avx512f,avx512bw,bmi2")]
fn store_some(to: &mut [u8], vector: __m512i) {
    // SAFETY: the mask covers no byte outside the slice.
    unsafe {
        _mm512_mask_storeu_epi8(
            to.as_mut_ptr().cast(),
            _bzhi_u64(!0, to.len().min(64) as u32),
            vector,
        )
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,bmi2")]
fn translate_512(table: &[u8; 256], input: &[u8], output: &mut [u8]) -> bool {
    let quarters: [__m512i; 4] =
        [load(table), load(&table[64..]), load(&table[128..]), load(&table[192..])];
    let mut high_bits = 0;
    let mut look_up = |bytes| {
        let low = _mm512_permutex2var_epi8(quarters[0], bytes, quarters[1]);
        let high = _mm512_permutex2var_epi8(quarters[2], bytes, quarters[3]);
        high_bits |= _mm512_movepi8_mask(bytes);
        _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high)
    };
    let ((input, last_input), (output, last_output)) =
        (input.as_chunks::<64>(), output.as_chunks_mut::<64>());
    input.iter().zip(output).for_each(|(from, to)| store(to, look_up(load(from))));
    store_some(last_output, look_up(load_some(last_input)));
    high_bits == 0
}

/// `table[index]` for indexes below 16, and 0 for those with the top bit set.
#[target_feature(enable = "avx2")]
fn shuffle(table: &[u8], indexes: __m256i) -> __m256i {
    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(load(table)), indexes)
}

#[target_feature(enable = "avx2")]
fn translate_256(table: &[u8; 256], input: &[u8], output: &mut [u8]) -> bool {
    // Sixteen entries at a time. The saturating addition sets the top bit of all other indexes.
    let half = |bytes: __m256i, first: usize| {
        (first..first + 8).fold(_mm256_setzero_si256(), |classes, row| {
            let indexes = _mm256_xor_si256(bytes, _mm256_set1_epi8((row << 4) as i8));
            _mm256_or_si256(
                classes,
                shuffle(&table[row << 4..], _mm256_adds_epu8(indexes, _mm256_set1_epi8(0x70))),
            )
        })
    };
    let ((input, last_input), (output, last_output)) =
        (input.as_chunks::<32>(), output.as_chunks_mut::<32>());
    let mut is_ascii = portable::translate(table, last_input, last_output);
    for (from, to) in input.iter().zip(output) {
        let bytes = load(from);
        let mut classes = half(bytes, 0);
        if _mm256_movemask_epi8(bytes) != 0 {
            (classes, is_ascii) = (_mm256_or_si256(classes, half(bytes, 8)), false);
        }
        store(to, classes);
    }
    is_ascii
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,bmi2,popcnt")]
fn find_512(wanted: u8, bytes: &[u8], places: &mut [u8; 256 + 64]) -> usize {
    let (mut count, mut offsets) =
        (0, load(&core::array::from_fn::<u8, 64, _>(|index| index as u8)));
    for chunk in bytes.chunks(64) {
        let found = _bzhi_u64(
            _mm512_cmpeq_epi8_mask(load_some(chunk), _mm512_set1_epi8(wanted as i8)),
            chunk.len() as u32,
        );
        store(&mut places[count..], _mm512_maskz_compress_epi8(found, offsets));
        count += found.count_ones() as usize;
        offsets = _mm512_add_epi8(offsets, _mm512_set1_epi8(64));
    }
    count
}

#[target_feature(enable = "avx512f,avx512bw")]
fn counting_from(first: usize) -> __m512i {
    let counting = load(&core::array::from_fn::<u16, CHUNK, _>(|index| index as u16));
    _mm512_add_epi16(counting, _mm512_set1_epi16(first as i16))
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,bmi2,popcnt")]
fn extract_512(batch: &mut Batch, marks: &[u16], mut offset: usize) -> usize {
    let (mut count, mut offsets) = (batch.count, counting_from(offset));
    for chunk in marks[offset..].as_chunks::<CHUNK>().0 {
        if !Batch::has_room(count) {
            break;
        }
        let chunk = load(chunk);
        let all = _mm512_movepi16_mask(chunk);
        let kept =
            _mm512_cmpge_epu16_mask(chunk, _mm512_set1_epi16((Mark::BOUNDARY | Mark::KEPT) as i16));
        let kinds = _mm512_and_si512(chunk, _mm512_set1_epi16(Mark::INDEX as i16));
        store(&mut batch.ends[count..], _mm512_maskz_compress_epi16(kept, offsets));
        store(&mut batch.kinds[count..], _mm512_maskz_compress_epi16(kept, kinds));
        // A boundary starts a token if the next one is kept. The last one is taken on trial, and
        // bit 0 tells whether the one on trial from an earlier chunk stays.
        let wanted = u64::from(_pext_u32(kept, all)) | 1 << all.count_ones();
        let starts = _mm512_maskz_compress_epi16(_pdep_u32((wanted >> 1) as u32, all), offsets);
        store(&mut batch.starts[count + (wanted & 1) as usize..], starts);
        count += kept.count_ones() as usize;
        offsets = _mm512_add_epi16(offsets, _mm512_set1_epi16(CHUNK as i16));
        offset += CHUNK;
    }
    batch.count = count;
    offset
}

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,popcnt")]
fn gather_512(marks: &[u16], found: &mut [u16]) -> usize {
    let (mut count, mut offsets) = (0, counting_from(0));
    for chunk in marks.as_chunks::<CHUNK>().0 {
        let inside = _mm512_cmpgt_epi16_mask(load(chunk), _mm512_setzero_si512());
        store(&mut found[count..], _mm512_maskz_compress_epi16(inside, offsets));
        count += inside.count_ones() as usize;
        offsets = _mm512_add_epi16(offsets, _mm512_set1_epi16(CHUNK as i16));
    }
    count
}

/// A byte for each mark, from what `shrink` makes of it, with the same sign.
#[target_feature(enable = "avx2")]
fn narrow(chunk: &[u16; CHUNK], shrink: impl Fn(__m256i) -> __m256i) -> __m256i {
    _mm256_permute4x64_epi64(
        _mm256_packs_epi16(shrink(load(chunk)), shrink(load(&chunk[16..]))),
        0b11_01_10_00,
    )
}

/// For each set of eight words: the shuffle that moves those words to the front.
static TO_FRONT: [[u8; 16]; 256] = {
    let (mut shuffles, mut set) = ([[0; 16]; 256], 0);
    while set < 256 {
        let (mut rest, mut place) = (set, 0);
        while rest != 0 {
            let word = usize::trailing_zeros(rest) as u8;
            (shuffles[set][place], shuffles[set][place + 1]) = (2 * word, 2 * word + 1);
            (rest, place) = (rest & (rest - 1), place + 2);
        }
        set += 1;
    }
    shuffles
};

/// Stores those of a chunk's words that `bits` has. `eighth` gives the words eight at a time.
#[target_feature(enable = "avx2,popcnt")]
fn compress(to: &mut [u16], bits: u32, eighth: impl Fn(usize) -> __m128i) {
    let to = &mut to[..CHUNK];
    for first in (0..CHUNK).step_by(8) {
        let before = (bits & ((1 << first) - 1)).count_ones() as usize;
        store(
            &mut to[before.min(first)..],
            _mm_shuffle_epi8(eighth(first), load(&TO_FRONT[(bits >> first) as usize % 256])),
        );
    }
}

/// As [`extract_512`], but without `pdep`, which is very slow on some processors that have AVX2.
#[target_feature(enable = "avx2,popcnt")]
fn extract_256(batch: &mut Batch, marks: &[u16], mut offset: usize) -> usize {
    let mut count = batch.count;
    for chunk in marks[offset..].as_chunks::<CHUNK>().0 {
        if !Batch::has_room(count) {
            break;
        }
        let high = narrow(chunk, |marks| _mm256_srai_epi16(marks, 8));
        let all = _mm256_movemask_epi8(high) as u32;
        let kept = all & _mm256_movemask_epi8(_mm256_add_epi8(high, high)) as u32;
        // With the bits reversed, a carry runs from each kept end to the boundary before it.
        let carried = (u64::from(kept.reverse_bits()) << 1 | 1) + u64::from(!all.reverse_bits());
        let counting =
            _mm_add_epi16(_mm_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7), _mm_set1_epi16(offset as i16));
        let offsets = |first: usize| _mm_add_epi16(counting, _mm_set1_epi16(first as i16));
        compress(&mut batch.ends[count..], kept, offsets);
        compress(&mut batch.kinds[count..], kept, |first| {
            _mm_and_si128(load(&chunk[first..]), _mm_set1_epi16(Mark::INDEX as i16))
        });
        compress(
            &mut batch.starts[count + (carried >> CHUNK) as usize..],
            (carried as u32).reverse_bits() & all,
            offsets,
        );
        count += kept.count_ones() as usize;
        offset += CHUNK;
    }
    batch.count = count;
    offset
}

#[target_feature(enable = "avx2,bmi1")]
fn gather_256(marks: &[u16], offsets: &mut [u16]) -> usize {
    replay::gather(marks, offsets, |chunk| {
        _mm256_movemask_epi8(_mm256_cmpgt_epi8(
            narrow(chunk, |marks| marks),
            _mm256_setzero_si256(),
        )) as u32
    })
}

/// Compares each byte with the three before it. A byte must be a continuation exactly if one of
/// them starts a character that reaches it, and four first bytes narrow the range of their second.
#[target_feature(enable = "avx2")]
fn is_utf8(bytes: &[u8]) -> bool {
    let splat = |byte: u8| _mm256_set1_epi8(byte as i8);
    let or = |one, other| _mm256_or_si256(one, other);
    // `window` has three bytes of history and then 32 to check.
    let faults = |window: &[u8]| {
        let [third, second, first, here]: [__m256i; 4] =
            [load(window), load(&window[1..]), load(&window[2..]), load(&window[3..])];
        let above = |bytes, limit| _mm256_subs_epu8(bytes, splat(limit));
        let is_reached = _mm256_cmpgt_epi8(
            or(or(above(first, 0xBF), above(second, 0xDF)), above(third, 0xEF)),
            splat(0),
        );
        // As signed numbers, continuations are the lowest of all.
        let below = |limit| _mm256_cmpgt_epi8(splat(limit), here);
        let follows = |byte| _mm256_cmpeq_epi8(first, splat(byte));
        let narrowed = |limit, at_least, less| {
            _mm256_blendv_epi8(follows(less), follows(at_least), below(limit))
        };
        let is_unused = or(above(here, 0xF4), _mm256_cmpeq_epi8(or(here, splat(1)), splat(0xC1)));
        or(
            or(_mm256_xor_si256(is_reached, below(0xC0)), is_unused),
            or(narrowed(0xA0, 0xE0, 0xED), narrowed(0x90, 0xF0, 0xF4)),
        )
    };
    // The bytes before the text and after it count as zeros, which also shows a cut character.
    let padded = |start: usize| {
        let (mut window, from) =
            ([0; 35], &bytes[start.saturating_sub(3)..bytes.len().min(start + 32)]);
        window[3 - start.min(3)..][..from.len()].copy_from_slice(from);
        faults(&window)
    };
    let last = bytes.len() / 32 * 32;
    let mut all = or(padded(0), padded(last));
    for window in bytes.get(29..).unwrap_or_default().windows(35).step_by(32) {
        if _mm256_movemask_epi8(or(load(window), load(&window[3..]))) != 0 {
            all = or(all, faults(window));
        }
    }
    _mm256_testz_si256(all, all) == 1
}
