//! WebAssembly: windows with simd128, where the build enables it.

use core::arch::wasm32::*;

use super::cut::Vectors;
pub use super::portable::{can_cut, if_equal};
use super::{Roles, Text};

pub const MAY_CUT: bool = true;

/// Each quarter of a window.
struct Quarters {
    bytes: [v128; 4],
    /// The low half of each byte.
    columns: [v128; 4],
    /// The bit that stands for its high half, or none beyond ASCII.
    rows: [v128; 4],
}

#[inline(never)]
pub fn cut(roles: &Roles, text: &Text) -> (u64, u64) {
    // SAFETY: `text` has four times 16 bytes, and these loads need no alignment.
    let bytes = [0, 16, 32, 48].map(|it| unsafe { v128_load(text.as_ptr().add(it).cast()) });
    let columns = bytes.map(|it| v128_and(it, u8x16_splat(0x0F)));
    let rows = bytes.map(|it| u8x16_swizzle(u64x2(0x8040_2010_0804_0201, 0), u8x16_shr(it, 4)));
    super::cut::cut(roles, &Quarters { bytes, columns, rows })
}

#[inline(always)]
fn mask(quarters: [v128; 4]) -> u64 {
    let [a, b, c, d] = quarters.map(|it| u64::from(u8x16_bitmask(it)));
    a | b << 16 | c << 32 | d << 48
}

impl Vectors for Quarters {
    #[inline(always)]
    fn members(&self, set: &[u8; 16]) -> u64 {
        // SAFETY: 16 bytes, which need no alignment.
        let set = unsafe { v128_load(set.as_ptr().cast()) };
        let found = [0, 1, 2, 3].map(|it| v128_and(u8x16_swizzle(set, self.columns[it]), self.rows[it]));
        !mask(found.map(|it| u8x16_eq(it, u8x16_splat(0))))
    }

    #[inline(always)]
    fn equal_to(&self, byte: u8) -> u64 {
        mask(self.bytes.map(|it| u8x16_eq(it, u8x16_splat(byte))))
    }

    #[inline(always)]
    fn beyond_ascii(&self) -> u64 {
        mask(self.bytes)
    }
}
