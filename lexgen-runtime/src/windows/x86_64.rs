//! x86-64: windows with AVX2, where the processor has it.

use core::arch::asm;
use core::arch::x86_64::*;

use super::cut::{Masks, ROWS};
use super::{Roles, Text};
use crate::quick::HasTables;
pub use crate::vector::processor::has_avx2 as can_cut;

pub const MAY_CUT: bool = true;

/// It is not inlined, so that the user's code and the scanner's assembly never run beside AVX.
#[inline(always)]
pub fn cut<T: HasTables>(tables: &T, roles: u16, text: &Text) -> (u64, u64) {
    #[target_feature(enable = "avx2,bmi1,bmi2")]
    unsafe fn with_avx2<T: HasTables>(tables: &T, roles: u16, text: &Text) -> (u64, u64) {
        // SAFETY: the processor has AVX2.
        super::cut::cut(
            tables,
            roles,
            #[inline(always)]
            |roles| unsafe { masks(roles, text) },
        )
    }
    // SAFETY: the processor has AVX2 and BMI.
    if can_cut() { unsafe { with_avx2(tables, roles, text) } } else { (0, 0) }
}

/// # Safety
///
/// The processor must have AVX2.
#[inline(always)]
unsafe fn masks(roles: &Roles, text: &Text) -> Masks {
    let mut masks = Masks::default();
    for offset in [0, 32] {
        // SAFETY: the processor has AVX2, and each load is within its array.
        unsafe {
            let bytes = _mm256_loadu_si256(text.as_ptr().add(offset).cast());
            let high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(7));
            let rows = _mm256_shuffle_epi8(_mm256_set1_epi64x(ROWS as i64), high);
            for role in 0..Roles::COUNT {
                let set =
                    _mm256_broadcastsi128_si256(_mm_loadu_si128(roles.sets[role].as_ptr().cast()));
                let found = _mm256_and_si256(_mm256_shuffle_epi8(set, bytes), rows);
                masks.roles[role] |=
                    u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(found, rows)) as u32)
                        << offset;
            }
            for (index, quote) in roles.quotes.unwrap_or_default().into_iter().enumerate() {
                let found = _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(quote as i8));
                masks.quotes[index] |= u64::from(_mm256_movemask_epi8(found) as u32) << offset;
            }
            masks.beyond_ascii |= u64::from(_mm256_movemask_epi8(bytes) as u32) << offset;
        }
    }
    masks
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
