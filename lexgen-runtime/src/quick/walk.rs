//! The way from cell to cell, for any token.

use super::decode::decode;
use super::{Reached, Scan};
use crate::format::{Cell, Class};
use crate::scan::SHORT_STEP_BACK;
use crate::seldom;
use crate::self_check::count_steps;
use crate::vector::Runs;

impl Scan<'_> {
    /// Goes from cell to cell, whatever they are.
    #[inline(always)]
    pub(super) fn walk(&mut self) -> Reached {
        let automaton = self.automaton;
        while self.cell & (Cell::GOES_ON | Cell::PASSES) != 0 {
            let cell = self.cell;
            if cell & Cell::STAYS == 0 {
                let row = automaton.row_of(cell);
                self.position = match cell & Cell::PASSES {
                    0 => self.position + 1,
                    _ => automaton.pass_run(row, self.bytes, self.start, self.position),
                };
                if cell & Cell::GOES_ON == 0 && self.ends_with_run() {
                    self.cell = automaton.column(row, Class::END).0;
                    break;
                }
                self.look_up(row);
                continue;
            }
            if !automaton.has_tags {
                seldom();
            }
            if cell & Cell::KIND == Cell::EDGE && !matches!(automaton.edges, []) {
                let Some(then) = self.cross(cell) else { return self.give_up() };
                self.cell = then;
                // A cell that reads a character finds the position at its last byte.
                if then & Cell::STAYS == 0 {
                    self.position += automaton.alphabet.symbol_width(self.bytes, self.position) - 1;
                }
            } else if cell & Cell::KIND == Cell::DECODE {
                seldom();
                (self.cell, self.position) =
                    decode(automaton, automaton.row_of(cell), self.bytes, self.position);
            } else if self.accepted == 0 {
                return self.fail();
            } else if cell == Cell::STARVED.0 || !self.step_back() {
                return self.give_up();
            }
        }
        self.end(self.cell)
    }

    #[inline(always)]
    fn fail(&self) -> Reached {
        seldom();
        let (bytes, start, stop) = (self.bytes, self.start, self.position);
        count_steps(stop - start + 1);
        // `start <= stop` always holds. Testing it spares the index a panic message.
        let is_simple = matches!(self.automaton.fallback_rules, [])
            && start <= stop
            && stop < bytes.len()
            && stop - start <= SHORT_STEP_BACK
            && bytes[start] | bytes[stop] < 0x80
            && (!self.automaton.alphabet.expects_utf8 || start == stop || bytes[stop - 1] < 0x80);
        if is_simple { Reached::Failure } else { Reached::Unsure }
    }

    #[inline(always)]
    pub(super) fn give_up(&self) -> Reached {
        seldom();
        count_steps(self.position - self.start + 1);
        Reached::Unsure
    }
}
