//! A derived lexer as the [`Host`] of the runtime's token path.

use lexgen_runtime::format::{Cell, ModeId, Outcome, RuleId};
use lexgen_runtime::quick::{HasTables, Registers};
use lexgen_runtime::scan::{Scanned, Task, Window};
use lexgen_runtime::token::{Captures, Host, Match, Next};
use lexgen_runtime::{Input, Sealed as _};

use crate::callback::Called;
use crate::{Lexer, Logos};

/// What the derive implements besides [`Logos`].
pub trait Derived<'source>: Logos<'source, Source = <Self as Derived<'source>>::Input> {
    /// The source.
    type Input: Input + ?Sized;
    /// Room for the tags of one scan.
    type Registers: Registers;
    /// Has the tables.
    type Tables: HasTables + 'static;
    /// The tables.
    const TABLES: &'static Self::Tables;
    /// Whether any rule has no callback.
    const HAS_PLAIN: bool;

    /// The token of a rule without a callback.
    fn plain(rule: RuleId, text: &'source Self::Input) -> (RuleId, Self);

    /// Runs the callback of a rule.
    fn call(
        rule: RuleId,
        lexer: &mut Lexer<'source, Self>,
        captures: Captures<'_, 'source, Self::Input>,
    ) -> Called<Self, Self::Error>;

    /// The error for the lexer's span.
    #[inline(always)]
    fn error(_lexer: &mut Lexer<'source, Self>) -> Self::Error {
        Default::default()
    }
}

impl<'source, T: Derived<'source>> Host<'source> for Lexer<'source, T> {
    type Input = T::Input;
    type Item = Result<T, T::Error>;
    type Tables = T::Tables;
    type Registers = T::Registers;
    const HAS_PLAIN: bool = T::HAS_PLAIN;

    #[inline(always)]
    fn tables(&self) -> &T::Tables {
        T::TABLES
    }

    #[inline(always)]
    fn text(&self) -> &'source T::Input {
        self.source
    }

    #[inline(always)]
    fn is_complete(&self) -> bool {
        !self.is_partial
    }

    #[inline(always)]
    fn mode(&self) -> ModeId {
        ModeId(0)
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.end
    }

    #[inline(always)]
    fn quick_start(&mut self) -> Option<usize> {
        if self.memory.is_needed_at(self.end) { None } else { Some(self.end) }
    }

    #[inline(always)]
    fn skip_to(&mut self, end: usize) {
        self.end = end;
    }

    #[inline(always)]
    fn plain(&mut self, found: Match, text: &'source T::Input) -> Self::Item {
        (self.start, self.end) = (found.start, found.end);
        Ok(T::plain(found.outcome.rule(), text).1)
    }

    #[inline(always)]
    fn act(&mut self, Match { outcome, start, end }: Match, tags: &[usize]) -> Next<Self::Item> {
        (self.start, self.end) = (start, end);
        match T::call(outcome.rule(), self, Captures { text: self.source, start, end, tags }) {
            Called::Emit(token) => Next::Give(Some(Ok(token))),
            Called::Skip => Next::GoOn,
            Called::Error(error) => Next::Give(Some(Err(error))),
            Called::Refused => Next::Give(Some(Err(T::error(self)))),
        }
    }

    #[inline(always)]
    fn fail(&mut self, _cell: Cell, start: usize, stop: usize) -> Self::Item {
        (self.start, self.end) = (start, if stop > start { stop } else { start + 1 });
        Err(T::error(self))
    }

    #[inline(always)]
    fn unusual(
        &mut self,
        start: Option<usize>,
        tags: &mut [usize],
        found: &mut Match,
    ) -> Next<Self::Item> {
        // Blanks at the end of a partial source may be the start of a longer skip.
        let start = match start {
            Some(start) if !self.is_partial => start,
            _ => self.end,
        };
        (self.start, self.end) = (start, start);
        if start >= self.source.raw().len() {
            return Next::Give(None);
        }
        match scan_carefully(self, tags) {
            Some(outcome) => *found = Match { outcome, start, end: self.end },
            None if self.end == start => return Next::Give(None),
            None => return Next::Give(Some(Err(T::error(self)))),
        }
        Next::GoOn
    }
}

/// Runs the careful scanner, and moves the lexer's end over the match or the error that it finds.
#[inline(never)]
fn scan_carefully<'source, T: Derived<'source>>(
    lexer: &mut Lexer<'source, T>,
    tags: &mut [usize],
) -> Option<Outcome> {
    let (automaton, bytes, start) = (T::TABLES.automaton(), lexer.source.raw(), lexer.start);
    let window = Window { bytes, complete: !lexer.is_partial };
    let task = Task { automaton, engine: None, mode: ModeId(0), window, may_pause: false, start };
    match lexer.memory.scan::<T::Registers>(task, tags) {
        Scanned::Token { outcome, end, .. } => {
            lexer.end = end;
            return Some(outcome);
        }
        Scanned::NoMatch(stop) => {
            lexer.end = automaton.error_end(bytes, start, stop.position, stop.expected)
        }
        Scanned::Starved => {}
    }
    None
}
