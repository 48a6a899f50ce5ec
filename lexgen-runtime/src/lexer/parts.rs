//! The loop that turns matches into items. Whole inputs and streams share it.

use core::ops::Range;

use super::cursor::{Cursor, Found};
use super::{Item, Registers, Rules, Step};
use crate::input::sealed::Input;
use crate::scan::{Halt, Window};
use crate::{Error, ErrorKind};

/// What comes after the text at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "only streams have the others"))]
pub(crate) enum Ending {
    /// Nothing.
    Final,
    /// Bytes that no token can hold.
    Barrier,
    /// More, later. An action that reads ahead waits for `lookahead` bytes.
    Open { lookahead: usize },
}

/// The text at hand.
#[derive(Debug)]
pub(crate) struct Source<'src, I: ?Sized> {
    pub(crate) text: &'src I,
    /// The offset of its start in the whole input.
    pub(crate) base: usize,
    pub(crate) ending: Ending,
}

impl<I: ?Sized> Clone for Source<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Source<'_, I> {}

impl<'src, I: Input + ?Sized> Source<'src, I> {
    #[inline(always)]
    pub(super) fn window(self) -> Window<'src> {
        let complete = !matches!(self.ending, Ending::Open { .. });
        Window { bytes: self.text.raw(), base: self.base, complete }
    }

    #[inline(always)]
    pub(super) fn part(self, span: Range<usize>) -> &'src I {
        self.text.part(span.start.wrapping_sub(self.base)..span.end.wrapping_sub(self.base))
    }
}

/// There is no item in the text at hand.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pause;

/// Tokens that actions have queued, each with its offset.
#[cfg(feature = "alloc")]
pub(super) type Queued<Q> = alloc::collections::VecDeque<(usize, Q)>;
#[cfg(not(feature = "alloc"))]
pub(super) type Queued<Q> = core::marker::PhantomData<Q>;

/// All of a lexer but its input. None of it borrows from a stream's buffer.
#[derive(Clone, Debug)]
pub(crate) struct Parts<S, Q, R> {
    pub(crate) cursor: Cursor,
    /// Empty only while a handle has it.
    pub(crate) state: Option<S>,
    pub(super) queued: Queued<Q>,
    pub(super) registers: R,
}

impl<S, Q, R: Registers> Parts<S, Q, R> {
    #[inline]
    pub(crate) fn new<'src, L: Rules<'src, State = S>>(state: S) -> Self {
        let state = Some(state);
        let registers = R::new(L::automaton(&state).registers);
        Self { cursor: Cursor::new(), state, queued: Queued::default(), registers }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn first_queued(&self) -> Option<usize> {
        self.queued.front().map(|&(offset, _)| offset)
    }

    #[inline]
    pub(crate) fn state(&self) -> &S {
        self.state.as_ref().expect("an action panicked")
    }

    #[inline]
    pub(crate) fn state_mut(&mut self) -> &mut S {
        self.state.as_mut().expect("an action panicked")
    }

    #[inline(always)]
    pub(crate) fn next<'src, L>(
        &mut self,
        source: Source<'src, L::Input>,
    ) -> Result<Item<'src, L>, Pause>
    where
        L: Rules<'src, State = S, Queued = Q, Registers = R>,
    {
        loop {
            // Whatever must come before the scanner's next match interrupts the scanner.
            let found = if let Some(matched) = self.cursor.scanner.queued() {
                Found { token_start: matched.start, matched }
            } else {
                #[cfg(feature = "alloc")]
                if L::HANDLES
                    && let Some((offset, token)) = self.queued.pop_front()
                    && let Some(token) = L::unqueue(token)
                {
                    return Ok(Ok((offset, token, offset)));
                }
                let (automaton, window) = (L::automaton(&self.state), source.window());
                match self.cursor.advance(automaton, window, self.registers.as_mut()) {
                    Ok(found) => found,
                    Err(Halt::NoMatch) => {
                        let (mismatch, span) = self.cursor.mismatch(automaton, window);
                        return Ok(Err(Error::new(ErrorKind::NoMatch(mismatch.in_words()), span)));
                    }
                    Err(Halt::End) if source.ending == Ending::Final => {
                        match self.cursor.finish(automaton) {
                            Ok(found) => found.ok_or(Pause)?,
                            Err(span) => return Ok(Err(Error::new(ErrorKind::Unfinished, span))),
                        }
                    }
                    Err(Halt::End | Halt::Starved) => return Err(Pause),
                }
            };
            if let Ending::Open { lookahead } = source.ending
                && L::reads_ahead(found.matched.rule)
                && source.window().end() - found.matched.end < lookahead
            {
                self.cursor.hold(found);
                return Err(Pause);
            }

            let outcome = L::act(Step { parts: self, source, found });
            let start = found.token_start;
            let end = if L::HANDLES { self.cursor.scanner.position() } else { found.matched.end };
            if (L::HANDLES || L::MODES)
                && let Some(fault) = self.cursor.fault
            {
                self.cursor.fault = None;
                return Ok(Err(self.cursor.error(fault, start..end)));
            }
            match outcome {
                Ok(Some(token)) => return Ok(Ok((start, token, end))),
                Ok(None) => {}
                Err(error) => return Ok(Err(Error::new(ErrorKind::Action(error), start..end))),
            }
        }
    }
}
