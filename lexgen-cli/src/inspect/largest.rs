//! Which rules have the most states.

use std::collections::{BTreeMap, HashSet};

use lexgen_core::grammar::RuleId;
use lexgen_core::tdfa::StateId;

use crate::graph::Graph;

/// Counts each state for the narrowest rule that it leads to, so that a keyword's states are the
/// keyword's and not the identifier's.
pub fn largest(graph: &Graph) -> Vec<(RuleId, usize)> {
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
