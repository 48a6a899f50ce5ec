//! Patterns of one priority that match the same input, in an enum that derives `Logos`.
//!
//! The automaton is built again with each such tie broken the other way. Where the two then accept
//! different rules, those rules tie, and the breadth-first way there is a shortest input.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use lexgen_tables::{Class, RuleId};

use super::{StateId, Tdfa, determinize};
use crate::alphabet::Alphabet;
use crate::budget::{Budget, Excess};
use crate::diagnostic::{Diagnostic, printable_bytes, shorten};
use crate::grammar::Grammar;
use crate::tnfa::Nfa;

/// A state of each automaton, and the visit and the symbol that led there.
struct Visit {
    states: [StateId; 2],
    from: Option<(usize, Class)>,
}

/// `tdfa` must still have all its accepts.
pub fn find_ties(
    tdfa: &Tdfa,
    grammar: &Grammar,
    nfa: &Nfa,
    alphabet: &Alphabet,
) -> Result<Vec<Diagnostic>, Excess> {
    let Some(priorities) = &grammar.priorities else { return Ok(Vec::new()) };
    let mut order = grammar.modes[0].rules.clone();
    crate::order::sort_by_key(&mut order, |rule| Reverse((priorities[rule.index()], rule.index())));
    let other = determinize(nfa, alphabet, &[order], &mut Budget::new(None))?;

    let mut seen = HashSet::new();
    let starts = tdfa.starts.iter().zip(&other.starts).map(|(&one, &other)| [one, other]);
    let mut visits: Vec<Visit> = starts
        .filter(|&states| seen.insert(states))
        .map(|states| Visit { states, from: None })
        .collect();
    let (mut ties, mut next) = (BTreeMap::new(), 0);
    while let Some(&Visit { states: [one, two], .. }) = visits.get(next) {
        let (one, two) = (&tdfa.states[one.index()], &other.states[two.index()]);
        let mut taken = Vec::new();
        for class in [Class::END].into_iter().chain(alphabet.real()) {
            let edges = (one.row[class.index()].0, two.row[class.index()].0);
            if taken.contains(&edges) {
                continue;
            }
            taken.push(edges);
            let (one, two) = (one.edge(class), two.edge(class));
            match (&one.accept, &two.accept) {
                (Some(first), Some(last)) if first.rule != last.rule => {
                    ties.entry((first.rule, last.rule)).or_insert((next, class));
                }
                _ => {}
            }
            let states = one.target.zip(two.target).map(<[StateId; 2]>::from);
            let states = states.filter(|&states| seen.insert(states));
            visits.extend(states.map(|states| Visit { states, from: Some((next, class)) }));
        }
        next += 1;
    }
    let describe = |(rules, last): ((RuleId, RuleId), (usize, Class))| {
        let mut steps: Vec<_> =
            std::iter::successors(Some(last), |&(visit, _)| visits[visit].from).collect();
        steps.retain(|&(_, class)| class != Class::END);
        let input: Vec<u8> =
            steps.iter().rev().flat_map(|&(_, class)| alphabet.example(class)).collect();
        tie(grammar, rules, priorities[rules.0.index()], &input)
    };
    Ok(ties.into_iter().map(describe).collect())
}

fn tie(
    grammar: &Grammar,
    (first, last): (RuleId, RuleId),
    priority: usize,
    input: &[u8],
) -> Diagnostic {
    let (first, last) = (&grammar.rules[first.index()], &grammar.rules[last.index()]);
    Diagnostic::new(
        last.site,
        format!("`{}` and `{}` tie at priority {priority}", first.excerpt(), last.excerpt()),
    )
    .note(format!("both match `{}`", shorten(&printable_bytes(input), 60)))
    .help(format!("give the one that should win `priority = {}`", priority.saturating_add(1)))
}
