//! What each kind of cell does to a scan.

use super::{Reached, Scan};
use crate::format::{Cell, Class, NONE, Outcome, Register};
use crate::scan::SHORT_STEP_BACK;
use crate::seldom;
use crate::self_check::count_steps;

/// As `assert!`, in the project's own tests.
macro_rules! invariant {
    ($($condition:tt)*) => {
        if cfg!(feature = "self-check") {
            assert!($($condition)*);
        }
    };
}

impl Scan<'_> {
    /// Finds the cell of `row` for the symbol at the position.
    #[inline(always)]
    pub(super) fn look_up(&mut self, row: usize) {
        let automaton = self.automaton;
        // With a look-up in each branch, the optimizer would work out each row's address before every token.
        let class = if self.position < self.bytes.len() {
            Class(automaton.alphabet.bytes[self.bytes[self.position] as usize] as u16)
        } else if self.is_complete {
            seldom();
            Class::END
        } else {
            seldom();
            return self.cell = Cell::STARVED.0;
        };
        self.cell = automaton.column(row, class).0;
    }

    /// Whether the token ends with the run of a [`Cell::LAST_RUN`], which has been passed over.
    #[inline(always)]
    pub(super) fn ends_with_run(&self) -> bool {
        match self.position < self.bytes.len() {
            true => !self.automaton.has_open_runs || self.bytes[self.position] < 0x80,
            false => self.is_complete,
        }
    }

    /// Does what the edge that `cell` names does, and gives the cell that follows it. Gives nothing for
    /// a history, which only the careful scanner can keep.
    #[inline(always)]
    pub(super) fn cross(&mut self, cell: u32) -> Option<u32> {
        let edge = self.automaton.edge(Cell(cell));
        if !self.automaton.has_tags {
            self.accepted_end = self.position;
        } else {
            self.automaton.execute(edge, self.position, self.registers, |_| None)?;
        }
        if !self.automaton.has_tags || edge.accepts != NONE {
            self.accepted = edge.accepts | Cell::DONE;
        }
        Some(edge.then.0)
    }

    /// Goes back to the last accept, whose cell ends the token. Gives `false` if that is too far.
    #[inline(always)]
    pub(super) fn step_back(&mut self) -> bool {
        let end = match self.automaton.has_tags {
            true => self.registers[Register::END.0 as usize],
            false => self.accepted_end,
        };
        invariant!(self.accepted != 0 && (self.start..=self.position).contains(&end));
        if self.position - end > SHORT_STEP_BACK && cfg!(feature = "alloc") {
            return false;
        }
        count_steps(self.position - end);
        (self.reach, self.position, self.cell) = (self.position, end, self.accepted);
        true
    }

    /// Ends the token as `cell` says, which is a [`Cell::LAST`] or a [`Cell::DONE`], and finds out
    /// whether it is a keyword.
    #[inline(always)]
    pub(super) fn end(&mut self, mut cell: u32) -> Reached {
        invariant!(
            self.start <= self.position
                && self.position + usize::from(cell & Cell::STAYS == 0) <= self.bytes.len()
        );
        #[cfg(feature = "self-check")]
        count_steps(self.position - self.start + 2);
        if cell & Cell::STAYS == 0 {
            self.position += 1;
            // With a branch of its own, the token after a string need not wait for this cell.
            if cell & Outcome::NAME == 0 {
                self.cell = cell;
                return Reached::Match;
            } else if self.automaton.keywords.bits == 0 {
                crate::impossible()
            }
        }
        let keywords = &self.automaton.keywords;
        if keywords.bits != 0 && cell & Outcome::NAME != 0 {
            if keywords.overhang != 0 && cell & Outcome::DROPPED != 0 {
                seldom();
                return Reached::Unsure;
            }
            cell = keywords
                .resolve(Outcome(cell), self.opening, self.bytes, self.start, self.position)
                .0;
        }
        self.cell = cell;
        Reached::Match
    }
}
