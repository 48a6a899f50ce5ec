//! From the roles of a window's bytes to its stretches. Bit `n` of a mask stands for byte `n`.

use super::{Role, Roles, WINDOW};
use crate::quick::HasTables;

/// Byte `n` is the bit that stands for the high half `n` in [`Roles::sets`].
#[allow(dead_code, reason = "some processors have no vectors")]
pub(super) const ROWS: u64 = 0x8040_2010_0804_0201;

/// A mask for each kind of byte in a window. A processor's vectors give them.
#[allow(dead_code, reason = "some processors have none")]
#[derive(Default)]
pub(super) struct Masks {
    /// By [`Role`].
    pub roles: [u64; Roles::COUNT],
    /// For each of [`Roles::quotes`].
    pub quotes: [u64; 2],
    pub beyond_ascii: u64,
}

/// The first bytes of the stretches, and the last bytes of those that surely end in the window.
#[allow(dead_code, reason = "some processors have no vectors")]
#[inline(always)]
pub(super) fn cut(
    tables: &impl HasTables,
    roles: u16,
    masks: impl Fn(&Roles) -> Masks,
) -> (u64, u64) {
    match tables.windows().roles {
        // With constant roles, it only computes the masks that they need. That gains 15%.
        [first, others @ ..] if roles == 0 || others.is_empty() => join(first, &masks(first)),
        all => join(&all[usize::from(roles)], &masks(&all[usize::from(roles)])),
    }
}

#[inline(always)]
fn join(roles: &Roles, masks: &Masks) -> (u64, u64) {
    let has = |role: Role| roles.used >> role as u8 & 1 != 0;
    let of = |role: Role| if has(role) { masks.roles[role as usize] } else { 0 };
    let (words, mut gaps) = (of(Role::Word), of(Role::Blank));
    let digits = of(Role::Digit);
    // The bytes that belong to the stretch before them.
    let mut joined = words & words << 1;
    // An addition carries from a number's first digit to the byte after its last.
    joined &= digits | !digits.wrapping_add(digits & !joined);
    joined |= words & !digits & of(Role::Sigil) << 1;
    joined |= of(Role::Right) & of(Role::Left) << 1;
    joined |= of(Role::Feed) & of(Role::Return) << 1;
    if has(Role::Line) {
        let indents = gaps & !gaps.wrapping_add(gaps & of(Role::Line) << 1);
        (joined, gaps) = (joined | indents, gaps & !indents);
    }
    if !roles.skips_blanks {
        (joined, gaps) = (joined | gaps & gaps << 1, 0);
    }
    // No stretch is taken that reaches one of these.
    let mut doubts = 1 << (WINDOW - 1);
    if let Some([first, second]) = roles.quotes {
        // The kind of quote that comes first is paired up. The next window starts at the other kind.
        let (one, other) = (masks.quotes[0], if first == second { 0 } else { masks.quotes[1] });
        let quotes = if one.trailing_zeros() <= other.trailing_zeros() { one } else { other };
        let inside = from_odd_to_even(quotes);
        let stops = of(Role::Stop) | if roles.stops_beyond_ascii { masks.beyond_ascii } else { 0 };
        doubts |= stops & inside & !quotes | (one | other) & !quotes & !inside;
        (joined, gaps) = (joined | inside << 1, gaps & !inside);
    }
    (!gaps & !joined, !gaps & !(joined >> 1) & !doubts & (doubts - 1))
}

/// The bits from the first that is set up to the second, from the third up to the fourth, and so on.
#[inline(always)]
fn from_odd_to_even(bits: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].into_iter().fold(bits, |bits, shift| bits ^ bits << shift)
}
