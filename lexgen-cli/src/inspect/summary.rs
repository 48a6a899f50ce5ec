//! What makes a lexer large or slow.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use lexgen_core::Compiled;
use lexgen_core::grammar::RuleId;
use lexgen_core::tdfa::StateId;

use super::lookahead::longest_lookahead;
use crate::graph::Graph;

pub struct Summary {
    pub states_before: Option<usize>,
    pub states: usize,
    pub classes: usize,
    pub registers: usize,
    pub bytes: usize,
    pub has_fast_scanner: bool,
    /// Rules after whose token the scanner may read more than one symbol, and then come back.
    pub step_back: BTreeSet<RuleId>,
    /// Those of them for which the fast scanner then hands over to the exact one.
    pub slow: BTreeSet<RuleId>,
    /// In symbols after a token's end. `None` if there is no bound, or none is known.
    pub lookahead: Option<usize>,
    /// The rules with the most states, each with their number.
    pub largest: Vec<(RuleId, usize)>,
}

impl Summary {
    pub fn new(compiled: &Compiled, graph: Option<&Graph>) -> Self {
        let automaton = compiled.automaton();
        let tables = compiled.tables(&automaton);
        let (mut step_back, mut slow) = (BTreeSet::new(), BTreeSet::new());
        if let Some(machine) = &compiled.machine {
            // The fast scanner never enters the states after a transition that ends the token.
            let (mut is_fast, mut waiting) =
                (vec![false; machine.states.len()], machine.starts.clone());
            while let Some(state) = waiting.pop() {
                if !std::mem::replace(&mut is_fast[state.index()], true) {
                    let onward = machine.states[state.index()].transitions.iter();
                    waiting.extend(
                        onward
                            .filter(|it| !machine.actions[it.action.index()].ends_token)
                            .filter_map(|it| it.target),
                    );
                }
            }
            for (state, is_fast) in machine.states.iter().zip(is_fast) {
                for transition in &state.transitions {
                    let action = &machine.actions[transition.action.index()];
                    step_back.extend(
                        action
                            .accepts
                            .filter(|_| transition.target.is_some() || !action.ends_token),
                    );
                    slow.extend(action.accepts.filter(|_| is_fast && !action.ends_token));
                }
            }
        }
        Self {
            states_before: compiled.machine.as_ref().map(|machine| machine.states_before),
            states: tables.states(),
            classes: tables.classes(),
            registers: tables.registers(),
            bytes: tables.bytes(),
            has_fast_scanner: !automaton.fused.steps.0.is_empty(),
            step_back,
            slow,
            lookahead: graph.and_then(longest_lookahead),
            largest: graph.map_or_else(Vec::new, largest),
        }
    }

    /// A label and a value for each line.
    pub fn lines(&self, compiled: &Compiled) -> Vec<(&'static str, String)> {
        let symbol = if compiled.alphabet.characters { "character" } else { "byte" };
        let list = |rules: &BTreeSet<RuleId>| match rules.len() {
            0 => "no rule".into(),
            count => {
                let shown = rules.iter().take(8).map(|rule| {
                    format!("rule {}: {}", rule.0, compiled.grammar.rules[rule.index()].excerpt())
                });
                shown
                    .chain((count > 8).then(|| format!("and {} more", count - 8)))
                    .collect::<Vec<_>>()
                    .join("\n")
            }
        };
        let states = match self.states_before {
            Some(before) => format!("{} ({before} before minimization)", self.states),
            None => format!("{} TNFA nodes, simulated", self.states),
        };
        let mut lines = vec![
            ("states", states),
            ("classes", format!("{} of {symbol}s", self.classes)),
            ("registers", self.registers.to_string()),
            ("bytes", self.bytes.to_string()),
        ];
        if self.states_before.is_some() {
            let largest = self.largest.iter().map(|(rule, states)| {
                format!(
                    "{states} for rule {}: {}",
                    rule.0,
                    compiled.grammar.rules[rule.index()].excerpt()
                )
            });
            let bounded = |count| {
                format!(
                    "bounded: at most {count} {symbol}{} after a token",
                    if count == 1 { "" } else { "s" }
                )
            };
            lines.extend([
                ("most states", largest.collect::<Vec<_>>().join("\n")),
                ("steps back to", list(&self.step_back)),
                (
                    "leaves the fast path",
                    if self.has_fast_scanner {
                        list(&self.slow)
                    } else {
                        "always: it is too large to have one".into()
                    },
                ),
                ("lookahead", self.lookahead.map_or("unbounded".into(), bounded)),
            ]);
        }
        lines
    }
}

/// Counts each state for the narrowest rule that it leads to, so that a keyword's states are the
/// keyword's and not the identifier's.
fn largest(graph: &Graph) -> Vec<(RuleId, usize)> {
    let (incoming, mut accepting) = (graph.incoming(), BTreeMap::<RuleId, Vec<StateId>>::new());
    graph.all().for_each(|(state, it)| {
        it.accepts.into_iter().for_each(|rule| accepting.entry(rule).or_default().push(state))
    });
    let mut owners: Vec<Option<(usize, RuleId)>> = vec![None; graph.states.len()];
    for (rule, mut waiting) in accepting {
        let mut states = HashSet::new();
        while let Some(state) = waiting.pop() {
            if states.insert(state) {
                waiting.extend(incoming[state.index()].iter().map(|&(source, _)| source));
            }
        }
        for owner in states.iter().map(|state| state.index()) {
            owners[owner] = owners[owner].into_iter().chain([(states.len(), rule)]).min();
        }
    }
    let mut counts = BTreeMap::<RuleId, usize>::new();
    owners.into_iter().flatten().for_each(|(_, rule)| *counts.entry(rule).or_default() += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    counts.into_iter().take(3).collect()
}
