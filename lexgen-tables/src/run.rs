//! The tables of runs.

use crate::{Automaton, Class};

/// How many cells a run's tables fill.
pub const RUN_CELLS: usize = 32;
/// The escapes of a run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Escapes {
    /// Their first byte.
    pub first: u8,
    /// A bit for each ASCII byte that can be the second. The first is not among them.
    pub seconds: u128,
}

/// The tables of a run. Of the bytes above ASCII, `members` must hold all or none of each 16.
///
/// A *run* is a set of bytes on which a state stays put: a name's tail, a string's body, blanks. An
/// *escape* is a pair of bytes that leaves the state and comes straight back, such as `\n` in a string.
/// They are written as four tables of 16 bytes:
///
/// | Table | Indexed by | Holds |
/// |---|---|---|
/// | 0 | a byte's low half | A bit for each high half below 8 with which that makes a member. |
/// | 1 | its high half | The bits that a member needs: its own below 8, and none or all above. |
/// | 2 | a byte's low half | As table 0, for the second bytes of escapes. |
/// | 3 | a byte's low half | The first byte of escapes. If there are none, an ASCII member with that half, or else a byte with another. |
///
/// Two shuffles and an AND NOT thus find the bytes that leave the run, a vector at a time.
pub fn run_tables(members: &[bool; 256], escapes: Escapes) -> [u16; RUN_CELLS] {
    let mut tables = [[0; 16], [0; 16], [0; 16], [escapes.first; 16]];
    for high in 0..8 {
        for low in 0..16 {
            tables[0][low] |= u8::from(members[high << 4 | low]) << high;
            tables[2][low] |= (escapes.seconds >> (high << 4 | low) & 1) as u8 * (1 << high);
        }
        tables[1][high] = 1 << high;
        tables[1][8 + high] = if members[0x80 | high << 4] { 0 } else { 0xFF };
    }
    if escapes.seconds == 0 {
        let member = |low: u8| (low..0x80).step_by(16).find(|&byte| members[usize::from(byte)]);
        tables[3] = core::array::from_fn(|low| member(low as u8).unwrap_or(!low as u8));
    }
    let bytes = tables.as_flattened();
    core::array::from_fn(|index| u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]]))
}

impl Automaton<'_> {
    /// Whether the run of the state at `row` has `byte`.
    #[inline(always)]
    pub fn run_has(&self, row: usize, byte: u8) -> bool {
        let (members, bit) = self.members_of(row);
        members[byte as usize] & bit != 0
    }

    /// The table that has the run of the state at `row`, and its bit there.
    #[inline(always)]
    pub fn members_of(&self, row: usize) -> (&[u8; 256], u8) {
        let place = self.cells[row + Self::COLUMNS + Class::RUN.0 as usize];
        (&self.members[if self.members.len() == 1 { 0 } else { place as usize >> 8 }], place as u8)
    }
}
