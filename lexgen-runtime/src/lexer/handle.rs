//! What a closure action gets.

use core::fmt;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering};

use super::cursor::Fault;
use super::{Ending, Mode, Rules, Step};
use crate::input::sealed::Input;

/// The `lex` of an action `|lex| …`. `L` is the generated lexer type.
///
/// No method panics. A request that cannot be met changes nothing, and the action's item becomes
/// an error that says why.
pub struct Handle<'a, 'src, L: Rules<'src>> {
    /// The lexer's `type State`.
    pub state: L::State,
    step: Step<'a, 'src, L>,
    /// The token may not end before here, or the lexer could stand still.
    shortest: usize,
    /// Whether `remainder`, which cannot change the handle, has been refused.
    has_read_ahead: AtomicBool,
}

impl<'a, 'src, L: Rules<'src>> Handle<'a, 'src, L> {
    /// Runs `action`, and puts the state back.
    #[inline(always)]
    pub(super) fn run<R>(
        state: L::State,
        step: Step<'a, 'src, L>,
        action: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let shortest = if step.cursor.position > step.start { step.start + 1 } else { step.start };
        let mut handle = Self { state, step, shortest, has_read_ahead: AtomicBool::new(false) };
        let given = action(&mut handle);
        if *handle.has_read_ahead.get_mut() {
            handle.step.check(Err(Fault::ReadAhead));
        }
        // What it replaces is nothing, which the optimizer cannot always see.
        core::mem::forget(handle.step.cursor.state.replace(handle.state));
        given
    }

    /// The token's text, without its trailing context and with what `more` kept.
    #[inline(always)]
    pub fn text(&self) -> &'src L::Input {
        self.step.text(self.step.cursor.start, self.step.cursor.position)
    }

    /// The token's byte offsets.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        let Step { cursor, source, .. } = &self.step;
        source.base + cursor.start..source.base + cursor.position
    }

    /// The input after the token. In a stream, that is all the rest or at least as much as the limit.
    #[inline]
    pub fn remainder(&self) -> &'src L::Input {
        let position = self.step.cursor.position;
        if !L::reads_ahead(self.step.rule) {
            self.has_read_ahead.store(true, Ordering::Relaxed);
            return self.step.text(position, position);
        }
        self.step.text(position, self.step.source.text.raw().len())
    }

    /// Adds the next `bytes` bytes of the input to the token.
    pub fn take(&mut self, bytes: usize) {
        let (source, position) = (self.step.source, self.step.cursor.position);
        let left = source.text.raw().len() - position;
        let result = match source.ending {
            _ if !L::reads_ahead(self.step.rule) => Err(Fault::ReadAhead),
            // The action has used all that it was shown, so it may have wanted more.
            Ending::Open if bytes > 0 && bytes >= left => Err(Fault::TooLong),
            _ => self.end_at(position.checked_add(bytes)),
        };
        self.step.check(result);
    }

    /// Returns the token's last `bytes` bytes to the input. One character of the match must stay.
    pub fn give_back(&mut self, bytes: usize) {
        let result = self.end_at(self.step.cursor.position.checked_sub(bytes));
        self.step.check(result);
    }

    fn end_at(&mut self, end: Option<usize>) -> Result<(), Fault> {
        let is_good = |&end: &usize| end >= self.shortest && self.step.source.text.can_cut_at(end);
        self.step.cursor.position = end.filter(is_good).ok_or(Fault::BadPosition)?;
        Ok(())
    }

    /// Yields `token` after this action's own item, with an empty span at the token's present end.
    /// It cannot borrow from the input, since a stream's buffer may have moved on by then.
    #[cfg(feature = "alloc")]
    pub fn queue(&mut self, token: L::Queued) {
        use super::cursor::QUEUED;
        let (offset, cursor) = (self.span().end, &mut *self.step.cursor);
        cursor.queue.push(cursor.marks.flags & QUEUED == 0, offset, token);
        cursor.marks.flags |= QUEUED;
    }

    /// The mode in which the next token is lexed. The rule's own attribute has had its effect.
    #[inline(always)]
    pub fn mode(&self) -> L::Mode {
        L::Mode::from_id(self.step.cursor.mode())
    }

    /// How many modes are on the stack, the present one included.
    #[inline]
    pub fn depth(&self) -> usize {
        self.step.cursor.depth()
    }

    /// Enters `mode`, until a pop.
    #[inline(always)]
    pub fn push(&mut self, mode: L::Mode) {
        self.step.push(mode.id().0);
    }

    /// Returns to the mode before the last push.
    #[inline(always)]
    pub fn pop(&mut self) {
        self.step.pop();
    }

    /// Replaces the present mode.
    #[inline(always)]
    pub fn goto(&mut self, mode: L::Mode) {
        self.step.cursor.goto(mode.id());
    }
}

impl<'src, L: Rules<'src>> fmt::Debug for Handle<'_, 'src, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Handle").field("span", &self.span()).finish_non_exhaustive()
    }
}
