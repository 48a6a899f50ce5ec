//! 64-bit ARM: windows with NEON.

use core::arch::aarch64::*;

use super::cut::Vectors;
pub use super::portable::{can_cut, if_equal};
use super::{Roles, Text};

pub const MAY_CUT: bool = true;

/// Byte `n` of a window stands in vector `n % 4`, which makes [`mask`] short.
struct Quarters {
    bytes: [uint8x16_t; 4],
    /// The low half of each byte.
    columns: [uint8x16_t; 4],
    /// The bit that stands for its high half, or none beyond ASCII.
    rows: [uint8x16_t; 4],
}

// SAFETY of all of this file: it is only built with NEON, and each load is within its array.

#[inline(never)]
pub fn cut(roles: &Roles, text: &Text) -> (u64, u64) {
    const ROWS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];
    let uint8x16x4_t(a, b, c, d) = unsafe { vld4q_u8(text.as_ptr()) };
    let bytes = [a, b, c, d];
    let columns = bytes.map(|it| unsafe { vandq_u8(it, vdupq_n_u8(0x0F)) });
    let rows = bytes.map(|it| unsafe { vqtbl1q_u8(vld1q_u8(ROWS.as_ptr()), vshrq_n_u8::<4>(it)) });
    super::cut::cut(roles, &Quarters { bytes, columns, rows })
}

/// NEON cannot gather one bit from each byte. It can shift four bytes into one, and narrow two of those.
#[inline(always)]
fn mask([a, b, c, d]: [uint8x16_t; 4]) -> u64 {
    unsafe {
        let fours = vsriq_n_u8::<2>(vsriq_n_u8::<1>(d, c), vsriq_n_u8::<1>(b, a));
        let twice = vreinterpretq_u16_u8(vsriq_n_u8::<4>(fours, fours));
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(twice)))
    }
}

impl Vectors for Quarters {
    #[inline(always)]
    fn members(&self, set: &[u8; 16]) -> u64 {
        let set = unsafe { vld1q_u8(set.as_ptr()) };
        mask([0, 1, 2, 3].map(|it| unsafe { vtstq_u8(vqtbl1q_u8(set, self.columns[it]), self.rows[it]) }))
    }

    #[inline(always)]
    fn equal_to(&self, byte: u8) -> u64 {
        mask(self.bytes.map(|it| unsafe { vceqq_u8(it, vdupq_n_u8(byte)) }))
    }

    #[inline(always)]
    fn beyond_ascii(&self) -> u64 {
        mask(self.bytes)
    }
}
