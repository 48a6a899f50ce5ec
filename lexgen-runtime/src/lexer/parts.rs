//! The two steps from matches to items. Whole inputs and streams share them.

use core::ops::Range;

use super::cursor::{Cursor, Event, Found};
use super::{Item, Registers, Rules, Step};
use crate::input::sealed::Input;
use crate::scan::Window;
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

impl Ending {
    #[inline(always)]
    pub(super) fn is_complete(self) -> bool {
        !matches!(self, Self::Open { .. })
    }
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
    pub(crate) fn window(self) -> Window<'src> {
        Window { bytes: self.text.raw(), base: self.base, complete: self.ending.is_complete() }
    }

    #[inline(always)]
    pub(super) fn part(self, span: Range<usize>) -> &'src I {
        self.text.part(span.start.wrapping_sub(self.base)..span.end.wrapping_sub(self.base))
    }
}

/// What comes in place of a match. It borrows no text.
pub(crate) enum Other<Q> {
    #[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "nothing can be queued"))]
    Queued(usize, Q),
    Error(Error),
    /// There is no item in the text at hand.
    Nothing,
}

impl<Q> Other<Q> {
    #[inline(always)]
    pub(crate) fn item<'src, L: Rules<'src, Queued = Q>>(self) -> Option<Item<'src, L>> {
        match self {
            Self::Queued(offset, token) => Some(Ok((offset, L::unqueue(token)?, offset))),
            Self::Error(error) => Some(Err(error.widen())),
            Self::Nothing => None,
        }
    }
}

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

    /// Finds the next match, or gives what comes in its place, when the scanner has none queued. Whatever
    /// must come before the scanner's next match interrupts the scanner.
    #[inline]
    pub(crate) fn advance<'src, L>(
        &mut self,
        source: Source<'src, L::Input>,
    ) -> Result<(), Other<Q>>
    where
        L: Rules<'src, State = S, Queued = Q, Registers = R>,
    {
        #[cfg(feature = "alloc")]
        if L::HANDLES
            && let Some((offset, token)) = self.queued.pop_front()
        {
            return Err(Other::Queued(offset, token));
        }
        let (automaton, Source { text, base, ending }) = (L::automaton(&self.state), source);
        match self.cursor.advance(automaton, text.raw(), base, ending, self.registers.as_mut()) {
            Event::Found => Ok(()),
            Event::NoMatch => Err(Other::Error(self.cursor.mismatch(automaton, source.window()))),
            Event::Unfinished => Err(Other::Error(self.cursor.unfinished())),
            Event::Pause => Err(Other::Nothing),
        }
    }

    /// Runs a match's action, and gives its item if it has one.
    #[inline(always)]
    pub(crate) fn act<'src, L>(
        &mut self,
        source: Source<'src, L::Input>,
        found: Found,
    ) -> Option<Item<'src, L>>
    where
        L: Rules<'src, State = S, Queued = Q, Registers = R>,
    {
        let outcome = L::act(Step { parts: self, source, found });
        let start = found.token_start;
        let end = if L::HANDLES { self.cursor.scanner.position() } else { found.matched.end };
        if (L::HANDLES || L::MODES)
            && let Some(fault) = self.cursor.fault
        {
            self.cursor.fault = None;
            return Some(Err(self.cursor.error(fault, start..end)));
        }
        match outcome {
            Ok(token) => Some(Ok((start, token?, end))),
            Err(error) => Some(Err(Error::new(ErrorKind::Action(error), start..end))),
        }
    }
}
