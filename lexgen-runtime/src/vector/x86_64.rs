//! x86-64: runs with SSSE3, and long ones with AVX2, where the processor has them.

use core::arch::asm;
use core::arch::x86_64::*;
use core::sync::atomic::{AtomicU8, AtomicUsize, Ordering};

use super::{RUN_CELLS, WIDTH, pass_narrowly};

/// What the processor has, or 0 before it has been asked.
static LEVEL: AtomicU8 = AtomicU8::new(0);
const SSE2: u8 = 1;
const SSSE3: u8 = 2;
const AVX2: u8 = 3;

/// How many bytes [`leaving`] needs. Without SSSE3 no text has that many, so one comparison tests both.
static NEEDED: AtomicUsize = AtomicUsize::new(usize::MAX);
/// The same for [`leaving_wide`] and AVX2.
static NEEDED_WIDE: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Asks the processor what it has. Until then, [`leaving`] may give nothing.
#[inline(always)]
pub fn detect() {
    if LEVEL.load(Ordering::Relaxed) == 0 {
        ask();
    }
}

/// The standard library's own detection needs `std`.
#[cold]
#[inline(never)]
fn ask() {
    cpufeatures::new!(shuffles, "ssse3");
    cpufeatures::new!(wide, "avx2", "bmi1", "bmi2");
    let level = match () {
        () if !shuffles::get() => SSE2,
        () if !wide::get() => SSSE3,
        () => AVX2,
    };
    if level >= SSSE3 {
        NEEDED.store(WIDTH, Ordering::Relaxed);
    }
    if level == AVX2 {
        NEEDED_WIDE.store(2 * WIDTH, Ordering::Relaxed);
    }
    LEVEL.store(level, Ordering::Relaxed);
}

/// With BMI 1 and 2.
#[inline(always)]
pub fn has_avx2() -> bool {
    LEVEL.load(Ordering::Relaxed) == AVX2
}

/// Its lowest bit marks the first of the 16 bytes after `last` that is not in the run at `cells[first]`.
/// Nothing if there are not that many.
///
/// This is assembly because a function with `#[target_feature]` cannot be inlined into the user's,
/// and a call for each run costs a fifth of the speed. It is also just as fast in a debug build.
#[inline(always)]
pub fn leaving(cells: &[u16], first: usize, bytes: &[u8], last: usize) -> Option<u32> {
    const LOW_HALVES: __m128i = splat(0x0F);
    if !can_shuffle(cells, first, bytes, last, needed()) {
        return None;
    }
    let members: u32;
    // SAFETY: see `can_shuffle`.
    // The optimizer would work `cells + first` out for every run before each token, so that is done here.
    unsafe {
        asm!(
            "movdqu {text}, [{bytes} + {last} + 1]",
            "movdqu {low}, [{cells} + 2 * {first}]",
            "movdqu {high}, [{cells} + 2 * {first} + 16]",
            "pshufb {low}, {text}",
            "psrlw {text}, 4",
            "pand {text}, {low_halves}",
            "pshufb {high}, {text}",
            "pand {low}, {high}",
            "pcmpeqb {low}, {high}",
            "pmovmskb {members:e}, {low}",
            bytes = in(reg) bytes.as_ptr(),
            last = in(reg) last,
            cells = in(reg) cells.as_ptr(),
            first = in(reg) first,
            low_halves = in(xmm_reg) LOW_HALVES,
            text = out(xmm_reg) _,
            low = out(xmm_reg) _,
            high = out(xmm_reg) _,
            members = lateout(reg) members,
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    Some(members.wrapping_sub(0xFFFF))
}

/// The same for a run with no escapes, but of the members with one low half it marks all but the lowest.
/// No two of the usual blanks share one. With one shuffle, not two, indented JSON gains 3%.
#[inline(always)]
pub fn leaving_blanks(cells: &[u16], first: usize, bytes: &[u8], last: usize) -> Option<u32> {
    if !can_shuffle(cells, first, bytes, last, needed()) {
        return None;
    }
    let members: u32;
    // SAFETY: see `can_shuffle`.
    unsafe {
        asm!(
            "movdqu {text}, [{bytes} + {last} + 1]",
            "movdqu {found}, [{cells} + 2 * {first} + 48]",
            "pshufb {found}, {text}",
            "pcmpeqb {found}, {text}",
            "pmovmskb {members:e}, {found}",
            bytes = in(reg) bytes.as_ptr(),
            last = in(reg) last,
            cells = in(reg) cells.as_ptr(),
            first = in(reg) first,
            text = out(xmm_reg) _,
            found = out(xmm_reg) _,
            members = lateout(reg) members,
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    Some(members.wrapping_sub(0xFFFF))
}

#[inline(always)]
fn needed() -> usize {
    if cfg!(target_feature = "ssse3") { WIDTH } else { NEEDED.load(Ordering::Relaxed) }
}

/// Whether the `needed` bytes come after `last`, which also proves that the processor has the instructions:
/// see [`NEEDED`]. It asserts that the run's tables are there.
#[inline(always)]
fn can_shuffle(cells: &[u16], first: usize, bytes: &[u8], last: usize, needed: usize) -> bool {
    if last >= bytes.len() || bytes.len() - last <= needed {
        crate::seldom();
        return false;
    }
    if first >= cells.len() || cells.len() - first < RUN_CELLS {
        crate::impossible()
    }
    true
}

/// Nearly all of these processors have AVX2.
pub const HAS_WIDE: bool = true;

/// As [`leaving`], for 32 bytes, with AVX2. Its higher bits mark only members. The second result has a bit
/// for each byte that is the `likely` one. For the bodies of strings, it makes lexers of JSON and TOML 7% faster.
#[inline(always)]
pub fn leaving_wide(
    cells: &[u16],
    first: usize,
    bytes: &[u8],
    last: usize,
    likely: &u8,
) -> Option<(u32, u32)> {
    const LOW_HALVES: &[u8; 32] = &[0x0F; 32];
    if !can_shuffle(cells, first, bytes, last, NEEDED_WIDE.load(Ordering::Relaxed)) {
        return None;
    }
    let (members, alike): (u32, u32);
    // SAFETY: see `can_shuffle`. `vzeroupper` changes all the vector registers, and spares the code
    // around this a penalty.
    unsafe {
        asm!(
            "vmovdqu ymm0, [{bytes} + {last} + 1]",
            "vpbroadcastb ymm3, byte ptr [{likely}]",
            "vpcmpeqb ymm3, ymm3, ymm0",
            "vpmovmskb {alike:e}, ymm3",
            "vbroadcasti128 ymm1, [{cells} + 2 * {first}]",
            "vbroadcasti128 ymm2, [{cells} + 2 * {first} + 16]",
            "vpshufb ymm1, ymm1, ymm0",
            "vpsrlw ymm0, ymm0, 4",
            "vpand ymm0, ymm0, [{low_halves}]",
            "vpshufb ymm2, ymm2, ymm0",
            "vpand ymm1, ymm1, ymm2",
            "vpcmpeqb ymm1, ymm1, ymm2",
            "vpmovmskb {members:e}, ymm1",
            "vzeroupper",
            bytes = in(reg) bytes.as_ptr(),
            last = in(reg) last,
            cells = in(reg) cells.as_ptr(),
            first = in(reg) first,
            low_halves = in(reg) LOW_HALVES,
            likely = in(reg) likely,
            alike = out(reg) alike,
            members = lateout(reg) members,
            out("xmm0") _, out("xmm1") _, out("xmm2") _, out("xmm3") _,
            out("xmm4") _, out("xmm5") _, out("xmm6") _, out("xmm7") _,
            out("xmm8") _, out("xmm9") _, out("xmm10") _, out("xmm11") _,
            out("xmm12") _, out("xmm13") _, out("xmm14") _, out("xmm15") _,
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    Some((members.wrapping_add(1), alike))
}

/// The position of the first byte that is `leaving`, among those from `start` on.
#[inline(always)]
pub fn first_of(start: usize, leaving: u32) -> usize {
    start + leaving.trailing_zeros() as usize
}

const fn splat(byte: u8) -> __m128i {
    // SAFETY: any 16 bytes are a vector.
    unsafe { core::mem::transmute([byte; 16]) }
}

/// Runs `task` with the widest vectors, which the optimizer may use in what is inlined into it.
#[inline(always)]
pub fn widely<T>(task: impl FnOnce() -> T) -> T {
    #[target_feature(enable = "avx2")]
    unsafe fn with_avx2<T>(task: impl FnOnce() -> T) -> T {
        task()
    }
    // SAFETY: the processor has AVX2.
    if has_avx2() { unsafe { with_avx2(task) } } else { task() }
}

/// As [`pass_narrowly`], but with AVX2 it also passes over the run's escapes.
#[inline(always)]
pub fn pass_rest(cells: &[u16], first: usize, bytes: &[u8], position: usize) -> usize {
    // Without optimization each of its instructions is a call, and the assembly is faster.
    if cfg!(any(not(unoptimized), test, feature = "self-check")) && has_avx2() {
        // SAFETY: the processor has AVX2 and BMI.
        return unsafe { pass_with_avx2(cells, first, bytes, position) };
    }
    pass_narrowly(cells, first, bytes, position)
}

#[target_feature(enable = "avx2,bmi1")]
#[allow(unsafe_op_in_unsafe_fn, reason = "before Rust 1.87 each of these instructions is unsafe")]
unsafe fn pass_with_avx2(cells: &[u16], first: usize, bytes: &[u8], mut position: usize) -> usize {
    let Some(tables) = cells.get(first..).and_then(<[u16]>::first_chunk::<RUN_CELLS>) else {
        crate::impossible()
    };
    // SAFETY: `tables` has four of 16 bytes, and these loads need no alignment.
    let table = |index: usize| {
        _mm256_broadcastsi128_si256(_mm_loadu_si128(tables.as_ptr().add(8 * index).cast()))
    };
    let (members, needs, seconds, opener) = (table(0), table(1), table(2), table(3));
    let zero = _mm256_setzero_si256();
    let bits = |marks| u64::from(_mm256_movemask_epi8(marks) as u32);
    // Whether the byte at the position is the second of an escape.
    let mut is_second = 0;
    // An escape that starts in the last of 32 bytes has its second in one more.
    while let Some(text) = bytes.get(position..).and_then(<[u8]>::first_chunk::<33>) {
        // SAFETY: 32 of the 33 bytes.
        let text = _mm256_loadu_si256(text.as_ptr().cast());
        let high_halves = _mm256_and_si256(_mm256_srli_epi16(text, 4), _mm256_set1_epi8(0x0F));
        let needed = _mm256_shuffle_epi8(needs, high_halves);
        let missing = _mm256_andnot_si256(_mm256_shuffle_epi8(members, text), needed);
        let mut leaving = bits(_mm256_cmpeq_epi8(missing, zero)) ^ 0xFFFF_FFFF;
        if _mm256_testz_si256(seconds, seconds) == 0 {
            // SAFETY: the other 32 of the 33 bytes.
            let next = _mm256_loadu_si256(bytes.as_ptr().add(position + 1).cast());
            let high_halves = _mm256_and_si256(_mm256_srli_epi16(next, 4), _mm256_set1_epi8(0x0F));
            let found = _mm256_and_si256(
                _mm256_shuffle_epi8(seconds, next),
                _mm256_shuffle_epi8(needs, high_halves),
            );
            // No first byte is a second. So before the first byte that leaves, these pairs do not overlap.
            let escapes = bits(_mm256_andnot_si256(
                _mm256_cmpeq_epi8(found, zero),
                _mm256_cmpeq_epi8(text, opener),
            ));
            leaving &= !(escapes | escapes << 1 | is_second);
            is_second = escapes >> 31;
        }
        if leaving != 0 {
            return position + leaving.trailing_zeros() as usize;
        }
        position += 32;
    }
    pass_narrowly(cells, first, bytes, position + is_second as usize)
}
