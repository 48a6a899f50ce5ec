//! Any processor, with no vector instructions. The files beside this take its place where they can.

use super::Loads;

#[inline(always)]
pub(super) fn detect() {}

#[inline(always)]
pub(super) fn has_instructions() -> bool {
    true
}

#[inline(always)]
pub(super) fn leaving(loads: Loads<'_>, _: &[u16], _: usize, _: usize) -> Option<u32> {
    let Loads(_bytes) = loads;
    None
}

pub(super) fn first_of(leaving: u32) -> usize {
    leaving.trailing_zeros() as usize
}
