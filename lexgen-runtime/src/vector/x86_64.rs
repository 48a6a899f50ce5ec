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

/// The text, if `bytes` are UTF-8. The standard check is slower than the scanner, unless on ASCII.
#[cfg(feature = "alloc")]
pub fn as_text(bytes: &[u8]) -> Option<&str> {
    #[cfg(feature = "std")]
    let has_avx2 = std::is_x86_feature_detected!("avx2");
    #[cfg(not(feature = "std"))]
    let has_avx2 = cfg!(target_feature = "avx2");
    if !has_avx2 {
        return core::str::from_utf8(bytes).ok();
    }
    // SAFETY: the processor has AVX2, and the bytes have just been found to be UTF-8.
    unsafe { is_utf8(bytes).then(|| core::str::from_utf8_unchecked(bytes)) }
}

#[cfg(feature = "alloc")]
#[inline(always)]
fn load(from: &[u8]) -> __m256i {
    assert!(size_of::<__m256i>() <= from.len());
    // SAFETY: the slice is long enough, and any bytes are a vector.
    unsafe { from.as_ptr().cast::<__m256i>().read_unaligned() }
}

/// Compares each byte with the three before it. A byte must be a continuation exactly if one of
/// them starts a character that reaches it, and four first bytes narrow the range of their second.
#[cfg(feature = "alloc")]
#[target_feature(enable = "avx2")]
#[allow(unsafe_op_in_unsafe_fn, reason = "before Rust 1.87 each of these instructions is unsafe")]
unsafe fn is_utf8(bytes: &[u8]) -> bool {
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
    // Where scripts are mixed, a test for ASCII in each vector would be mispredicted.
    const STRETCH: usize = 8 * 32;
    let mut rest = bytes.get(29..).unwrap_or_default();
    while let Some(stretch) = rest.first_chunk::<{ 3 + STRETCH }>() {
        let starts = (0..STRETCH / 32).map(|index| 32 * index);
        let mut any = load(stretch);
        for start in starts.clone() {
            any = or(any, load(&stretch[3 + start..]));
        }
        if _mm256_movemask_epi8(any) != 0 {
            for start in starts {
                all = or(all, faults(&stretch[start..]));
            }
        }
        rest = &rest[STRETCH..];
    }
    for window in rest.windows(35).step_by(32) {
        all = or(all, faults(window));
    }
    _mm256_testz_si256(all, all) == 1
}
