//! x86-64: runs with SSSE3, and the check of UTF-8 with AVX2, where the processor has them.

use core::arch::asm;
use core::arch::x86_64::*;
use core::sync::atomic::{AtomicU8, Ordering};

use super::{Loads, RUN_CELLS};

/// Whether the processor has SSSE3, or 0 before it has been asked.
static ANSWER: AtomicU8 = AtomicU8::new(0);
const YES: u8 = 1;
const NO: u8 = 2;

/// The standard library's own detection needs `std`.
#[inline(always)]
pub(super) fn detect() {
    #[cold]
    #[inline(never)]
    fn ask() {
        // `cpuid` is slow in a virtual machine, so a no is remembered too.
        if ANSWER.load(Ordering::Relaxed) == 0 {
            // SAFETY: every x86-64 processor has `cpuid`, and only an enclave may not run it.
            #[allow(unused_unsafe, reason = "it is safe in later versions of Rust")]
            let has_ssse3 = !cfg!(target_env = "sgx") && unsafe { __cpuid(1) }.ecx & 1 << 9 != 0;
            ANSWER.store(if has_ssse3 { YES } else { NO }, Ordering::Relaxed);
        }
    }
    if !has_instructions() {
        ask();
    }
}

#[inline(always)]
pub(super) fn has_instructions() -> bool {
    cfg!(target_feature = "ssse3") || ANSWER.load(Ordering::Relaxed) == YES
}

/// A bit for each of the 16 bytes after `last` that is not in the run at `cells[first]`. Nothing if
/// there are not that many.
///
/// This is assembly because a function with `#[target_feature]` cannot be inlined into the user's,
/// and a call for each run costs a fifth of the speed. It is also just as fast in a debug build.
#[inline(always)]
pub(super) fn leaving(loads: Loads<'_>, cells: &[u16], first: usize, last: usize) -> Option<u32> {
    const LOW_HALVES: __m128i = splat(0x0F);
    const TO_TOP_BIT: __m128i = splat(0x7F);
    let Loads(bytes) = loads;
    if bytes.len().saturating_sub(last) <= super::WIDTH {
        crate::seldom();
        return None;
    }
    assert!(first < cells.len() && RUN_CELLS <= cells.len() - first);
    let leaving: u32;
    // SAFETY: `loads` proves SSSE3, the test the 16 bytes, and the assertion the 16 cells.
    unsafe {
        asm!(
            "movdqu {text}, [{bytes} + {last} + 1]",
            "movdqu {low}, [{cells} + 2 * {first}]",
            "movdqu {high}, [{cells} + 2 * {first} + 16]",
            "pshufb {low}, {text}",
            "psrlw {text}, 4",
            "pand {text}, {low_halves}",
            "pshufb {high}, {text}",
            "pandn {low}, {high}",
            "paddusb {low}, {to_top_bit}",
            "pmovmskb {leaving:e}, {low}",
            bytes = in(reg) bytes.as_ptr(),
            last = in(reg) last,
            cells = in(reg) cells.as_ptr(),
            first = in(reg) first,
            low_halves = in(xmm_reg) LOW_HALVES,
            to_top_bit = in(xmm_reg) TO_TOP_BIT,
            text = out(xmm_reg) _,
            low = out(xmm_reg) _,
            high = out(xmm_reg) _,
            leaving = lateout(reg) leaving,
            options(readonly, nostack, preserves_flags),
        );
    }
    Some(leaving)
}

/// The first of the bytes that are `leaving`.
#[inline(always)]
pub(super) fn first_of(leaving: u32) -> usize {
    leaving.trailing_zeros() as usize
}

const fn splat(byte: u8) -> __m128i {
    // SAFETY: any 16 bytes are a vector.
    unsafe { core::mem::transmute([byte; 16]) }
}

fn has_avx2() -> bool {
    #[cfg(feature = "std")]
    return std::is_x86_feature_detected!("avx2");
    #[cfg(not(feature = "std"))]
    cfg!(target_feature = "avx2")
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

/// The text, if `bytes` are UTF-8. The standard check is slower than the scanner, unless on ASCII.
pub fn as_text(bytes: &[u8]) -> Option<&str> {
    if !has_avx2() {
        return core::str::from_utf8(bytes).ok();
    }
    // SAFETY: the processor has AVX2, and the bytes have just been found to be UTF-8.
    unsafe { is_utf8(bytes).then(|| core::str::from_utf8_unchecked(bytes)) }
}

#[inline(always)]
fn load(from: &[u8]) -> __m256i {
    assert!(size_of::<__m256i>() <= from.len());
    // SAFETY: the slice is long enough, and any bytes are a vector.
    unsafe { from.as_ptr().cast::<__m256i>().read_unaligned() }
}

/// The pairs of bytes that UTF-8 never has, after Keiser and Lemire (2021). Each has a bit for the values of
/// three halves that make it up: the first byte's high and low one, and the second byte's high one.
const BAD_PAIRS: [[u16; 3]; 8] = {
    const ANY: u16 = 0xFFFF;
    const CONTINUATION: u16 = 0x0F00;
    [
        [0xF000, ANY, !CONTINUATION],      // A character is cut short.
        [0x00FF, ANY, CONTINUATION],       // ASCII goes on.
        [1 << 0xC, 0x0003, ANY],           // Two bytes, where one would do.
        [1 << 0xE, 0x0001, 0x0300],        // Three, where two would.
        [1 << 0xE, 1 << 0xD, 0x0C00],      // A surrogate.
        [1 << 0xF, 0xFFF0, 0x0E00],        // Past U+10FFFF.
        [1 << 0xF, 0xFFE1, 0x0100],        // The same, or four bytes where three would do.
        [CONTINUATION, ANY, CONTINUATION], // Right exactly where a character has a third or fourth byte.
    ]
};

/// For one of those halves, by its value and then once more: a bit for each pair that it fits.
const fn fitting_pairs(half: usize) -> [u8; 32] {
    let (mut table, mut index) = ([0; 32], 0);
    while index < 32 * BAD_PAIRS.len() {
        let (pair, value) = (index / 32, index % 32);
        table[value] |= (BAD_PAIRS[pair][half] >> (value % 16) & 1) as u8 * (1 << pair);
        index += 1;
    }
    table
}

#[target_feature(enable = "avx2")]
#[allow(unsafe_op_in_unsafe_fn, reason = "before Rust 1.87 each of these instructions is unsafe")]
unsafe fn is_utf8(bytes: &[u8]) -> bool {
    let splat = |byte: u8| _mm256_set1_epi8(byte as i8);
    let or = |one, other| _mm256_or_si256(one, other);
    // Checks 32 bytes, given the 32 before them.
    let faults = |before, here| {
        let middle = _mm256_permute2x128_si256(before, here, 0x21);
        let (first, second, third) = (
            _mm256_alignr_epi8(here, middle, 15),
            _mm256_alignr_epi8(here, middle, 14),
            _mm256_alignr_epi8(here, middle, 13),
        );
        let and = |one, other| _mm256_and_si256(one, other);
        let fitting =
            |table: &[u8; 32], halves| _mm256_shuffle_epi8(load(table), and(halves, splat(0x0F)));
        let pairs = and(
            and(
                fitting(&const { fitting_pairs(0) }, _mm256_srli_epi16(first, 4)),
                fitting(&const { fitting_pairs(1) }, first),
            ),
            fitting(&const { fitting_pairs(2) }, _mm256_srli_epi16(here, 4)),
        );
        // The top bit is left where a first byte reaches this far.
        let is_reached = or(
            _mm256_subs_epu8(second, splat(0xE0 - 0x80)),
            _mm256_subs_epu8(third, splat(0xF0 - 0x80)),
        );
        _mm256_xor_si256(pairs, and(is_reached, splat(0x80)))
    };
    let (mut all, mut before) = (splat(0), splat(0));
    // Where scripts are mixed, a test for ASCII in each vector would be mispredicted.
    let stretches = bytes.chunks_exact(8 * 32);
    let rest = stretches.remainder();
    for stretch in stretches {
        let vectors = stretch.chunks_exact(32).map(load);
        if _mm256_movemask_epi8(vectors.clone().fold(before, or)) != 0 {
            for here in vectors {
                (all, before) = (or(all, faults(before, here)), here);
            }
        }
    }
    // The bytes after the text count as zeros, which shows a cut character.
    let mut padded = [0; 8 * 32];
    padded[..rest.len()].copy_from_slice(rest);
    for here in padded.chunks_exact(32).take(rest.len() / 32 + 1).map(load) {
        (all, before) = (or(all, faults(before, here)), here);
    }
    _mm256_testz_si256(all, all) == 1
}
