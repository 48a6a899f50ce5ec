//! 64-bit ARM: windows with NEON.

use core::arch::aarch64::*;

use super::cut::{Masks, ROWS};
pub use super::portable::{can_cut, if_equal};
use super::{Roles, Text};
use crate::quick::HasTables;

pub const MAY_CUT: bool = true;

#[inline(never)]
pub fn cut<T: HasTables>(tables: &T, roles: u16, text: &Text) -> (u64, u64) {
    super::cut::cut(
        tables,
        roles,
        #[inline(always)]
        |roles| masks(roles, text),
    )
}

#[inline(always)]
fn masks(roles: &Roles, text: &Text) -> Masks {
    // SAFETY: this file is only built with NEON, and each load is within its array.
    unsafe {
        // Byte `n` stands in vector `n % 4`, which makes `mask` short.
        let uint8x16x4_t(a, b, c, d) = vld4q_u8(text.as_ptr());
        let (bytes, by_high_half) = ([a, b, c, d], vcombine_u8(vcreate_u8(ROWS), vcreate_u8(0)));
        let columns = bytes.map(|it| vandq_u8(it, vdupq_n_u8(0x0F)));
        let rows = bytes.map(|it| vqtbl1q_u8(by_high_half, vshrq_n_u8::<4>(it)));
        let mut masks = Masks { beyond_ascii: mask(bytes), ..Masks::default() };
        for (members, set) in masks.roles.iter_mut().zip(&roles.sets) {
            let set = vld1q_u8(set.as_ptr());
            *members =
                mask([0, 1, 2, 3].map(|it| vtstq_u8(vqtbl1q_u8(set, columns[it]), rows[it])));
        }
        for (equal, quote) in masks.quotes.iter_mut().zip(roles.quotes.unwrap_or_default()) {
            *equal = mask(bytes.map(|it| vceqq_u8(it, vdupq_n_u8(quote))));
        }
        masks
    }
}

/// NEON cannot gather one bit from each byte. It can shift four bytes into one, and narrow two of those.
#[inline(always)]
fn mask([a, b, c, d]: [uint8x16_t; 4]) -> u64 {
    // SAFETY: this file is only built with NEON.
    unsafe {
        let fours = vsriq_n_u8::<2>(vsriq_n_u8::<1>(d, c), vsriq_n_u8::<1>(b, a));
        let twice = vreinterpretq_u16_u8(vsriq_n_u8::<4>(fours, fours));
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(twice)))
    }
}
