//! WebAssembly: windows with simd128, where the build enables it.

use core::arch::wasm32::*;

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
    // SAFETY: each load is within its array, and needs no alignment.
    let load = |bytes: &[u8]| unsafe { v128_load(bytes[..16].as_ptr().cast()) };
    let bytes = [0, 16, 32, 48].map(|it| load(&text[it..]));
    let columns = bytes.map(|it| v128_and(it, u8x16_splat(0x0F)));
    let rows = bytes.map(|it| u8x16_swizzle(u64x2(ROWS, 0), u8x16_shr(it, 4)));
    let mut masks = Masks { beyond_ascii: mask(bytes), ..Masks::default() };
    for (members, set) in masks.roles.iter_mut().zip(&roles.sets) {
        let found =
            [0, 1, 2, 3].map(|it| v128_and(u8x16_swizzle(load(set), columns[it]), rows[it]));
        *members = !mask(found.map(|it| u8x16_eq(it, u8x16_splat(0))));
    }
    for (equal, quote) in masks.quotes.iter_mut().zip(roles.quotes.unwrap_or_default()) {
        *equal = mask(bytes.map(|it| u8x16_eq(it, u8x16_splat(quote))));
    }
    masks
}

#[inline(always)]
fn mask(quarters: [v128; 4]) -> u64 {
    let [a, b, c, d] = quarters.map(|it| u64::from(u8x16_bitmask(it)));
    a | b << 16 | c << 32 | d << 48
}
