//! Which rule, and which of its lookarounds, to name when determinization passes a limit.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use lexgen_tables::RuleId;
use lexgen_threads::{Debt, NodeId};

use super::config::Config;
use super::debts::Debts;
use crate::diagnostic::Spot;
use crate::order;
use crate::tnfa::{LookaroundId, Nfa};

/// The latest states are enough to tell, up to so many of them and of their threads.
const MOST_STATES: usize = 500;
const MOST_THREADS: usize = 50_000;

/// The rule or the lookaround that stands in the most different ways in these states, or else has the most threads.
pub(super) fn blame<'c>(
    nfa: &Nfa,
    debts: &Debts<'_>,
    configs: impl Iterator<Item = &'c Config>,
) -> (RuleId, Option<Spot>) {
    let (mut ways, mut scores) = (HashSet::new(), HashMap::<RuleId, (usize, usize)>::new());
    let (mut threads_seen, mut lookarounds) = (0, Vec::new());
    for config in configs.take(MOST_STATES) {
        for threads in config.threads.chunk_by(|one, other| one.rule == other.rule) {
            let score = scores.entry(threads[0].rule).or_default();
            score.0 +=
                usize::from(ways.insert(threads.iter().map(|it| it.node).collect::<Vec<_>>()));
            score.1 += threads.len();
        }
        let mut waiting: Vec<Debt> = config
            .threads
            .iter()
            .map(|it| it.owes)
            .chain(config.pending.iter().map(|it| it.owes))
            .collect();
        let (mut nodes, mut seen) = (config.watchers.to_vec(), HashSet::new());
        while let Some(debt) = waiting.pop() {
            for (node, owes) in seen.insert(debt).then(|| debts.runners(debt)).into_iter().flatten()
            {
                nodes.push(node);
                waiting.push(owes);
            }
        }
        let nodes = order::distinct(nodes);
        threads_seen += config.threads.len() + nodes.len();
        lookarounds.push(nodes);
        if threads_seen > MOST_THREADS {
            break;
        }
    }
    let worst = scores.into_iter().max_by_key(|&(rule, score)| (score, Reverse(rule)));
    let (rule, (ways, _)) = worst.unwrap_or((RuleId(0), (0, 0)));
    match most_varied(nfa, lookarounds.into_iter()).filter(|it| it.1 > ways) {
        Some((id, _)) => {
            (nfa.lookarounds[id.index()].rule, nfa.lookarounds[id.index()].spot.clone())
        }
        None => (nfa.tnfa.rules[rule.index()].rule, None),
    }
}

/// The lookaround whose nodes differ most among these ordered lists, and in how many ways they stand.
pub(super) fn most_varied(
    nfa: &Nfa,
    lists: impl Iterator<Item = Vec<NodeId>>,
) -> Option<(LookaroundId, usize)> {
    let mut ways = HashMap::<LookaroundId, HashSet<Vec<NodeId>>>::new();
    for nodes in lists {
        for own in nodes.chunk_by(|&one, &other| nfa.owner(one) == nfa.owner(other)) {
            ways.entry(nfa.owner(own[0])).or_default().insert(own.to_vec());
        }
    }
    ways.into_iter()
        .map(|(id, ways)| (id, ways.len()))
        .max_by_key(|&(id, ways)| (ways, Reverse(id)))
}
