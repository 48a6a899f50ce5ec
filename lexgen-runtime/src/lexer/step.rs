//! What generated code can do with one match. Its positions count from the start of the text at hand.

use core::ops::Range;

use super::cursor::{Fault, KEPT};
use super::{Cursor, Given, Handle, Reading, Rules, Source};
use crate::format::{ModeId, Register, RuleId};
use crate::input::sealed::Input;

/// A match whose action is about to run. The cursor is at its end already.
pub struct Step<'a, 'src, L: Rules<'src>> {
    pub(super) cursor: &'a mut Cursor<L::State, L::Queued, L::Slots>,
    pub(super) source: Source<'src, L::Input>,
    pub(super) rule: RuleId,
    /// Where the rule's match starts, which is after any kept text.
    pub(super) start: usize,
    pub(super) registers: &'a [usize],
    /// Set if the caller wants to know what the item depends on.
    pub(super) reading: Option<&'a mut Reading>,
    /// The first request that could not be met.
    pub(super) fault: &'a mut Option<Fault>,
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
        self.cursor.start..self.cursor.position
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

    /// The position `distance` bytes after the start of the match.
    #[inline(always)]
    pub fn after_start(&self, distance: isize) -> usize {
        self.start.wrapping_add(distance as usize)
    }

    /// The position `distance` bytes after the end of the token.
    #[inline(always)]
    pub fn after_end(&self, distance: isize) -> usize {
        self.cursor.position.wrapping_add(distance as usize)
    }

    /// The position `distance` bytes after a tag, or [`Register::UNSET`] if the tag is.
    #[inline(always)]
    pub fn after_tag(&self, tag: usize, distance: isize) -> usize {
        Register::after_tag(self.registers, tag, distance)
    }

    /// A capture that can be unset.
    #[inline(always)]
    pub fn optional(&self, start: usize, end: usize) -> Option<&'src L::Input> {
        if start == Register::UNSET || end == Register::UNSET {
            return None;
        }
        Some(self.text(start, end))
    }

    /// The input between two positions.
    #[inline(always)]
    pub fn text(&self, start: usize, end: usize) -> &'src L::Input {
        self.source.text.part(start..end)
    }

    /// The start and the end of each iteration of a `name[]` capture, in turn.
    #[cfg(feature = "alloc")]
    pub fn positions(&self, tag: usize) -> &[usize] {
        crate::scan::Histories::positions(self.cursor.rare.lists(), self.after_tag(tag, 0))
    }

    /// A `name[]` capture.
    #[cfg(feature = "alloc")]
    pub fn history(&self, tag: usize) -> super::History<'src, L::Input> {
        super::History::new(self.source.text, self.positions(tag).into())
    }

    /// `#[push]`. If this or the next two give `false`, the action must not run.
    #[inline(always)]
    pub fn push(&mut self, mode: u16) -> bool {
        let result = self.cursor.push(ModeId(mode));
        self.check(result)
    }

    /// `#[pop]`.
    #[inline(always)]
    pub fn pop(&mut self) -> bool {
        let result = self.cursor.pop();
        self.check(result)
    }

    /// `#[goto]`.
    #[inline(always)]
    pub fn goto(&mut self, mode: u16) -> bool {
        self.cursor.goto(ModeId(mode));
        true
    }

    #[inline(always)]
    pub(super) fn check(&mut self, result: Result<(), Fault>) -> bool {
        let Err(fault) = result else { return true };
        crate::seldom();
        self.fault.get_or_insert(fault);
        false
    }

    /// `more`.
    #[inline(always)]
    pub fn more(self) -> Given<'src, L> {
        self.cursor.marks.flags |= KEPT;
        Ok(None)
    }

    /// Runs a closure action. The handle owns the state meanwhile, so that `lex.state` is a plain
    /// field even though a stream's state outlives `'src`.
    #[inline(always)]
    pub fn with_handle(
        self,
        action: impl FnOnce(&mut Handle<'_, 'src, L>) -> Given<'src, L>,
    ) -> Given<'src, L> {
        let Some(state) = self.cursor.state.take() else { panic!("an action panicked") };
        Handle::run(state, self, action)
    }
}
