//! The quick scanner's way through characters that are not ASCII.

use crate::format::{Automaton, Cell, Class};
use crate::seldom;

/// The cell of `row` for a symbol that its first byte does not classify. It steps on over further
/// such symbols, unless a run can pass them. If the cell reads one, the position is at its last byte.
#[inline(always)]
pub(super) fn decode(
    automaton: &Automaton<'_>,
    mut row: usize,
    bytes: &[u8],
    mut position: usize,
) -> (u32, usize) {
    loop {
        let (class, width) = automaton.alphabet.decode(bytes, position);
        let Cell(cell) = automaton.column(row, class);
        if cell & Cell::STAYS != 0 {
            seldom();
            return (cell, position);
        }
        position += width;
        let target = (cell & !Cell::KIND) as usize;
        if target != row || cell & Cell::KIND == Cell::LAST {
            if cell & Cell::KIND == Cell::LAST {
                return (cell, position - 1);
            }
            row = automaton.row_of(cell);
            if cell & Cell::PASSES != 0 && automaton.run_has(row, 0xE0) {
                return (cell, position - 1);
            }
        }
        let (true, Some(&[next, after, ..])) =
            (automaton.alphabet.reads_characters, bytes.get(position..))
        else {
            seldom();
            return (Cell::STEP | row as u32, position - 1);
        };
        if next < 0x80 {
            // A lone `_` or digit in a name is not worth a vector.
            let class = Class(automaton.alphabet.bytes[next as usize] as u16);
            let Cell(cell) = automaton.column(row, class);
            if cell & !Cell::GOES_ON != Cell::PASSES | row as u32 || after < 0x80 {
                return (cell, position);
            }
            position += 1;
        }
    }
}
