//! 64-bit ARM: runs with NEON.

use core::arch::aarch64::*;

use super::WIDTH;

pub use self::leaving as leaving_blanks;
pub use super::portable::{HAS_WIDE, detect, leaving_wide, pass_rest, widely};

/// Four bits for each of the 16 bytes after `last` that is not in the run at `cells[first]`. Nothing
/// if there are not that many.
#[inline(always)]
pub fn leaving(cells: &[u16], first: usize, bytes: &[u8], last: usize) -> Option<u64> {
    let Some(text) = bytes.get(last + 1..).and_then(<[u8]>::first_chunk::<WIDTH>) else {
        crate::seldom();
        return None;
    };
    let (low, high) = cells[first..][..WIDTH].split_at(WIDTH / 2);
    // SAFETY: this file is only built with NEON, and each of the three slices has 16 bytes.
    unsafe {
        let text = vld1q_u8(text.as_ptr());
        // The top bit stays, so that a byte above ASCII is past the table and finds no bits there.
        let has = vqtbl1q_u8(vld1q_u8(low.as_ptr().cast()), vandq_u8(text, vdupq_n_u8(0x8F)));
        let needs = vqtbl1q_u8(vld1q_u8(high.as_ptr().cast()), vshrq_n_u8::<4>(text));
        let leaves = vreinterpretq_u16_u8(vtstq_u8(needs, vmvnq_u8(has)));
        // NEON cannot gather one bit from each byte, but it can narrow each to four.
        Some(vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(leaves))))
    }
}

/// The position of the first byte that is `leaving`, among those from `start` on.
#[inline(always)]
pub fn first_of(start: usize, leaving: u64) -> usize {
    start + leaving.trailing_zeros() as usize / 4
}
