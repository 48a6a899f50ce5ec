//! *Shortcuts* are the cells that the most common kinds of token take, each as a [`Leg`].
//!
//! In a generated lexer those are constants, so the rows, the registers and the rule are too. The
//! processor predicts each comparison, and need not wait for one look-up after another.

use super::{Reached, Scan};
use crate::format::{Cell, Leg, Stride};
use crate::seldom;
use crate::vector::Runs;

impl Scan<'_> {
    /// Does what the scan's cell says, which is that of `leg`. Gives a result, or finds the next cell.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn follow(&mut self, leg: &Leg) -> Option<Reached> {
        let Self { automaton, bytes, .. } = *self;
        let mut cell = leg.cell;
        if cell & Cell::KIND == Cell::EDGE {
            let Some(then) = self.cross(cell) else { return Some(self.give_up()) };
            cell = then;
            if cell & Cell::KIND == Cell::STOP {
                return Some(if self.step_back() {
                    self.end(self.accepted)
                } else {
                    self.give_up()
                });
            }
        }
        if cell & (Cell::GOES_ON | Cell::PASSES) == 0 {
            return Some(self.end(cell));
        }
        let row = (cell & !Cell::KIND) as usize;
        let next = self.position + 1;
        self.position = match leg.stride {
            Stride::Symbol => next,
            Stride::Short if next < bytes.len() && !automaton.run_has(row, bytes[next]) => next,
            Stride::Short => automaton.pass_short_run(row, bytes, self.position),
            Stride::Medium => automaton.pass_run(row, bytes, self.start, self.position),
            Stride::Long => match automaton.pass_long_run(row, bytes, self.position, &leg.likely) {
                (end, true) => {
                    self.position = end;
                    self.cell = leg.then;
                    return None;
                }
                (end, false) => end,
            },
        };
        match leg.likely {
            None if cell & Cell::GOES_ON == 0 && self.ends_with_run() => {
                return Some(self.end(leg.then));
            }
            Some(byte) if self.position < bytes.len() && bytes[self.position] == byte => {
                self.cell = leg.then;
            }
            // A literal's next byte.
            Some(_) if matches!(leg.stride, Stride::Symbol) => {
                seldom();
                self.look_up(row);
            }
            _ => self.look_up(row),
        }
        None
    }
}
