//! What generated code can do with one match.

use core::ops::Range;

use super::cursor::{Fault, Found};
use super::{Handle, Parts, Rules, Source};
use crate::format::{ModeId, Register, RuleId};

/// What an action gives: a token, no item, or an error.
pub type Outcome<'src, L> = Result<Option<<L as Rules<'src>>::Token>, <L as Rules<'src>>::Error>;

/// A match whose action is about to run.
pub struct Step<'a, 'src, L: Rules<'src>> {
    pub(super) parts: &'a mut Parts<L::State, L::Queued, L::Registers>,
    pub(super) source: Source<'src, L::Input>,
    pub(super) found: Found,
}

impl<'a, 'src, L: Rules<'src>> Step<'a, 'src, L> {
    /// The rule that won.
    #[inline(always)]
    pub fn rule(&self) -> RuleId {
        self.found.matched.rule
    }

    /// The token's span, with the text that `more` kept.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.found.token_start..self.found.matched.end
    }

    /// The lexer's state.
    #[inline(always)]
    pub fn state(&self) -> &L::State {
        self.parts.state()
    }

    /// The position `distance` bytes after the start of the match.
    #[inline(always)]
    pub fn after_start(&self, distance: isize) -> Option<usize> {
        Some(self.found.matched.start.wrapping_add_signed(distance))
    }

    /// The position `distance` bytes after the end of the token.
    #[inline(always)]
    pub fn after_end(&self, distance: isize) -> Option<usize> {
        Some(self.found.matched.end.wrapping_add_signed(distance))
    }

    /// Must come before [`after_tag`](Self::after_tag), and before any change of mode.
    #[inline(always)]
    pub fn find_tags(&mut self) {
        let Parts { cursor, state, registers, .. } = self.parts;
        let (window, matched) = (self.source.window(), self.found.matched);
        cursor.scanner.find_tags(L::automaton(state), window, matched, registers.as_mut());
    }

    #[inline(always)]
    fn tag(&self, tag: usize) -> usize {
        self.parts.registers.as_ref()[Register::END.index() + tag]
    }

    /// The position `distance` bytes after a tag, if the tag is set.
    #[inline(always)]
    pub fn after_tag(&self, tag: usize, distance: isize) -> Option<usize> {
        let position = self.tag(tag);
        (position != Register::UNSET).then(|| position.wrapping_add_signed(distance))
    }

    /// A capture that can be unset.
    #[inline(always)]
    pub fn optional(&self, start: Option<usize>, end: Option<usize>) -> Option<&'src L::Input> {
        Some(self.text(start?..end?))
    }

    /// A capture that every match sets.
    #[inline(always)]
    pub fn certain(&self, start: Option<usize>, end: Option<usize>) -> &'src L::Input {
        self.text(start.unwrap_or(Register::UNSET)..end.unwrap_or(Register::UNSET))
    }

    /// The input in `span`.
    #[inline(always)]
    pub fn text(&self, span: Range<usize>) -> &'src L::Input {
        self.source.part(span)
    }

    /// The start and the end of each iteration of a `name[]` capture, in turn.
    #[cfg(feature = "alloc")]
    pub fn positions(&self, tag: usize) -> alloc::vec::Vec<usize> {
        self.parts.cursor.scanner.exact.histories.positions(self.tag(tag))
    }

    /// A `name[]` capture.
    #[cfg(feature = "alloc")]
    pub fn history(&self, tag: usize) -> super::History<'src, L::Input> {
        super::History::new(self.source.text, self.source.base, self.positions(tag))
    }

    /// `#[push]`. If this or the next two give `false`, the action must not run.
    #[inline(always)]
    pub fn push(&mut self, mode: u16) -> bool {
        let result = self.parts.cursor.push(L::automaton(&self.parts.state), ModeId(mode));
        self.check(result)
    }

    /// `#[pop]`.
    #[inline(always)]
    pub fn pop(&mut self) -> bool {
        let result = self.parts.cursor.pop(L::automaton(&self.parts.state));
        self.check(result)
    }

    /// `#[goto]`.
    #[inline(always)]
    pub fn goto(&mut self, mode: u16) -> bool {
        self.parts.cursor.scanner.set_mode(L::automaton(&self.parts.state), ModeId(mode));
        true
    }

    /// For a rule whose action is not run, though the walk assumed that it changes the mode.
    #[inline]
    pub fn keep_mode(&mut self) -> bool {
        self.goto(self.parts.cursor.scanner.mode().0)
    }

    #[inline(always)]
    fn check(&mut self, result: Result<(), Fault>) -> bool {
        if let Err(fault) = result {
            self.parts.cursor.fault = Some(fault);
        }
        result.is_ok()
    }

    /// `more`.
    #[inline(always)]
    pub fn more(self) -> Outcome<'src, L> {
        self.parts.cursor.keep(self.found.token_start);
        Ok(None)
    }

    /// Runs a closure action. The handle owns the state meanwhile, so that `lex.state` is a plain
    /// field even though a stream's state outlives `'src`. If the walk assumed that the action
    /// changes the mode, that is checked.
    #[inline(always)]
    pub fn with_handle(
        self,
        is_mode_guessed: bool,
        action: impl FnOnce(&mut Handle<'_, 'src, L>) -> Outcome<'src, L>,
    ) -> Outcome<'src, L> {
        let Parts { cursor, state, queued, .. } = self.parts;
        let taken = state.take().expect("an action panicked");
        let mut handle = Handle::new(taken, cursor, queued, self.source, self.found);
        let outcome = action(&mut handle);
        *state = Some(handle.state);
        if is_mode_guessed {
            cursor.scanner.set_mode(L::automaton(state), cursor.scanner.mode());
        }
        outcome
    }
}
