//! Lookarounds, atomic groups and lazy repeats, against fancy-regex, which backtracks.

use std::cell::RefCell;
use std::collections::HashMap;

use lexgen_core::grammar::{Lexeme, RuleId};

use super::agreement::check_engines;
use super::generate::{Dice, Features, Regex, Rule};
use super::oracle::Spans;

/// Each regex that has been asked for, unless fancy-regex refuses it.
#[derive(Default)]
pub struct Peer(RefCell<HashMap<String, Option<fancy_regex::Regex>>>);

/// fancy-regex has no answer.
pub struct Refused;

impl Peer {
    /// The end and the captures of the first match at `start`.
    pub fn first(
        &self,
        regex: &str,
        input: &str,
        start: usize,
    ) -> Result<Option<(usize, Spans)>, Refused> {
        let mut known = self.0.borrow_mut();
        let regex = known
            .entry(regex.into())
            .or_insert_with(|| fancy_regex::Regex::new(&format!(r"\G{regex}")).ok());
        let found =
            regex.as_ref().ok_or(Refused)?.captures_from_pos(input, start).map_err(|_| Refused)?;
        Ok(found.map(|found| {
            let span = |number| Some((number, found.name(&format!("g{number}"))?.range()));
            (found.get(0).unwrap().end(), (0..found.len()).filter_map(span).collect())
        }))
    }

    /// The longest match is the first that leaves the fewest characters.
    pub fn longest(
        &self,
        regex: &str,
        input: &str,
        start: usize,
    ) -> Result<Option<(usize, Spans)>, Refused> {
        let attempts = (0..=input[start..].chars().count())
            .map(|left| self.first(&format!(r"{regex}(?=(?s:.){{{left}}}\z)"), input, start));
        attempts.filter_map(Result::transpose).next().transpose()
    }

    fn lex(&self, rules: &[Rule], takes_first: bool, input: &str) -> Result<Vec<Lexeme>, Refused> {
        let (mut items, mut start) = (Vec::new(), 0);
        while let Some(next) = input[start..].chars().next() {
            let mut best =
                Lexeme { rule: None, span: start..start + next.len_utf8(), captures: Vec::new() };
            for (index, rule) in rules.iter().enumerate() {
                let regex = rule.head.text(true);
                let found = if takes_first {
                    self.first(&regex, input, start)
                } else {
                    self.longest(&regex, input, start)
                };
                if let Some((end, captures)) =
                    found?.filter(|it| best.rule.is_none() || !takes_first && it.0 > best.span.end)
                {
                    best = Lexeme { rule: Some(RuleId::new(index)), span: start..end, captures };
                }
            }
            start = best.span.end;
            items.push(best);
        }
        Ok(items)
    }
}

/// Engines disagree on empty iterations. And fancy-regex, unlike Perl and the `regex` crate, may forget the capture of
/// an earlier iteration where a later one has none.
pub fn is_disputed(regex: &Regex) -> bool {
    let captures = |it: &Regex| it.has(&|it| matches!(it, Regex::Capture { .. }));
    let may_not_capture =
        |it: &Regex| matches!(it, Regex::Choice(_) | Regex::Repeat { min: 0, .. }) && captures(it);
    regex.has(&|it| match it {
        Regex::Repeat { body, max, .. } => {
            max.is_none() && body.can_be_empty() || *max != Some(1) && body.has(&may_not_capture)
        }
        _ => false,
    })
}

/// Tells whether fancy-regex could say what is right.
pub fn with_fancy_regex(rolls: &[u8]) -> bool {
    let dice = &mut Dice(rolls);
    let takes_first = dice.one_in(2);
    let first_match = takes_first.then_some(true);
    let features =
        Features { arounds: true, lazy: takes_first, first_match, ..Features::default() };
    let mut rules: Vec<Rule> =
        features.rules(dice).into_iter().map(|rule| Rule { context: None, ..rule }).collect();
    rules.retain(|rule| !is_disputed(&rule.head));
    let peer = Peer::default();
    let case = |input: String| Ok((input.clone(), peer.lex(&rules, takes_first, &input)?));
    let cases: Result<Vec<_>, Refused> = (0..6).map(|_| case(features.input(dice, 8))).collect();
    let Some(cases) = cases.ok().filter(|_| !rules.is_empty()) else { return false };
    check_engines(dice, &features.spec(&rules), &cases);
    true
}
