//! What a closure action gets.

use core::fmt;
use core::ops::Range;

use super::cursor::{Cursor, Fault};
use super::parts::Queued;
use super::{Ending, Mode, Rules, Source};
use crate::input::sealed::Input;

/// The `lex` of an action `|lex| …`. `L` is the generated lexer type.
///
/// No method panics. A request that cannot be met changes nothing, and the action's item becomes
/// an error that says why.
pub struct Handle<'a, 'src, L: Rules<'src>> {
    /// The lexer's `type State`.
    pub state: L::State,
    cursor: &'a mut Cursor,
    #[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "nothing can be queued"))]
    queued: &'a mut Queued<L::Queued>,
    source: Source<'src, L::Input>,
    start: usize,
    /// The token may not end before here, or the lexer could stand still.
    shortest: usize,
}

impl<'a, 'src, L: Rules<'src>> Handle<'a, 'src, L> {
    #[inline(always)]
    pub(super) fn new(
        state: L::State,
        cursor: &'a mut Cursor,
        queued: &'a mut Queued<L::Queued>,
        source: Source<'src, L::Input>,
        found: super::cursor::Found,
    ) -> Self {
        let shortest = found.matched.end.min(found.matched.start + 1);
        Self { state, cursor, queued, source, start: found.token_start, shortest }
    }

    /// The token's text, without its trailing context and with what `more` kept.
    #[inline]
    pub fn text(&self) -> &'src L::Input {
        self.source.part(self.span())
    }

    /// The token's byte offsets.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.cursor.scanner.position()
    }

    /// The input after the token. In a stream, that is all the rest or at least half the limit.
    #[inline]
    pub fn remainder(&self) -> &'src L::Input {
        self.source.part(self.span().end..self.source.window().end())
    }

    /// Adds the next `bytes` bytes of the input to the token.
    pub fn take(&mut self, bytes: usize) {
        self.end_at(self.span().end.checked_add(bytes));
    }

    /// Returns the token's last `bytes` bytes to the input. One character of the match must stay.
    pub fn give_back(&mut self, bytes: usize) {
        self.end_at(self.span().end.checked_sub(bytes));
    }

    fn end_at(&mut self, end: Option<usize>) {
        let Source { text, base, ending } = self.source;
        match (end.filter(|&end| end >= self.shortest && text.can_cut_at(end - base)), ending) {
            // The action has used all that it was shown, so it may have wanted more.
            (Some(end), Ending::Open { lookahead })
                if end == self.source.window().end() && end > self.span().end =>
            {
                self.cursor.fault = Some(Fault::TooLong { limit: 2 * lookahead });
            }
            (Some(end), _) => self.cursor.scanner.seek(end),
            (None, _) => self.cursor.fault = Some(Fault::BadPosition),
        }
    }

    /// Yields `token` after this action's own item, with an empty span at the token's present end.
    /// It cannot borrow from the input, since a stream's buffer may have moved on by then.
    #[cfg(feature = "alloc")]
    pub fn queue(&mut self, token: L::Queued) {
        self.queued.push_back((self.span().end, token));
        self.cursor.scanner.interrupt();
    }

    /// The mode in which the next token is lexed. The rule's own attribute has had its effect.
    #[inline]
    pub fn mode(&self) -> L::Mode {
        L::Mode::from_id(self.cursor.scanner.mode())
    }

    /// How many modes are on the stack, the present one included.
    pub fn depth(&self) -> usize {
        self.cursor.modes.depth()
    }

    /// Enters `mode`, until a pop.
    #[inline]
    pub fn push(&mut self, mode: L::Mode) {
        let result = self.cursor.push(L::automaton(&None), mode.id());
        self.cursor.fault = self.cursor.fault.or(result.err());
    }

    /// Returns to the mode before the last push.
    #[inline]
    pub fn pop(&mut self) {
        let result = self.cursor.pop(L::automaton(&None));
        self.cursor.fault = self.cursor.fault.or(result.err());
    }

    /// Replaces the present mode.
    #[inline]
    pub fn goto(&mut self, mode: L::Mode) {
        self.cursor.scanner.set_mode(L::automaton(&None), mode.id());
    }
}

impl<'src, L: Rules<'src>> fmt::Debug for Handle<'_, 'src, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Handle").field("span", &self.span()).finish_non_exhaustive()
    }
}
