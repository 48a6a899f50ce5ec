//! The contract by brute force: every end and every cut of every rule, tried with regex-automata.

use lexgen_core::grammar::Lexeme;
use lexgen_core::grammar::RuleId;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::util::captures::Captures;
use regex_automata::{Anchored, Input, MatchKind};

use super::generate::Rule;

pub type Spans = Vec<(usize, std::ops::Range<usize>)>;

pub fn engine(pattern: &str, kind: MatchKind) -> PikeVM {
    PikeVM::builder().configure(PikeVM::config().match_kind(kind)).build(pattern).unwrap()
}

pub fn run(engine: &PikeVM, input: &str, start: usize, end: usize) -> Option<Captures> {
    let (mut cache, mut captures) = (engine.create_cache(), engine.create_captures());
    engine.search(
        &mut cache,
        &Input::new(input).range(start..end).anchored(Anchored::Yes),
        &mut captures,
    );
    captures.is_match().then_some(captures)
}

pub fn spans(captures: &Captures) -> Spans {
    let span = |number| Some((number, captures.get_group_by_name(&format!("g{number}"))?.range()));
    (0..captures.group_len() + 64).filter_map(span).collect()
}

/// The captures of the preferred path that matches exactly `start..end`.
pub fn exactly(engine: &PikeVM, input: &str, start: usize, end: usize) -> Option<Spans> {
    run(engine, input, start, end)
        .filter(|it| it.get_match().unwrap().end() == end)
        .map(|it| spans(&it))
}

enum Matcher {
    Lazy(PikeVM),
    Longest(PikeVM, Option<(bool, PikeVM)>),
}

pub struct Oracle(Vec<Matcher>);

impl Oracle {
    pub fn new(rules: &[Rule]) -> Self {
        let matcher = |Rule { head, context, .. }: &Rule| {
            if head.is_lazy() || context.as_ref().is_some_and(|(_, it)| it.is_lazy()) {
                let context = context.as_ref().map_or(String::new(), |(_, it)| it.text(true));
                return Matcher::Lazy(engine(
                    &format!("(?<head>{}){context}", head.text(true)),
                    MatchKind::LeftmostFirst,
                ));
            }
            let context = context
                .as_ref()
                .map(|(negative, it)| (*negative, engine(&it.text(true), MatchKind::All)));
            Matcher::Longest(engine(&head.text(true), MatchKind::All), context)
        };
        Self(rules.iter().map(matcher).collect())
    }

    pub fn lex(&self, input: &str) -> Vec<Lexeme> {
        let (mut items, mut start) = (Vec::new(), 0);
        while let Some(character) = input[start..].chars().next() {
            let attempts = self
                .0
                .iter()
                .enumerate()
                .filter_map(|(rule, it)| Some((rule, it.attempt(input, start)?)));
            // Of equal lengths this takes the last, which is the first rule.
            let best = attempts.rev().max_by_key(|(_, (stop, ..))| *stop);
            items.push(match best {
                Some((rule, (_, end, captures))) => {
                    Lexeme { rule: Some(RuleId::new(rule)), span: start..end, captures }
                }
                None => Lexeme {
                    rule: None,
                    span: start..start + character.len_utf8(),
                    captures: Vec::new(),
                },
            });
            start = items[items.len() - 1].span.end;
        }
        items
    }
}

impl Matcher {
    /// Where the match stops, where the token ends, and the captures.
    fn attempt(&self, input: &str, start: usize) -> Option<(usize, usize, Spans)> {
        let (head, context) = match self {
            Self::Lazy(whole) => {
                let found = run(whole, input, start, input.len())?;
                return Some((
                    found.get_match()?.end(),
                    found.get_group_by_name("head")?.end,
                    spans(&found),
                ));
            }
            Self::Longest(head, context) => (head, context),
        };
        let attempt = |end: usize| {
            let captures = exactly(head, input, start, end)?;
            match context
                .as_ref()
                .map(|(negative, context)| (*negative, run(context, input, end, input.len())))
            {
                None | Some((true, None)) => Some((end, end, captures)),
                Some((false, Some(tail))) => {
                    Some((tail.get_match()?.end(), end, [captures, spans(&tail)].concat()))
                }
                Some(_) => None,
            }
        };
        (start + 1..=input.len())
            .filter(|&end| input.is_char_boundary(end))
            .filter_map(attempt)
            .max_by_key(|it| (it.0, it.1))
    }
}
