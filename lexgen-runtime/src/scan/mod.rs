//! Finding the next match: by the fast scanner where it can, and by the exact one where not.
//!
//! The fast scanner walks a block of input (`block`), and extracts its tokens in batches
//! (`queue`). The exact scanner (`exact`) runs the TDFA over one token. Control passes back to
//! the fast one at any position where its walk started a token in the lexer's present mode: from
//! there on, the walk did just what the exact scanner would do.

mod block;
mod buffer;
mod classify;
mod exact;
#[cfg(feature = "alloc")]
mod memo;
mod queue;
mod registers;
mod replay;
mod short;
mod vector;
mod walk;

pub(crate) use exact::Simulator;
pub use exact::{Exact, Scanned};
pub use registers::Histories;
pub use vector::Vectors;

use crate::format::{Automaton, ModeId, RuleId};
use block::Block;
use queue::Queue;
pub(crate) use queue::Suspension;

/// The part of the input that is at hand. All positions are offsets in the whole input.
#[derive(Clone, Copy, Debug)]
pub struct Window<'a> {
    /// Starts at least one character before the token, unless the token starts the input.
    pub bytes: &'a [u8],
    /// The offset of the first byte.
    pub base: usize,
    /// Whether the input ends where the window does.
    pub complete: bool,
}

impl<'a> Window<'a> {
    /// All of an input.
    pub fn whole(bytes: &'a [u8]) -> Self {
        Self { bytes, base: 0, complete: true }
    }

    /// The offset after the last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.base + self.bytes.len()
    }
}

/// A token, before its action runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Match {
    /// The rule that won.
    pub rule: RuleId,
    /// Where the rule's match starts.
    pub start: usize,
    /// Where the token ends.
    pub end: usize,
}

/// Why there is no match to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// No rule matches at the position.
    NoMatch,
    /// The position is the end of the window.
    End,
    /// The token is not certain without more input.
    Starved,
}

/// Both scanners, and the position and mode that they work from.
#[derive(Clone, Debug)]
pub struct Scanner {
    position: usize,
    mode: ModeId,
    queue: Queue,
    block: Block,
    pub(crate) exact: Exact,
}

impl Scanner {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            position: 0,
            mode: ModeId(0),
            queue: Queue::new(),
            block: Block::new(),
            exact: Exact::new(),
        }
    }

    /// For tests: which instructions the fast scanner uses, or `None` to do without it.
    pub fn use_vectors(&mut self, vectors: Option<Vectors>) {
        self.block.use_vectors(vectors);
    }

    /// For tests: how many table steps the exact and the fast scanner have taken.
    pub fn steps(&self) -> (usize, usize) {
        (self.exact.steps, self.block.steps)
    }

    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.position
    }

    #[inline]
    pub(crate) fn mode(&self) -> ModeId {
        self.mode
    }

    #[inline]
    pub(crate) fn seek(&mut self, position: usize) {
        self.position = position;
        self.interrupt();
    }

    /// Makes the next call to [`queued`](Self::queued) give nothing.
    #[inline]
    pub(crate) fn interrupt(&mut self) {
        self.queue.close();
    }

    /// Like [`interrupt`](Self::interrupt), but can be undone at no cost.
    #[inline]
    pub(crate) fn suspend(&mut self) -> Suspension {
        self.queue.close()
    }

    /// Nothing else may have happened to the scanner since `suspension` was made.
    #[inline]
    pub(crate) fn resume(&mut self, suspension: Suspension) {
        self.queue.reopen(suspension);
    }

    /// The queued tokens stay good if the walk foresaw the change.
    #[inline]
    pub(crate) fn set_mode(&mut self, automaton: &Automaton<'_>, mode: ModeId) {
        self.mode = mode;
        if !self.block.starts_token(&automaton.fused, self.position, mode) {
            self.interrupt();
        }
    }

    /// The next match, if the fast scanner has it ready.
    #[inline(always)]
    pub(crate) fn queued(&mut self) -> Option<Match> {
        let found = self.queue.pop(self.block.base)?;
        self.position = found.end;
        Some(found)
    }

    /// The next match. Skipped tokens may be left out.
    #[inline]
    pub(crate) fn next(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        registers: &mut [usize],
    ) -> Result<Match, Halt> {
        while !self.exact.is_paused() && self.position < window.end() {
            if let Some(found) = self.next_fast(automaton, window) {
                return Ok(found);
            }
            let start = self.position;
            let Some((rule, is_dropped, end)) =
                self.exact.scan_plain(automaton, window, start, self.mode)
            else {
                break;
            };
            self.block.note_exact(end - start);
            self.position = end;
            if !is_dropped {
                return Ok(Match { rule, start, end });
            }
        }
        let start = self.position;
        if start == window.end() {
            return Err(Halt::End);
        }
        self.next_exact(automaton, window.bytes, window.base, window.complete, registers)
            .map(|rule| Match { rule, start, end: self.position })
    }

    #[inline(never)]
    fn next_exact(
        &mut self,
        automaton: &Automaton<'_>,
        bytes: &[u8],
        base: usize,
        complete: bool,
        registers: &mut [usize],
    ) -> Result<RuleId, Halt> {
        match self.exact.scan(
            automaton,
            Window { bytes, base, complete },
            self.position,
            self.mode,
            registers,
        ) {
            Scanned::Token { rule, end } => {
                self.block.note_exact(end - self.position);
                self.position = end;
                Ok(rule)
            }
            Scanned::NoMatch => Err(Halt::NoMatch),
            Scanned::Starved => Err(Halt::Starved),
        }
    }

    /// Gives nothing if the exact scanner has to take the token at the position.
    #[inline]
    fn next_fast(&mut self, automaton: &Automaton<'_>, window: Window<'_>) -> Option<Match> {
        loop {
            if self.block.starts_token(&automaton.fused, self.position, self.mode)
                && self.queue.open(automaton, window, &self.block, &mut self.position)
            {
                return self.queued();
            }
            if !self.block.is_walk_due(automaton, self.position) {
                return None;
            }
            if window.end() - self.position < short::LONGEST {
                self.block.pass_over(self.position..window.end());
                self.block.steps += self.queue.walk_short(
                    self.block.vectors(),
                    automaton,
                    window,
                    self.position,
                    self.mode,
                );
                return self.queued();
            }
            if !self.block.walk(automaton, window, self.position, self.mode) {
                return None;
            }
            self.queue.restart(0);
        }
    }

    /// Fills the result registers for `found`, the match just given.
    #[inline(never)]
    pub(crate) fn find_tags(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        found: Match,
        registers: &mut [usize],
    ) {
        if self.exact.has_scanned(found.start, self.mode) {
            return;
        }
        let histories = self.exact.lend_histories();
        if !self.block.replay(automaton, window, found, self.mode, registers, histories) {
            // The queue only holds such a token once the window decides it.
            let window = Window { complete: true, ..window };
            self.exact.scan(automaton, window, found.start, self.mode, registers);
        }
    }
}
