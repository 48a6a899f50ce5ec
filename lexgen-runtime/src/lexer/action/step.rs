//! What generated code can do with one match. Its positions count from the start of the text at hand.

use core::ops::Range;

use crate::format::RuleId;
use crate::input::sealed::Input;
use crate::lexer::Fault;
use crate::lexer::{Change, Cursor, Flags, Given, Reading, Rules, Source, Waiting};
#[cfg(feature = "alloc")]
use crate::lexer::{Entry, Reports};
use crate::token::Captures;

/// A match whose action is about to run. The cursor is at its end already.
pub struct Step<'a, 'src, L: Rules<'src>> {
    pub(crate) cursor: &'a mut Cursor<L::State, L::Queued, L::Slots>,
    pub(crate) source: Source<'src, L::Input>,
    pub(crate) rule: RuleId,
    /// Where the rule's match starts, which is after any kept text.
    pub(crate) start: usize,
    pub(crate) registers: &'a [usize],
    /// Set if the caller wants to know what the item depends on.
    pub(crate) reading: Option<&'a mut Reading>,
    /// Set in a stream.
    pub(crate) waiting: Option<&'a mut Waiting>,
    /// The first request that could not be met.
    pub(crate) fault: &'a mut Option<Fault>,
    #[cfg(feature = "alloc")]
    pub(crate) reports: &'a mut Option<Reports<L::Reported>>,
    /// Set in a peek.
    #[cfg(feature = "alloc")]
    pub(crate) journals: bool,
}

impl<'a, 'src, L: Rules<'src>> Step<'a, 'src, L> {
    /// The rule that won.
    #[inline(always)]
    pub fn rule(&self) -> RuleId {
        self.rule
    }

    /// The token, with the text that `more` kept.
    #[inline(always)]
    pub fn token(&self) -> Range<usize> {
        self.cursor.token_start..self.cursor.position
    }

    /// What turns a position into an offset in the whole input.
    #[inline(always)]
    pub fn base(&self) -> usize {
        self.source.base
    }

    /// The lexer's state.
    #[inline(always)]
    pub fn state(&self) -> &L::State {
        self.cursor.state()
    }

    /// Where the match's captures are.
    #[inline(always)]
    pub fn captures(&self) -> Captures<'a, 'src, L::Input> {
        let (start, end) = (self.start, self.cursor.position);
        Captures { text: self.source.text, start, end, tags: self.registers }
    }

    /// The input between two positions.
    #[inline(always)]
    pub fn text(&self, start: usize, end: usize) -> &'src L::Input {
        self.source.text.part(start..end)
    }

    /// The start and the end of each iteration of a `name[]` capture, in turn.
    #[cfg(feature = "alloc")]
    pub fn positions(&self, tag: usize) -> &[usize] {
        crate::scan::Histories::positions(
            self.cursor.heap.lists(),
            self.captures().after_tag(tag, 0),
        )
    }

    /// A `name[]` capture.
    #[cfg(feature = "alloc")]
    pub fn history(&self, tag: usize) -> crate::lexer::History<'src, L::Input> {
        crate::lexer::History::new(self.source.text, self.positions(tag).into())
    }

    /// A mode attribute. If this gives `false`, the action must not run.
    #[inline(always)]
    pub fn change(&mut self, change: Change) -> bool {
        let result = self.cursor.change(change);
        #[cfg(feature = "alloc")]
        if self.journals {
            self.cursor.queue.note(Entry::Change(change, result.is_ok()));
        }
        self.check(result)
    }

    #[inline(always)]
    pub(crate) fn check(&mut self, result: Result<(), Fault>) -> bool {
        let Err(fault) = result else { return true };
        crate::seldom();
        self.fault.get_or_insert(fault);
        false
    }

    /// `more`.
    #[inline(always)]
    pub fn more(self) -> Given<'src, L> {
        self.cursor.marks.flags.set(Flags::KEEPING, true);
        Ok(None)
    }
}
