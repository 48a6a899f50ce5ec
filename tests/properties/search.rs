use lexgen_tdfa::dynamic::Rule;
use regex_automata::MatchKind;

use crate::check;
use crate::support::backtracking::{Peer, is_disputed};
use crate::support::generate::{Dice, Features, Regex};
use crate::support::oracle::{Spans, engine, run, spans};
use crate::support::posix;

/// Successive matches, from what `at` finds at each start.
fn successive(
    text: &str,
    at: impl Fn(usize) -> Option<(usize, Spans)>,
) -> Vec<(usize, usize, Spans)> {
    let mut all: Vec<(usize, usize, Spans)> = Vec::new();
    for start in (0..=text.len()).filter(|&start| text.is_char_boundary(start)) {
        let last_end = all.last().map(|last| last.1);
        if let Some((end, groups)) =
            at(start).filter(|(end, _)| last_end <= Some(start) && last_end != Some(*end))
        {
            all.push((start, end, groups));
        }
    }
    all
}

fn assert_both_engines(rule: &Rule, text: &str, wanted: &[(usize, usize, Spans)]) {
    for max_states in [0, 2_000] {
        let search = lexgen_dynamic::search_within(rule.clone(), max_states).unwrap();
        let describe = |found: lexgen_tdfa::dynamic::Match<'_>| {
            let groups = found.groups()[1..]
                .iter()
                .enumerate()
                .filter_map(|(number, it)| Some((number, it.clone()?)));
            (found.span().start, found.span().end, groups.collect())
        };
        assert_eq!(
            search.matches(text).map(describe).collect::<Vec<_>>(),
            wanted,
            "{search:?} on {text:?}, {max_states} states"
        );
    }
}

/// One inside a lookaround has no say in where a match ends.
fn is_lazy(regex: &Regex) -> bool {
    match regex {
        Regex::Sequence(parts) | Regex::Choice(parts) => parts.iter().any(is_lazy),
        Regex::Repeat { body, lazy, .. } => *lazy || is_lazy(body),
        Regex::Capture { body, .. } | Regex::Group("?>", body) => is_lazy(body),
        _ => false,
    }
}

#[test]
fn lookarounds_are_those_of_fancy_regex() {
    check(200, |rolls| {
        let dice = &mut Dice(rolls);
        let features = Features { arounds: true, lazy: dice.one_in(2), ..Features::default() };
        let (regex, text) = (features.regex(dice, 3, &mut Some(0)), features.input(dice, 8));
        let (peer, written) = (Peer::default(), regex.text(true));
        let at = |start| {
            if is_lazy(&regex) {
                peer.first(&written, &text, start)
            } else {
                peer.longest(&written, &text, start)
            }
        };
        if let (false, Ok(found)) =
            (is_disputed(&regex), (0..=text.len()).map(at).collect::<Result<Vec<_>, _>>())
        {
            assert_both_engines(
                &Rule::regex(&regex.text(false)),
                &text,
                &successive(&text, |start| found[start].clone()),
            );
        }
    });
}

#[test]
fn greedy_groups_are_those_of_regex_automata() {
    check(500, |rolls| {
        let dice = &mut Dice(rolls);
        let features = Features {
            lazy: dice.one_in(3),
            operators: false,
            no_captures: false,
            ..Features::greedy(dice)
        };
        let (regex, text) = (features.regex(dice, 4, &mut Some(0)), features.input(dice, 16));
        let oracle = engine(
            &regex.text(true),
            if is_lazy(&regex) { MatchKind::LeftmostFirst } else { MatchKind::All },
        );
        let at = |start| {
            run(&oracle, &text, start, text.len())
                .map(|it| (it.get_match().unwrap().end(), spans(&it)))
        };
        assert_both_engines(&Rule::regex(&regex.text(false)), &text, &successive(&text, at));
    });
}

#[test]
fn posix_groups_are_those_of_the_best_parse_tree() {
    check(500, |rolls| {
        let dice = &mut Dice(rolls);
        let features = Features::default();
        let (regex, text) = (features.regex(dice, 4, &mut Some(0)), features.input(dice, 8));
        let at = |start| {
            (start..=text.len())
                .rev()
                .find_map(|end| Some((end, posix::best(&regex, &text, start, end)?)))
        };
        assert_both_engines(
            &Rule::regex(&regex.text(false)).posix(),
            &text,
            &successive(&text, at),
        );
    });
}
