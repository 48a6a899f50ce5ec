//! Which rule to name when determinization passes a limit.

use std::collections::{HashMap, HashSet};

use lexgen_runtime::format::RuleId;

use super::config::Config;

/// The latest states are enough to tell, up to so many of them and of their threads.
const MOST_STATES: usize = 500;
const MOST_THREADS: usize = 50_000;

/// The rule that stands in the most different ways in these states, or else has the most threads.
pub(super) fn blame<'c>(configs: impl Iterator<Item = &'c Config>) -> RuleId {
    let (mut ways, mut scores) = (HashSet::new(), HashMap::<RuleId, (usize, usize)>::new());
    let mut threads_seen = 0;
    for config in configs.take(MOST_STATES) {
        for threads in config.threads.chunk_by(|one, other| one.rule == other.rule) {
            let score = scores.entry(threads[0].rule).or_default();
            score.0 +=
                usize::from(ways.insert(threads.iter().map(|it| it.node).collect::<Vec<_>>()));
            score.1 += threads.len();
        }
        for pending in &config.pending {
            scores.entry(pending.rule).or_default().0 +=
                usize::from(ways.insert(pending.guard.clone()));
        }
        threads_seen += config.threads.len();
        if threads_seen > MOST_THREADS {
            break;
        }
    }
    let worst = scores.into_iter().max_by_key(|&(rule, score)| (score, std::cmp::Reverse(rule)));
    worst.map_or(RuleId(0), |(rule, _)| rule)
}
