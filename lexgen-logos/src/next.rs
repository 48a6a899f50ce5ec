//! From what the quick scanner finds to an item. It is shaped like `Cursor::next` in the runtime's
//! `lexer/next.rs`, which gives the reasons.

use lexgen_runtime::format::{Automaton, ModeId, Outcome, RuleId};
use lexgen_runtime::lexer::{Found, NOWHERE, Registers, What, scan};
use lexgen_runtime::scan::{Scanned, Task, Window};
use lexgen_runtime::{Input, Sealed as _, seldom};

use crate::callback::{Called, Groups};
use crate::{Lexer, Logos};

/// What is known of the rules that have no callback.
pub struct Plain {
    /// Whether there are any.
    pub any: bool,
    /// Whether any takes its text.
    pub text: bool,
    /// Whether any does so for a token of one byte.
    pub signs_text: bool,
}

/// What the derive implements besides [`Logos`].
pub trait Derived<'source>: Logos<'source, Source = <Self as Derived<'source>>::Input> {
    /// The source.
    type Input: Input + ?Sized;
    /// Room for one scan's registers.
    type Registers: Registers;
    /// The tables.
    const AUTOMATON: &'static Automaton<'static>;
    /// What [`plain`](Self::plain) needs.
    const PLAIN: Plain;

    /// The token of a rule without a callback.
    fn plain(rule: RuleId, text: &'source Self::Input) -> (RuleId, Self);

    /// Runs the callback of a rule.
    fn call(
        rule: RuleId,
        lexer: &mut Lexer<'source, Self>,
        groups: Groups<'_, 'source, Self::Input>,
    ) -> Called<Self, Self::Error>;

    /// The error for the lexer's span.
    #[inline(always)]
    fn error(_lexer: &mut Lexer<'source, Self>) -> Self::Error {
        Default::default()
    }
}

/// The next item.
#[inline(always)]
pub fn next<'source, T: Derived<'source>>(
    lexer: &mut Lexer<'source, T>,
) -> Option<Result<T, T::Error>> {
    'scans: loop {
        let (source, position, automaton) = (lexer.source, lexer.end, T::AUTOMATON);
        let (bytes, mut from) = (source.raw(), position);
        if lexer.memory.is_needed_at(position) {
            seldom();
            from = NOWHERE;
        }
        let mut registers = T::Registers::new(automaton.registers);
        let registers = registers.values();
        let Found { what, mut start, mut end, cell } =
            scan(automaton, ModeId(0), bytes, !lexer.is_partial, from, registers);
        let mut outcome = Outcome(cell);
        'calls: {
            macro_rules! text_if_plain {
                ($($flags:expr)?) => {
                    if !T::PLAIN.any $(|| outcome.0 & Outcome::ACTS & $flags != 0)? {
                        break 'calls;
                    } else if T::PLAIN.text {
                        source.part(start..end)
                    } else {
                        T::Input::EMPTY
                    }
                };
            }
            macro_rules! give {
                ($outcome:expr, $text:expr) => {{
                    let (rule, text) = (Outcome::rule($outcome), $text);
                    (lexer.start, lexer.end) = (start, end);
                    let plain: fn(_, _) -> _ = T::plain;
                    return Some(Ok(plain(rule, text).1));
                }};
            }
            let text = match what {
                What::Shortcut(0) => give!(Outcome(automaton.shortcuts[0][1]), text_if_plain!()),
                What::Shortcut(1) => give!(Outcome(automaton.shortcuts[1][1]), text_if_plain!()),
                What::Shortcut(_) => give!(Outcome(automaton.shortcuts[2][1]), text_if_plain!()),
                What::Sign if T::PLAIN.any && !T::PLAIN.signs_text => T::Input::EMPTY,
                What::Sign => text_if_plain!(),
                What::Match => text_if_plain!(automaton.flags),
                What::Dropped => {
                    lexer.end = end;
                    continue 'scans;
                }
                What::Failure => {
                    (lexer.start, lexer.end) = (start, if end > start { end } else { start + 1 });
                    return Some(Err(T::error(lexer)));
                }
                What::Other => {
                    // Blanks at the end of a partial source may be the start of a longer skip.
                    if start == NOWHERE || lexer.is_partial {
                        start = position;
                    }
                    (lexer.start, lexer.end) = (start, start);
                    if start >= bytes.len() {
                        return None;
                    }
                    seldom();
                    match detour(
                        lexer,
                        if automaton.has_tags { Some(&mut *registers) } else { None },
                    ) {
                        Some(found) => (outcome, end) = (found, lexer.end),
                        None if lexer.end == start => return None,
                        None => return Some(Err(T::error(lexer))),
                    }
                    text_if_plain!(Outcome::ACTS)
                }
            };
            give!(outcome, text);
        }
        (lexer.start, lexer.end) = (start, end);
        match T::call(outcome.rule(), lexer, Groups { source, start, end, registers }) {
            Called::Emit(token) => return Some(Ok(token)),
            Called::Skip => {}
            Called::Error(error) => return Some(Err(error)),
            Called::Refused => return Some(Err(T::error(lexer))),
        }
    }
}

/// Runs the careful scanner, and moves the lexer's end over the match or the error that it finds.
#[inline(never)]
fn detour<'source, T: Derived<'source>>(
    lexer: &mut Lexer<'source, T>,
    registers: Option<&mut [usize]>,
) -> Option<Outcome> {
    let (automaton, bytes, start) = (T::AUTOMATON, lexer.source.raw(), lexer.start);
    let window = Window { bytes, complete: !lexer.is_partial };
    let task = Task { automaton, engine: None, mode: ModeId(0), window, may_pause: false, start };
    let mut own = T::Registers::new(automaton.registers);
    match lexer.memory.scan(task, registers.unwrap_or(own.values())) {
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
