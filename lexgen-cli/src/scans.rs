//! The scans that lexing an input takes, and the symbols that they read.

use std::ops::Range;

use lexgen_core::grammar::{ModeId, RuleId};
use lexgen_core::reference::{self, Modes};
use lexgen_dynamic::Compiled;
use lexgen_runtime::format::{Automaton, Class};
use lexgen_runtime::scan::{Scanned, Scanner, Task};

/// One run of the automaton. Unlike the lexer's items, these include skipped tokens.
pub struct Scan {
    pub mode: ModeId,
    pub span: Range<usize>,
    pub rule: Option<RuleId>,
    /// The position of the last symbol that it looked at.
    pub reach: usize,
    /// The mode for the next scan, and where that starts.
    pub then: (ModeId, usize),
}

pub fn scans<'a>(
    compiled: &'a Compiled,
    mode: ModeId,
    input: &'a [u8],
) -> impl Iterator<Item = Scan> + 'a {
    let (automaton, grammar) = (compiled.automaton(), &compiled.grammar);
    let (mut scanner, mut registers) = (Scanner::default(), vec![0; automaton.registers]);
    let (mut modes, mut next) =
        (Modes::new(compiled.most_stalls, mode), grammar.first_position(input));
    std::iter::from_fn(move || {
        let (mode, start) = (modes.present(), Some(next).filter(|&start| start < input.len())?);
        let task = Task::in_whole(&automaton, compiled.engine(), mode, input, start);
        let scanned = scanner.scan(task, &mut registers, &mut Vec::new());
        let after_symbol = start + automaton.alphabet.error_width(input, start);
        let (rule, end) = match scanned {
            Scanned::Token { outcome, .. }
                if grammar.rules[outcome.rule().index()].tail.is_some() =>
            {
                let lexeme = reference::token(grammar, mode, input, start);
                (lexeme.rule, lexeme.span.end)
            }
            Scanned::Token { outcome, end, .. } => (Some(outcome.rule()), end),
            Scanned::NoMatch(stop) => {
                (None, automaton.error_end(input, start, stop.position, stop.expected))
            }
            Scanned::Starved => return None,
        };
        let is_fine = modes
            .follow(rule.map(|rule| &grammar.rules[rule.index()]), end == start && rule.is_some())
            && rule.is_some();
        next = if is_fine { end } else { end.max(after_symbol) };
        Some(Scan {
            mode,
            span: start..end,
            rule,
            reach: scanned.reach()?,
            then: (modes.present(), next),
        })
    })
}

/// Each symbol from `start` on with its class, and then the end of the input.
pub fn symbols<'a>(
    automaton: &'a Automaton<'a>,
    input: &'a [u8],
    start: usize,
) -> impl Iterator<Item = (Range<usize>, Class)> + 'a {
    let symbol = |position: usize| {
        let (class, width) = if position < input.len() {
            automaton.alphabet.symbol(input, position)
        } else {
            (Class::END, 0)
        };
        (position..position + width, class)
    };
    std::iter::successors(Some(symbol(start)), move |(last, _)| {
        (!last.is_empty()).then(|| symbol(last.end))
    })
}
