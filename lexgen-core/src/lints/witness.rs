//! Shortest inputs on which two readings of a rule differ, by running their automata side by side.

use std::collections::{HashSet, VecDeque};

use lexgen_runtime::format::{Class, Neighbor};

use crate::alphabet::Alphabet;
use crate::diagnostic::{printable_bytes, shorten};
use crate::grammar::{Grammar, Pattern, Rule, RuleId};
use crate::limits::Budget;
use crate::syntax::Context;
use crate::tdfa::{self, StateId};
use crate::{Options, tnfa};

/// How many pairs of states are looked at, and how many inputs given.
const PAIRS: usize = 2_000;
const MOST: usize = 20;

/// How the second reading must fall short of the first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Only the first matches all of the input.
    Longer,
    /// Only the first has a match at all.
    Any,
}

/// A rule like `rule`, with these patterns. Captures would only make more states.
pub(super) fn variant(rule: &Rule, mut head: Pattern, mut context: Context<Pattern>) -> Rule {
    let mut strip = |part: &mut Pattern| {
        if let Pattern::Capture(capture) = part {
            *part = std::mem::replace(&mut capture.1, Pattern::Choice(Vec::new()));
        }
    };
    head.rewrite(&mut strip);
    if let Context::Positive(pattern) = &mut context {
        pattern.rewrite(&mut strip);
    }
    let lazy = head.is_lazy() || context.positive().is_some_and(Pattern::is_lazy);
    Rule {
        head,
        context,
        lazy,
        captures: Vec::new(),
        tail: None,
        in_first_match: false,
        ..rule.clone()
    }
}

/// Each reading is a set of rules. The inputs come after such a symbol, the shortest first.
pub(super) fn find(
    grammar: &Grammar,
    readings: [Vec<Rule>; 2],
    behind: Neighbor,
    goal: Goal,
) -> Vec<Vec<u8>> {
    let (first, all) = (readings[0].len(), readings[0].len() + readings[1].len());
    let modes = [0..first, first..all].map(|rules| rules.map(RuleId::new).collect());
    let grammar = Grammar {
        rules: readings.concat(),
        modes: Vec::new(),
        sets: grammar.sets.clone(),
        priorities: None,
        kinds: Default::default(),
        ..*grammar
    };
    let alphabet = Alphabet::new(&grammar, false);
    let tdfa = tnfa::build(&grammar, &alphabet, Options::default())
        .and_then(|nfa| tdfa::determinize(&nfa, &alphabet, &modes, &mut Budget::brief()));
    let Ok(tdfa) = tdfa else { return Vec::new() };

    let step = |state: Option<StateId>, class| {
        let edge = state.map(|state| tdfa.states[state.index()].edge(class));
        edge.map_or((None, false), |edge| (edge.target, edge.accept.is_some()))
    };
    let mut symbols: Vec<(Class, Vec<u8>)> =
        alphabet.real().map(|it| (it, alphabet.example(it))).collect();
    symbols
        .sort_by_key(|(_, text)| (!text[0].is_ascii_alphanumeric(), !text[0].is_ascii_graphic()));
    let starts = [0, 1].map(|mode| Some(tdfa.starts[mode * Neighbor::ALL.len() + behind as usize]));
    // With each pair, whether the first reading has had a match that counts.
    let mut waiting = VecDeque::from([(starts, false, Vec::new())]);
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    while let Some((states, has_matched, input)) =
        waiting.pop_front().filter(|_| seen.len() < PAIRS && found.len() < MOST)
    {
        let [wide, narrow] = states.map(|state| step(state, Class::END).1);
        if (has_matched || wide)
            && !narrow
            && (!grammar.utf8 || std::str::from_utf8(&input).is_ok())
        {
            found.push(input.clone());
        }
        for (class, symbol) in &symbols {
            let [wide, narrow] = states.map(|state| step(state, *class));
            let has_matched = goal == Goal::Any && (has_matched || wide.1);
            let is_open = (has_matched || wide.0.is_some()) && !(goal == Goal::Any && narrow.1);
            if is_open && seen.insert((wide.0, narrow.0, has_matched)) {
                waiting.push_back(([wide.0, narrow.0], has_matched, [&input[..], symbol].concat()));
            }
        }
    }
    found
}

/// An input, for a message.
pub(super) fn show(input: &[u8]) -> String {
    shorten(&printable_bytes(input), 60)
}
