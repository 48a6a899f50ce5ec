//! Keeps one approximate search after another linear.
//!
//! A thread's *slack* is the cost that it could still take on and yet beat the best match. A thread
//! that outlives a search's last improvement has found no way to the end within its slack, and nor can a
//! later one on the same node with the same edits and no more slack. That is recorded at evenly spaced
//! *posts*. Slack has few values, so each node is left in vain only a few times at each post.

use std::collections::{BTreeMap, HashMap};

use lexgen_runtime::threads::{NodeId, Oracle};

use super::found::Found;

const SPACING: usize = 32;

/// A node, and a number of edits.
type Key = (NodeId, u32);

/// What earlier searches of one text have learnt.
#[derive(Debug, Default)]
pub struct InVain {
    /// By post: the most slack with which each thread is known to fail.
    known: BTreeMap<usize, HashMap<Key, u64>>,
    /// What the present search has passed since its last improvement.
    trail: Vec<(usize, Key, u64)>,
    /// What lookarounds have.
    pub(super) oracle: Oracle,
}

impl InVain {
    /// The `threads` have read the symbol from `start` to `end`. At a post this drops the hopeless ones.
    pub(super) fn pass(
        &mut self,
        start: usize,
        end: usize,
        best: &Found,
        threads: &mut Vec<(NodeId, Found)>,
    ) {
        let post = end / SPACING;
        if start / SPACING == post {
            return;
        }
        let known = self.known.get(&post);
        threads.retain(|(node, found)| {
            // Of equal costs the earlier start wins, and then the later end.
            let slack =
                best.cost.checked_sub(found.cost + u64::from(found.span.start > best.span.start));
            let key = (*node, found.edits);
            let slack = slack.filter(|slack| known.and_then(|known| known.get(&key)) < Some(slack));
            self.trail.extend(slack.map(|slack| (post, key, slack)));
            slack.is_some()
        });
    }

    /// The threads so far have not been in vain.
    pub(super) fn note_improvement(&mut self) {
        self.trail.clear();
    }

    /// A search has ended, and the next starts at `next`.
    pub(super) fn record(&mut self, next: usize) {
        for (post, key, slack) in self.trail.drain(..) {
            let known = self.known.entry(post).or_default().entry(key).or_default();
            *known = slack.max(*known);
        }
        while let Some(passed) = self.known.first_entry().filter(|it| *it.key() < next / SPACING) {
            passed.remove();
        }
    }
}
