//! A derived lexer as the [`Host`] of the runtime's token path.

use lexgen_runtime::format::{Cell, ModeId, Outcome, RuleId};
use lexgen_runtime::quick::{HasTables, Registers};
use lexgen_runtime::scan::{Scanned, Task, Window};
use lexgen_runtime::token::{Captures, Host, Match, Next};
use lexgen_runtime::{Input, Sealed as _};

use crate::callback::Called;
use crate::{Lexer, Logos};

/// What the derive implements besides [`Logos`]. Callbacks see these names beside the enum's own.
pub trait Derived<'source>:
    Logos<'source, Source = <Self as Derived<'source>>::__LexgenInput>
{
    /// The source.
    type __LexgenInput: Input + ?Sized;
    /// Room for the tags of one scan.
    type __LexgenRegisters: Registers;
    /// Has the tables.
    type __LexgenTables: HasTables + 'static;
    /// The tables.
    const __LEXGEN_TABLES: &'static Self::__LexgenTables;
    /// Whether any rule has no callback.
    const __LEXGEN_HAS_PLAIN: bool;

    /// The token of a rule without a callback.
    fn __lexgen_plain(rule: RuleId, text: &'source Self::__LexgenInput) -> (RuleId, Self);

    /// Runs the callback of a rule.
    fn __lexgen_call(
        rule: RuleId,
        lexer: &mut Lexer<'source, Self>,
        captures: Captures<'_, 'source, Self::__LexgenInput>,
    ) -> Called<Self, Self::Error>;

    /// The error for the lexer's span.
    #[inline(always)]
    fn __lexgen_error(_lexer: &mut Lexer<'source, Self>) -> Self::Error {
        Default::default()
    }
}

impl<'source, T: Derived<'source>> Host<'source> for Lexer<'source, T> {
    type Input = T::__LexgenInput;
    type Item = Result<T, T::Error>;
    type Tables = T::__LexgenTables;
    type Registers = T::__LexgenRegisters;
    const HAS_PLAIN: bool = T::__LEXGEN_HAS_PLAIN;

    #[inline(always)]
    fn tables(&self) -> &T::__LexgenTables {
        T::__LEXGEN_TABLES
    }

    #[inline(always)]
    fn text(&self) -> &'source T::__LexgenInput {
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
    fn is_usual(&mut self) -> bool {
        !self.memory.is_needed_at(self.end)
    }

    #[inline(always)]
    fn skip_to(&mut self, end: usize) {
        self.end = end;
    }

    #[inline(always)]
    fn plain(&mut self, found: &Match, text: &'source T::__LexgenInput) -> Option<Self::Item> {
        (self.start, self.end) = (found.start, found.end);
        Some(Ok(T::__lexgen_plain(found.outcome.rule(), text).1))
    }

    #[inline(always)]
    fn act(&mut self, &Match { outcome, start, end }: &Match, tags: &[usize]) -> Next<Self::Item> {
        (self.start, self.end) = (start, end);
        match T::__lexgen_call(
            outcome.rule(),
            self,
            Captures { text: self.source, start, end, tags },
        ) {
            Called::Emit(token) => Next::Give(Some(Ok(token))),
            Called::Skip => Next::GoOn,
            Called::Error(error) => Next::Give(Some(Err(error))),
            Called::Refused => Next::Give(Some(Err(T::__lexgen_error(self)))),
        }
    }

    #[inline(always)]
    fn fail(&mut self, _cell: Cell, start: usize, stop: usize) -> Self::Item {
        (self.start, self.end) = (start, if stop > start { stop } else { start + 1 });
        Err(T::__lexgen_error(self))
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
            None => return Next::Give(Some(Err(T::__lexgen_error(self)))),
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
    let (automaton, bytes, start) =
        (T::__LEXGEN_TABLES.automaton(), lexer.source.raw(), lexer.start);
    let window = Window { bytes, complete: !lexer.is_partial };
    let task = Task { automaton, engine: None, mode: ModeId(0), window, may_pause: false, start };
    match lexer.memory.scan::<T::__LexgenRegisters>(task, tags) {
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
