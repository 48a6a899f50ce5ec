//! WebAssembly: runs with simd128, where the build enables it.

use core::arch::wasm32::*;

use super::{Loads, RUN_CELLS, WIDTH};

#[inline(always)]
pub(super) fn detect() {}

#[inline(always)]
pub(super) fn has_instructions() -> bool {
    true
}

/// A bit for each of the 16 bytes after `last` that is not in the run at `cells[first]`. Nothing if
/// there are not that many.
#[inline(always)]
pub(super) fn leaving(loads: Loads<'_>, cells: &[u16], first: usize, last: usize) -> Option<u32> {
    let Loads(bytes) = loads;
    let Some(text) = bytes.get(last + 1..).and_then(<[u8]>::first_chunk::<WIDTH>) else {
        crate::seldom();
        return None;
    };
    let (low, high) = cells[first..][..RUN_CELLS].split_at(RUN_CELLS / 2);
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
    Some(u32::from(u8x16_bitmask(u8x16_eq(v128_andnot(needs, has), u8x16_splat(0)))) ^ 0xFFFF)
}

/// The first of the bytes that are `leaving`.
#[inline(always)]
pub(super) fn first_of(leaving: u32) -> usize {
    leaving.trailing_zeros() as usize
}
