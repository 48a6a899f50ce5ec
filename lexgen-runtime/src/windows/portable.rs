//! A processor that cuts no windows. The files beside this take its place where they can.

use super::Text;
use crate::quick::HasTables;

/// Whether [`can_cut`] ever holds.
pub const MAY_CUT: bool = false;

/// Whether this very processor has the instructions.
#[inline(always)]
pub fn can_cut() -> bool {
    true
}

/// As [`cut`](super::cut::cut).
#[inline(always)]
pub fn cut<T: HasTables>(_tables: &T, _roles: u16, _text: &Text) -> (u64, u64) {
    (0, 0)
}

/// `then` if the two are equal, and else `otherwise`, without a branch.
#[inline(always)]
pub fn if_equal(one: u64, other: u64, then: u32, otherwise: u32) -> u32 {
    if one == other { then } else { otherwise }
}
