//! The part of a lexer that does not depend on the user's types, and so is compiled once.

use core::ops::Range;

use super::Ending;
use super::modes::ModeStack;
use crate::format::{Automaton, ModeId};
use crate::scan::{Halt, Match, Scanner, Window};
use crate::{Error, ErrorKind, Mismatch};

/// A match, and the start of its token, which is earlier after a `more` rule.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Found {
    pub(crate) token_start: usize,
    pub(crate) matched: Match,
}

pub(super) enum Event {
    Found,
    NoMatch,
    /// The input has ended after text that `more` kept.
    Unfinished,
    /// There is nothing more in the window.
    Pause,
}

/// A request that could not be met.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    NoModeToPop,
    TooDeep,
    BadPosition,
    TooLong { limit: usize },
}

/// All that a lexer without modes or handles needs to go back.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) position: usize,
    kept: Option<usize>,
    ended: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Cursor {
    pub(crate) scanner: Scanner,
    pub(crate) modes: ModeStack,
    /// The start of the text that `more` has kept.
    kept: Option<usize>,
    /// Whether the end of the input has been dealt with.
    ended: bool,
    found: Found,
    /// Whether `found`'s action waits for more of a stream.
    is_held: bool,
    pub(super) fault: Option<Fault>,
}

impl Cursor {
    #[inline]
    pub(super) fn new() -> Self {
        let (scanner, modes) = (Scanner::new(), ModeStack::new());
        Self {
            scanner,
            modes,
            kept: None,
            ended: false,
            found: Found::default(),
            is_held: false,
            fault: None,
        }
    }

    /// The next match, if the fast scanner has it ready.
    #[inline(always)]
    pub(crate) fn queued(&mut self) -> Option<Found> {
        self.scanner.queued().map(|matched| Found { token_start: matched.start, matched })
    }

    /// What comes next, when the scanner has no match queued.
    ///
    /// The window comes in parts and the match stays in the cursor, since copying a structure that
    /// was just written field by field stalls the processor for longer than a token takes.
    #[inline(never)]
    pub(super) fn advance(
        &mut self,
        automaton: &Automaton<'_>,
        bytes: &[u8],
        base: usize,
        ending: Ending,
        registers: &mut [usize],
    ) -> Event {
        if core::mem::take(&mut self.is_held) {
            return Event::Found;
        }
        let from = self.scanner.position();
        let result = self.scanner.next(
            automaton,
            Window { bytes, base, complete: ending.is_complete() },
            registers,
        );
        // The scanners pass over skipped tokens, and a skip drops the kept text with its own.
        let start = result.map_or(self.scanner.position(), |matched| matched.start);
        self.kept = self.kept.filter(|_| start == from);
        match result {
            Ok(Match { rule, end, .. }) => {
                self.found = Found {
                    token_start: self.kept.take().unwrap_or(start),
                    matched: Match { rule, start, end },
                };
                Event::Found
            }
            Err(Halt::NoMatch) => Event::NoMatch,
            Err(Halt::End) if ending == Ending::Final && !self.ended => self.finish(automaton),
            Err(Halt::End | Halt::Starved) => Event::Pause,
        }
    }

    /// The match of the last [`Event::Found`].
    #[inline(always)]
    pub(crate) fn found(&self) -> Found {
        let Found { token_start, matched: Match { rule, start, end } } = self.found;
        Found { token_start, matched: Match { rule, start, end } }
    }

    fn finish(&mut self, automaton: &Automaton<'_>) -> Event {
        self.ended = true;
        let end = self.scanner.position();
        match (automaton.eof_rule(self.scanner.mode()), self.kept) {
            (Some(rule), _) => {
                (self.kept, self.found) =
                    (None, Found { token_start: end, matched: Match { rule, start: end, end } });
                Event::Found
            }
            (None, Some(start)) if start < end => Event::Unfinished,
            (None, _) => Event::Pause,
        }
    }

    /// For [`Event::Unfinished`].
    #[cold]
    pub(super) fn unfinished(&mut self) -> Error {
        let end = self.scanner.position();
        Error::new(ErrorKind::Unfinished, self.kept.take().unwrap_or(end)..end)
    }

    /// For [`Event::NoMatch`]: steps over the symbol at which no rule matched.
    #[cold]
    pub(super) fn mismatch(&mut self, automaton: &Automaton<'_>, window: Window<'_>) -> Error {
        let start = self.scanner.position();
        let (mismatch, end) = Mismatch::new(&mut self.scanner.exact, automaton, window, start);
        self.scanner.seek(end);
        Error::new(ErrorKind::NoMatch(mismatch), start..end)
    }

    #[inline]
    pub(super) fn keep(&mut self, start: usize) {
        self.kept = Some(start);
        self.scanner.interrupt();
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn hold(&mut self, found: Found) {
        (self.found, self.is_held) = (found, true);
        self.scanner.interrupt();
    }

    /// Lexes a held match again, since the mode is about to change.
    #[cfg(feature = "alloc")]
    pub(crate) fn release(&mut self) {
        if core::mem::take(&mut self.is_held) {
            self.kept = Some(self.found.token_start);
            self.scanner.seek(self.found.matched.start);
        }
    }

    /// Where the next token starts, at the earliest.
    #[cfg(feature = "alloc")]
    pub(crate) fn token_start(&self) -> usize {
        if self.is_held {
            self.found.token_start
        } else {
            self.kept.unwrap_or(self.scanner.position())
        }
    }

    #[inline]
    pub(super) fn place(&self) -> Place {
        Place { position: self.scanner.position(), kept: self.kept, ended: self.ended }
    }

    #[inline]
    pub(super) fn restore(&mut self, place: Place) {
        (self.kept, self.ended) = (place.kept, place.ended);
        self.scanner.seek(place.position);
    }

    pub(super) fn jump(&mut self, position: usize) {
        self.restore(Place { position, kept: None, ended: false });
    }

    #[inline]
    pub(crate) fn push(&mut self, automaton: &Automaton<'_>, mode: ModeId) -> Result<(), Fault> {
        if !self.modes.push(self.scanner.mode()) {
            self.scanner.interrupt();
            return Err(Fault::TooDeep);
        }
        self.scanner.set_mode(automaton, mode);
        Ok(())
    }

    #[inline]
    pub(crate) fn pop(&mut self, automaton: &Automaton<'_>) -> Result<(), Fault> {
        let Some(mode) = self.modes.pop() else {
            self.scanner.interrupt();
            return Err(Fault::NoModeToPop);
        };
        self.scanner.set_mode(automaton, mode);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn error<E>(&self, fault: Fault, span: Range<usize>) -> Error<E> {
        let kind = match fault {
            Fault::NoModeToPop => ErrorKind::NoModeToPop,
            Fault::TooDeep => ErrorKind::TooDeep { limit: self.modes.limit() },
            Fault::BadPosition => ErrorKind::BadPosition,
            Fault::TooLong { limit } => ErrorKind::TooLong { limit },
        };
        Error::new(kind, span)
    }

    /// For a request from outside an action, whose error has an empty span at the position.
    pub(crate) fn report(&self, result: Result<(), Fault>) -> Result<(), Error> {
        let position = self.scanner.position();
        result.map_err(|fault| self.error(fault, position..position))
    }
}
