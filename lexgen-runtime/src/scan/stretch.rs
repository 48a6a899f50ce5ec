//! The rule `_`: the longest stretch of symbols at none of which another rule matches.
//!
//! The automaton knows nothing of it. Where an attempt fails, the scanner makes another at the next
//! symbol, and the memo keeps all those failures linear.

use core::ops::ControlFlow;

use super::{Scanned, Task};
use crate::format::Cell;

/// What is known for one mode: no other rule matches from `start` up to `end`. It is kept, so that
/// neither a stream that pauses nor an action that gives text back makes those attempts again.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stretch {
    start: usize,
    end: usize,
    /// The farthest that those attempts have looked.
    reach: usize,
}

impl Stretch {
    /// Where to make the first attempt. Nothing if the window ends before any could succeed.
    #[inline(always)]
    pub(super) fn begin(&mut self, task: Task<'_>) -> Option<usize> {
        if task.automaton.fallback_rule(task.mode).is_none() {
            return Some(task.start);
        }
        if !(self.start..self.end).contains(&task.start) {
            *self = Self { start: task.start, end: task.start, reach: task.start };
        }
        self.next_attempt(task)
    }

    /// Takes what came of that attempt. Gives the task's result, or where to make the next.
    #[inline(always)]
    pub(super) fn go_on(
        &mut self,
        task: Task<'_>,
        scanned: Option<Scanned>,
    ) -> ControlFlow<Scanned, Option<usize>> {
        let Some(outcome) = task.automaton.fallback_rule(task.mode) else {
            return ControlFlow::Break(scanned.unwrap_or(Scanned::Starved));
        };
        let reach = match scanned {
            Some(Scanned::NoMatch(stop)) => {
                self.reach = self.reach.max(stop.reach);
                self.end += task.automaton.alphabet.error_width(task.window.bytes, self.end);
                return ControlFlow::Continue(self.next_attempt(task));
            }
            Some(Scanned::Token { reach, .. }) if self.end > task.start => reach,
            None if task.window.complete => self.end,
            _ => return ControlFlow::Break(scanned.unwrap_or(Scanned::Starved)),
        };
        ControlFlow::Break(Scanned::Token { outcome, end: self.end, reach: self.reach.max(reach) })
    }

    /// Where it ends so far, if a token at `start` is part of it.
    #[cfg(feature = "alloc")]
    pub(super) fn end_after(&self, start: usize) -> Option<usize> {
        (self.start..self.end).contains(&start).then_some(self.end)
    }

    /// Its token, in a stream.
    #[cfg(feature = "alloc")]
    pub(super) fn end(&self, task: Task<'_>) -> Scanned {
        let token =
            |outcome| Scanned::Token { outcome, end: self.end, reach: task.window.bytes.len() };
        task.automaton.fallback_rule(task.mode).map_or(Scanned::Starved, token)
    }

    /// Passes over the symbols with which no token starts, at one look-up each.
    #[inline(always)]
    fn next_attempt(&mut self, Task { automaton, mode, window, .. }: Task<'_>) -> Option<usize> {
        let (bytes, mut end) = (window.bytes, self.end);
        while end < bytes.len() && !automaton.cells.is_empty() {
            let row = automaton.opening_rows[automaton.opening(mode, bytes, end).index()];
            let (class, _) = automaton.alphabet.symbol(bytes, end);
            if automaton.column(row as usize, class).kind() != Cell::STOP {
                break;
            }
            end += automaton.alphabet.error_width(bytes, end);
        }
        crate::self_check::count_steps(end - self.end);
        self.end = end;
        (end < bytes.len()).then_some(end)
    }
}
