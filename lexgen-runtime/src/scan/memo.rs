//! Linear time, however often the scanner steps back.
//!
//! Two scans that reach one state at one position share their future. At every [`SPACING`]th byte,
//! a recording scan saves its registers and fills them with stand-ins. When it stops, its result is
//! therefore written in terms of the registers at the last checkpoint, and substituting backwards
//! gives it in terms of each earlier one. A later scan that meets a recorded state takes that
//! result and stops. So each pair of state and checkpoint is left at most once.

use alloc::vec::Vec;

use super::Window;
use super::exact::Run;
use super::registers::Histories;
use crate::format::{Automaton, Register, Row};

const SPACING: usize = 32;
/// Steps back up to this length cost a constant for each token, and are not counted.
const SHORT_STEP_BACK: usize = 64;
/// Recording starts when the longer ones add up to this plus twice the bytes consumed.
const ALLOWANCE: usize = 4096;

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    /// Where the first long step back went, and the bytes in all of them.
    since: usize,
    reread: usize,
    /// The records serve tokens that start from `first` up to `expiry`, which is 0 while off.
    first: usize,
    expiry: usize,
    /// The farthest that any scan has read.
    horizon: usize,
    /// For each checkpoint from `first` on, its rows in order, each with a place in `outcomes`.
    checkpoints: Vec<Vec<(Row, usize)>>,
    /// For each record: the position and the row at which the scan stops, then its results.
    outcomes: Vec<usize>,
    /// For each checkpoint that the present scan has passed: its position, row and registers.
    trail: Vec<usize>,
    outcome: Vec<usize>,
}

impl Memo {
    #[inline]
    pub(super) fn is_on(&self) -> bool {
        self.expiry != 0
    }

    #[inline]
    pub(super) fn note_step_back(&mut self, end: usize, stop: usize) {
        if stop - end <= SHORT_STEP_BACK {
            return;
        }
        if self.reread == 0 {
            self.since = end;
        }
        self.reread = self.reread.saturating_add(stop - end);
        self.horizon = self.horizon.max(stop);
        if !self.is_on() && self.reread / 2 > end.saturating_sub(self.since) + ALLOWANCE / 2 {
            (self.first, self.expiry) = (end, self.horizon);
        }
    }

    #[inline]
    pub(super) fn begin(&mut self, start: usize, histories: &mut Histories) {
        if self.is_on() {
            self.trail.clear();
            if start >= self.expiry || start < self.first {
                self.renew(start, histories);
            }
        }
    }

    /// Frees the records. The next ones last until the present horizon, so a byte is recorded
    /// in two generations at most, and a stream's memory stays bounded.
    #[cold]
    fn renew(&mut self, start: usize, histories: &mut Histories) {
        let Self { since, reread, horizon, .. } = *self;
        let expiry = if horizon > start { horizon } else { 0 };
        *self = Self { since, reread, horizon, first: start, expiry, ..Self::default() };
        *histories = Histories::default();
    }

    /// Like [`Run::until`] the window's end, but takes and leaves records.
    #[inline(never)]
    pub(super) fn run(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        run: &mut Run,
        registers: &mut [usize],
        histories: &mut Histories,
        steps: &mut usize,
    ) -> bool {
        let results = Register::RULE.index()..Register::RULE.index() + automaton.results;
        self.outcome.clear();
        loop {
            let (from, checkpoint) = (run.position, (run.position / SPACING + 1) * SPACING);
            let limit = checkpoint.min(window.end());
            let stopped = run.until(limit, automaton, window, registers, histories);
            *steps += run.position - from + 1;
            if stopped {
                self.outcome.extend_from_slice(&registers[results.clone()]);
                break;
            }
            if run.position < checkpoint {
                return false;
            }
            let rows = self.rows_at(checkpoint);
            if let Ok(index) = rows.binary_search_by_key(&run.row, |&(row, _)| row) {
                let place = rows[index].1;
                let record = &self.outcomes[place..place + 2 + results.len()];
                *run = Run { position: record[0], row: Row::new(record[1]) };
                let known = record[2..].iter().map(|&value| histories.substitute(value, registers));
                self.outcome.extend(known);
                break;
            }
            self.trail.extend([checkpoint, run.row.index()]);
            self.trail.extend_from_slice(registers);
            for (index, register) in registers.iter_mut().enumerate() {
                *register = Histories::stand_in(index);
            }
        }
        self.unwind(*run, registers.len(), histories);
        registers[results].copy_from_slice(&self.outcome);
        true
    }

    /// Records the outcome at each checkpoint passed, and leaves it free of stand-ins.
    fn unwind(&mut self, stop: Run, registers: usize, histories: &mut Histories) {
        while let Some(top) = self.trail.len().checked_sub(2 + registers) {
            let (row, place) = (Row::new(self.trail[top + 1]), self.outcomes.len());
            let rows = self.rows_at(self.trail[top]);
            rows.insert(rows.partition_point(|&(other, _)| other < row), (row, place));
            self.outcomes.extend([stop.position, stop.row.index()]);
            self.outcomes.extend_from_slice(&self.outcome);
            for value in &mut self.outcome {
                *value = histories.substitute(*value, &self.trail[top + 2..]);
            }
            self.trail.truncate(top);
        }
    }

    fn rows_at(&mut self, checkpoint: usize) -> &mut Vec<(Row, usize)> {
        let index = (checkpoint - self.first) / SPACING;
        if self.checkpoints.len() <= index {
            self.checkpoints.resize_with(index + 1, Vec::new);
        }
        &mut self.checkpoints[index]
    }
}
