//! WebAssembly: runs with simd128, where the build enables it.

use core::arch::wasm32::*;

use super::WIDTH;

pub use self::leaving as leaving_blanks;
pub use super::portable::{HAS_WIDE, detect, first_of, leaving_wide, pass_rest, widely};

/// A bit for each of the 16 bytes after `last` that is not in the run at `cells[first]`. Nothing if
/// there are not that many.
#[inline(always)]
pub fn leaving(cells: &[u16], first: usize, bytes: &[u8], last: usize) -> Option<u64> {
    let Some(text) = bytes.get(last + 1..).and_then(<[u8]>::first_chunk::<WIDTH>) else {
        crate::seldom();
        return None;
    };
    let (low, high) = cells[first..][..WIDTH].split_at(WIDTH / 2);
    // SAFETY: each of the three slices has 16 bytes, and these loads need no alignment.
    let (text, low, high) = unsafe {
        (
            v128_load(text.as_ptr().cast()),
            v128_load(low.as_ptr().cast()),
            v128_load(high.as_ptr().cast()),
        )
    };
    // The top bit stays, so that a byte above ASCII is past the table and finds no bits there.
    let has = u8x16_swizzle(low, v128_and(text, u8x16_splat(0x8F)));
    let needs = u8x16_swizzle(high, u8x16_shr(text, 4));
    Some(u64::from(u8x16_bitmask(u8x16_eq(v128_andnot(needs, has), u8x16_splat(0)))) ^ 0xFFFF)
}
