//! x86-64: windows with AVX2, where the processor has it.

use core::arch::asm;
use core::arch::x86_64::*;

use super::cut::Vectors;
use super::{Roles, Text};
pub use crate::vector::processor::has_avx2 as can_cut;

pub const MAY_CUT: bool = true;

/// Each half of a window, and for each of its bytes the bit that stands for its high half.
struct Halves([(__m256i, __m256i); 2]);

#[inline(always)]
pub fn cut(roles: &Roles, text: &Text) -> (u64, u64) {
    #[target_feature(enable = "avx2,bmi1,bmi2")]
    unsafe fn with_avx2(roles: &Roles, text: &Text) -> (u64, u64) {
        // SAFETY: the processor has AVX2, and `text` has both halves.
        let half = |index: usize| unsafe {
            let bytes = _mm256_loadu_si256(text.as_ptr().add(32 * index).cast());
            let high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(7));
            (bytes, _mm256_shuffle_epi8(_mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64), high))
        };
        super::cut::cut(roles, &Halves([half(0), half(1)]))
    }
    // SAFETY: the processor has AVX2 and BMI.
    if can_cut() { unsafe { with_avx2(roles, text) } } else { (0, 0) }
}

/// The top bits of the bytes of both halves.
///
/// # Safety
///
/// The processor must have AVX2.
#[inline(always)]
unsafe fn mask(low: __m256i, high: __m256i) -> u64 {
    // SAFETY: the caller says so.
    unsafe { _mm256_movemask_epi8(low) as u32 as u64 | (_mm256_movemask_epi8(high) as u64) << 32 }
}

// SAFETY of each method: there are only `Halves` where the processor has AVX2.
impl Vectors for Halves {
    #[inline(always)]
    fn members(&self, set: &[u8; 16]) -> u64 {
        let [(low, low_rows), (high, high_rows)] = self.0;
        unsafe {
            let set = _mm256_broadcastsi128_si256(_mm_loadu_si128(set.as_ptr().cast()));
            let low = _mm256_and_si256(_mm256_shuffle_epi8(set, low), low_rows);
            let high = _mm256_and_si256(_mm256_shuffle_epi8(set, high), high_rows);
            mask(_mm256_cmpeq_epi8(low, low_rows), _mm256_cmpeq_epi8(high, high_rows))
        }
    }

    #[inline(always)]
    fn equal_to(&self, byte: u8) -> u64 {
        let [(low, _), (high, _)] = self.0;
        unsafe {
            let bytes = _mm256_set1_epi8(byte as i8);
            mask(_mm256_cmpeq_epi8(low, bytes), _mm256_cmpeq_epi8(high, bytes))
        }
    }

    #[inline(always)]
    fn beyond_ascii(&self) -> u64 {
        unsafe { mask(self.0[0].0, self.0[1].0) }
    }
}

/// The optimizer would make a branch of this.
#[inline(always)]
pub fn if_equal(one: u64, other: u64, then: u32, mut otherwise: u32) -> u32 {
    // SAFETY: it only touches its operands and the flags.
    unsafe {
        asm!(
            "cmp {one}, {other}",
            "cmove {otherwise:e}, {then:e}",
            one = in(reg) one,
            other = in(reg) other,
            then = in(reg) then,
            otherwise = inout(reg) otherwise,
            options(pure, nomem, nostack),
        );
    }
    otherwise
}
