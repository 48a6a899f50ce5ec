//! The contract by brute force: every end and every cut of every rule, tried with regex-automata.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use lexgen_core::grammar::Lexeme;
use lexgen_core::grammar::RuleId;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::util::captures::Captures;
use regex_automata::{Anchored, Input, MatchKind};

use super::generate::{Regex, Rule};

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

thread_local! {
    static ATOMS: RefCell<HashMap<&'static str, PikeVM>> = RefCell::default();
}

/// Where the matches from `start` end, by what each operator means for sets.
pub fn ends(regex: &Regex, input: &str, start: usize) -> BTreeSet<usize> {
    let after = |starts: BTreeSet<usize>, part: &Regex| -> BTreeSet<usize> {
        starts.into_iter().flat_map(|start| ends(part, input, start)).collect()
    };
    match regex {
        Regex::Atom(atom) => ATOMS.with_borrow_mut(|atoms| {
            let engine = atoms.entry(atom).or_insert_with(|| engine(atom, MatchKind::All));
            run(engine, input, start, input.len())
                .map(|it| it.get_match().unwrap().end())
                .into_iter()
                .collect()
        }),
        Regex::Sequence(parts) => parts.iter().fold([start].into(), after),
        Regex::Group(..) | Regex::Branches(_) => {
            unreachable!("fancy-regex and the derivatives check these")
        }
        Regex::Choice(branches) => branches.iter().flat_map(|it| ends(it, input, start)).collect(),
        Regex::Capture { body, .. } => ends(body, input, start),
        Regex::Repeat { body, min, max, .. } => {
            let mut all = (0..*min).fold([start].into(), |starts, _| after(starts, body));
            let mut latest = all.clone();
            for _ in *min..max.unwrap_or(min + input.len()) {
                latest = &after(latest, body) - &all;
                all.extend(&latest);
            }
            all
        }
        Regex::Product(left, true, right) => &ends(left, input, start) - &ends(right, input, start),
        Regex::Product(left, false, right) => {
            &ends(left, input, start) & &ends(right, input, start)
        }
        Regex::Until(closer) => {
            let starts = (start..=input.len()).filter(|&it| input.is_char_boundary(it));
            after(starts.collect(), closer).into_iter().take(1).collect()
        }
    }
}

enum Matcher {
    /// With no captures.
    Sets(Rule),
    Longest(PikeVM, Option<(bool, PikeVM)>),
}

/// With whether the rule `_` comes after the others.
pub struct Oracle(Vec<Matcher>, bool);

impl Oracle {
    pub fn new(rules: &[Rule], has_fallback: bool) -> Self {
        let matcher = |rule @ Rule { head, context, .. }: &Rule| {
            if head.has_operators() || context.as_ref().is_some_and(|(_, it)| it.has_operators()) {
                return Matcher::Sets(rule.clone());
            }
            let context = context
                .as_ref()
                .map(|(negative, it)| (*negative, engine(&it.text(true), MatchKind::All)));
            Matcher::Longest(engine(&head.text(true), MatchKind::All), context)
        };
        Self(rules.iter().map(matcher).collect(), has_fallback)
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
        if !self.1 {
            return items;
        }
        let joined = items.chunk_by(|one, other| one.rule.or(other.rule).is_none()).map(|run| {
            let span = run[0].span.start..run[run.len() - 1].span.end;
            let stretch = Lexeme {
                rule: Some(RuleId::new(self.0.len())),
                span: span.clone(),
                captures: vec![(0, span)],
            };
            if run[0].rule.is_some() { run[0].clone() } else { stretch }
        });
        joined.collect()
    }
}

impl Matcher {
    /// Where the match stops, where the token ends, and the captures.
    fn attempt(&self, input: &str, start: usize) -> Option<(usize, usize, Spans)> {
        let (head, context) = match self {
            Self::Sets(Rule { head, context, .. }) => {
                let stop = |end| match context
                    .as_ref()
                    .map(|(negative, it)| (*negative, ends(it, input, end).pop_last()))
                {
                    None | Some((true, None)) => Some(end),
                    Some((negative, stop)) => stop.filter(|_| !negative),
                };
                let (stop, end) = ends(head, input, start)
                    .into_iter()
                    .filter_map(|end| Some((stop(end)?, end)))
                    .max()?;
                return Some((stop, end, Spans::new()));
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
