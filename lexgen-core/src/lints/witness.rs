//! Shortest inputs on which two readings of a rule differ, by running their automata side by side.

use std::collections::{HashSet, VecDeque};

use lexgen_tables::{Class, Neighbor};

use crate::alphabet::Alphabet;
use crate::budget::Budget;
use crate::diagnostic::{printable_bytes, shorten};
use crate::grammar::{Grammar, Pattern, Rule, RuleId};
use crate::order;
use crate::syntax::Context;
use crate::tdfa::{self, StateId};
use crate::{Options, tnfa};

/// How many pairs of states are looked at.
const PAIRS: usize = 2_000;

/// A rule like `rule`, with these patterns. Captures would only make more states.
pub(super) fn variant(rule: &Rule, mut head: Pattern, mut context: Context<Pattern>) -> Rule {
    head.strip_captures(&mut drop);
    if let Context::Positive(pattern) = &mut context {
        pattern.strip_captures(&mut drop);
    }
    let lazy = head.is_lazy() || context.positive().is_some_and(Pattern::is_lazy);
    Rule {
        head,
        context,
        lazy,
        captures: Vec::new(),
        tail: None,
        closer: None,
        in_first_match: false,
        ..rule.clone()
    }
}

/// A shortest input, after such a symbol, on which only the first reading has a match.
pub(super) fn find(grammar: &Grammar, readings: [Rule; 2], behind: Neighbor) -> Option<Vec<u8>> {
    let modes = [vec![RuleId(0)], vec![RuleId(1)]];
    let grammar = Grammar {
        rules: readings.into(),
        modes: Vec::new(),
        sets: grammar.sets.clone(),
        priorities: None,
        ..*grammar
    };
    let alphabet = Alphabet::new(&grammar, false);
    let tdfa = tnfa::build(&grammar, &alphabet, Options::default())
        .and_then(|nfa| tdfa::determinize(&nfa, &alphabet, &modes, &mut Budget::brief(None)))
        .ok()?;

    let step = |state: Option<StateId>, class| {
        let edge = state.map(|state| tdfa.states[state.index()].edge(class));
        edge.map_or((None, false), |edge| (edge.target, edge.accept.is_some()))
    };
    let mut symbols: Vec<(Class, Vec<u8>)> =
        alphabet.real().map(|it| (it, alphabet.example(it))).collect();
    order::sort_by_key(&mut symbols, |(_, text)| {
        (!text[0].is_ascii_alphanumeric(), !text[0].is_ascii_graphic())
    });
    let starts = [0, 1].map(|mode| Some(tdfa.starts[mode * Neighbor::ALL.len() + behind as usize]));
    // With each pair, whether the first reading has had a match that counts.
    let mut waiting = VecDeque::from([(starts, false, Vec::new())]);
    let mut seen = HashSet::new();
    while let Some((states, has_matched, input)) =
        waiting.pop_front().filter(|_| seen.len() < PAIRS)
    {
        let [wide, narrow] = states.map(|state| step(state, Class::END).1);
        if (has_matched || wide)
            && !narrow
            && (!grammar.utf8 || std::str::from_utf8(&input).is_ok())
        {
            return Some(input);
        }
        for (class, symbol) in &symbols {
            let [wide, narrow] = states.map(|state| step(state, *class));
            let has_matched = has_matched || wide.1;
            let is_open = (has_matched || wide.0.is_some()) && !narrow.1;
            if is_open && seen.insert((wide.0, narrow.0, has_matched)) {
                waiting.push_back(([wide.0, narrow.0], has_matched, [&input[..], symbol].concat()));
            }
        }
    }
    None
}

/// An input, for a message.
pub(super) fn show(input: &[u8]) -> String {
    shorten(&printable_bytes(input), 60)
}
