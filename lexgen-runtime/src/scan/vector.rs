//! The fast scanner's three loops over whole blocks, with vector instructions where there are any.
//!
//! This is the only module with `unsafe`. It uses it to load and store whole arrays and to call
//! functions whose instructions were detected, so no table or input can make it unsound.

use super::queue::Batch;
use super::replay;
use crate::format::Mark;

/// How many marks are examined at once.
pub(super) const CHUNK: usize = 32;

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vectors(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")))]
    X86(x86::Level),
}

impl Vectors {
    /// Every instruction set that can be used here, the best first.
    pub fn available() -> impl Iterator<Item = Self> {
        let levels = core::iter::once(Level::Portable);
        #[cfg(all(
            target_arch = "x86_64",
            target_feature = "sse2",
            not(feature = "forbid-unsafe")
        ))]
        let levels = x86::Level::available().map(Level::X86).chain(levels);
        levels.map(Self)
    }

    /// For reports.
    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(all(
                target_arch = "x86_64",
                target_feature = "sse2",
                not(feature = "forbid-unsafe")
            ))]
            Level::X86(level) => level.name(),
        }
    }

    pub(super) fn best() -> Self {
        Self::available().next().unwrap_or(Self(Level::Portable))
    }

    /// Maps a prefix of `input` through `table`, and gives its length.
    #[allow(unused_variables, reason = "the portable loop is the caller's")]
    pub(super) fn translate(self, table: &[u8; 256], input: &[u8], output: &mut [u8]) -> usize {
        match self.0 {
            Level::Portable => 0,
            #[cfg(all(
                target_arch = "x86_64",
                target_feature = "sse2",
                not(feature = "forbid-unsafe")
            ))]
            Level::X86(level) => level.translate(table, input, output),
        }
    }

    /// See [`Batch::extract`].
    pub(super) fn extract(self, batch: &mut Batch, marks: &[u16], offset: usize) -> usize {
        match self.0 {
            Level::Portable => batch.extract(marks, offset, |chunk| top_bits(chunk, |word| word)),
            #[cfg(all(
                target_arch = "x86_64",
                target_feature = "sse2",
                not(feature = "forbid-unsafe")
            ))]
            Level::X86(level) => level.extract(batch, marks, offset),
        }
    }

    /// Writes the offsets of the marks inside tokens, and counts them.
    pub(super) fn gather(self, marks: &[u16], offsets: &mut [u16]) -> usize {
        const LOW: u64 = (Mark::BOUNDARY as u64 - 1) * 0x0001_0001_0001_0001;
        match self.0 {
            Level::Portable => replay::gather(marks, offsets, |chunk| {
                top_bits(chunk, |word| ((word & LOW) + LOW) & !word)
            }),
            #[cfg(all(
                target_arch = "x86_64",
                target_feature = "sse2",
                not(feature = "forbid-unsafe")
            ))]
            Level::X86(level) => level.gather(marks, offsets),
        }
    }
}

/// The top bit of each mark, after `test` has seen them four at a time.
#[inline(always)]
fn top_bits(chunk: &[u16; CHUNK], test: impl Fn(u64) -> u64) -> u32 {
    let mut bits = 0;
    for (index, four) in chunk.as_chunks::<4>().0.iter().enumerate() {
        let word = four.iter().rev().fold(0, |word, &mark| word << 16 | u64::from(mark));
        // The multiplication moves the four top bits next to each other.
        let tops = (test(word) & 0x8000_8000_8000_8000).wrapping_mul(0x0000_2000_4000_8001) >> 60;
        bits |= (tops as u32) << (4 * index);
    }
    bits
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")))]
#[allow(unsafe_code)]
mod x86 {
    use super::{Batch, CHUNK, Mark, replay};
    use core::arch::x86_64::*;

    /// Only [`Level::available`] makes one, so holding it proves that its instructions exist.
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
        pub(super) fn available() -> impl Iterator<Item = Self> {
            let avx2 = has!("avx2" "bmi1" "bmi2" "popcnt");
            let avx512 = avx2 && has!("avx512f" "avx512bw" "avx512vbmi" "avx512vbmi2");
            let levels = [avx512.then_some(true), avx2.then_some(false)];
            levels.into_iter().flatten().map(|avx512| Self { avx512 })
        }

        pub(super) fn name(self) -> &'static str {
            if self.avx512 { "AVX-512" } else { "AVX2" }
        }

        pub(super) fn translate(self, table: &[u8; 256], input: &[u8], output: &mut [u8]) -> usize {
            let translate = if self.avx512 { translate_512 } else { translate_256 };
            // SAFETY: see `Level`.
            unsafe { translate(table, input, output) }
        }

        pub(super) fn extract(self, batch: &mut Batch, marks: &[u16], offset: usize) -> usize {
            let extract = if self.avx512 { extract_512 } else { extract_256 };
            // SAFETY: see `Level`.
            unsafe { extract(batch, marks, offset) }
        }

        pub(super) fn gather(self, marks: &[u16], offsets: &mut [u16]) -> usize {
            let gather = if self.avx512 { gather_512 } else { gather_256 };
            // SAFETY: see `Level`.
            unsafe { gather(marks, offsets) }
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

    const COUNTING: [u16; CHUNK] = {
        let (mut counting, mut index) = ([0; CHUNK], 0);
        while index < CHUNK {
            counting[index] = index as u16;
            index += 1;
        }
        counting
    };

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn translate_512(table: &[u8; 256], input: &[u8], output: &mut [u8]) -> usize {
        let quarters: [__m512i; 4] = [0, 64, 128, 192].map(|start| load(&table[start..]));
        for (from, to) in input.as_chunks::<64>().0.iter().zip(output.as_chunks_mut::<64>().0) {
            let bytes = load(from);
            let low = _mm512_permutex2var_epi8(quarters[0], bytes, quarters[1]);
            let high = _mm512_permutex2var_epi8(quarters[2], bytes, quarters[3]);
            store(to, _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high));
        }
        input.len() & !63
    }

    #[target_feature(enable = "avx2")]
    fn translate_256(table: &[u8; 256], input: &[u8], output: &mut [u8]) -> usize {
        // Looks up one half of the table, 16 entries at a time. A shuffle gives 0 for an index
        // with its top bit set, which the saturating addition does to all but the wanted 16.
        let half = |bytes: __m256i, first: usize| {
            (first..first + 8).fold(_mm256_setzero_si256(), |classes, row| {
                let index = _mm256_xor_si256(bytes, _mm256_set1_epi8((row << 4) as i8));
                let index = _mm256_adds_epu8(index, _mm256_set1_epi8(0x70));
                let entries = _mm256_broadcastsi128_si256(load(&table[row << 4..]));
                _mm256_or_si256(classes, _mm256_shuffle_epi8(entries, index))
            })
        };
        for (from, to) in input.as_chunks::<32>().0.iter().zip(output.as_chunks_mut::<32>().0) {
            let bytes = load(from);
            let mut classes = half(bytes, 0);
            if _mm256_movemask_epi8(bytes) != 0 {
                classes = _mm256_or_si256(classes, half(bytes, 8));
            }
            store(to, classes);
        }
        input.len() & !31
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,bmi2,popcnt")]
    fn extract_512(batch: &mut Batch, marks: &[u16], mut offset: usize) -> usize {
        let mut count = batch.count;
        let mut offsets = _mm512_add_epi16(load(&COUNTING), _mm512_set1_epi16(offset as i16));
        while Batch::has_room(count)
            && let Some(chunk) = marks.get(offset..).and_then(<[u16]>::first_chunk::<CHUNK>)
        {
            let chunk = load(chunk);
            let all = _mm512_movepi16_mask(chunk);
            let kept =
                _mm512_mask_test_epi16_mask(all, chunk, _mm512_set1_epi16(Mark::KEPT as i16));
            let kinds = _mm512_and_si512(chunk, _mm512_set1_epi16(Mark::INDEX as i16));
            store(&mut batch.ends[count..], _mm512_maskz_compress_epi16(kept, offsets));
            store(&mut batch.kinds[count..], _mm512_maskz_compress_epi16(kept, kinds));
            // A boundary starts a token if the next one is kept. The last one is taken on trial,
            // and bit 0 tells whether the one on trial from an earlier chunk stays.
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
        let (mut count, mut offsets) = (0, load(&COUNTING));
        for chunk in marks.as_chunks::<CHUNK>().0 {
            let inside = _mm512_cmpgt_epi16_mask(load(chunk), _mm512_setzero_si512());
            store(&mut found[count..], _mm512_maskz_compress_epi16(inside, offsets));
            count += inside.count_ones() as usize;
            offsets = _mm512_add_epi16(offsets, _mm512_set1_epi16(CHUNK as i16));
        }
        count
    }

    /// A byte for each mark, with the mark's sign.
    #[target_feature(enable = "avx2")]
    fn narrow(chunk: &[u16; CHUNK]) -> __m256i {
        _mm256_permute4x64_epi64(_mm256_packs_epi16(load(chunk), load(&chunk[16..])), 0b11_01_10_00)
    }

    #[target_feature(enable = "avx2,bmi1")]
    fn extract_256(batch: &mut Batch, marks: &[u16], offset: usize) -> usize {
        batch.extract(marks, offset, |chunk| _mm256_movemask_epi8(narrow(chunk)) as u32)
    }

    #[target_feature(enable = "avx2,bmi1")]
    fn gather_256(marks: &[u16], offsets: &mut [u16]) -> usize {
        replay::gather(marks, offsets, |chunk| {
            _mm256_movemask_epi8(_mm256_cmpgt_epi8(narrow(chunk), _mm256_setzero_si256())) as u32
        })
    }
}
