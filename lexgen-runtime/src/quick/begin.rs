//! The blanks before a token, and its first byte.

use super::{Reached, Scan};
use crate::format::{Automaton, Behind, Cell, ModeId, Opening};
use crate::seldom;
use crate::self_check::count_steps;
use crate::vector::Runs;

impl Scan<'_> {
    /// Passes over blanks, and looks the first byte up. Gives a result if that is all there is to do.
    #[inline(always)]
    pub(super) fn begin(&mut self, mode: ModeId) -> Option<Reached> {
        let Self { automaton, bytes, mut start, .. } = *self;
        if start >= bytes.len() {
            return self.end_of_text(start);
        }
        // Not calling `opening` and `first_cell` in the usual case spares a debug build 3% of its work.
        let mut opening = match automaton.behind {
            Behind::Never => Opening(mode.0),
            _ => automaton.opening(mode, bytes, start),
        };
        let block = automaton.block(opening);
        let first_cells = block + Automaton::FIRST_BYTES;
        let mut cell = automaton.cell(first_cells + bytes[start] as usize).0;
        // Testing this before the blanks as well as after them gains 4%.
        if cell & Cell::NO_SIGN == 0 {
            return self.sign(start, cell);
        }
        if cell == Cell::BLANK.0 {
            // One blank is the most common gap. A look at the next byte, before any run, gains 9%.
            start += 1;
            if start >= bytes.len() {
                return self.end_of_text(start);
            }
            cell = automaton.cell(first_cells + bytes[start] as usize).0;
            if cell == Cell::BLANK.0 {
                loop {
                    start = automaton.pass_blanks(block, bytes, start);
                    if start >= bytes.len() {
                        return self.end_of_text(start);
                    }
                    cell = automaton.cell(first_cells + bytes[start] as usize).0;
                    if cell != Cell::BLANK.0 {
                        break;
                    }
                    seldom();
                }
            }
            if matches!(automaton.behind, Behind::Always) || opening.0 != mode.0 {
                opening = automaton.opening(mode, bytes, start);
                cell = automaton.first_cell(automaton.block(opening), bytes[start]);
            }
            if cell & Cell::NO_SIGN == 0 {
                return self.sign(start, cell);
            }
        }
        self.opening = opening;
        self.start = start;
        self.position = start;
        self.cell = cell;
        None
    }

    #[inline(always)]
    fn sign(&mut self, start: usize, cell: u32) -> Option<Reached> {
        count_steps(1);
        self.start = start;
        self.position = start + 1;
        self.cell = cell;
        Some(Reached::Sign)
    }

    #[inline(always)]
    fn end_of_text(&mut self, end: usize) -> Option<Reached> {
        seldom();
        self.start = end;
        Some(Reached::Unsure)
    }
}
