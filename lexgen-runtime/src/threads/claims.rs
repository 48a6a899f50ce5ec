//! Choosing among accepts, some of which have a negative context.
//!
//! An accept of `r / !s` is pending until the automaton for `s`, its guard, either dies, so that it
//! stands, or matches, so that it is void. A later end outranks an earlier one, and at one end the
//! earlier rule wins. An accept that stands removes all that it outranks, so whatever is still
//! pending outranks the best accept so far.

use alloc::vec::Vec;

use super::{Node, NodeId, Path, Stepper, Tnfa};
use crate::format::{Class, RuleId};

/// A guard's node is sorted and compared too, so it counts as this many nodes of a closure.
const GUARD_NODE_WORK: usize = 4;

/// An accept that waits for its guard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pending {
    /// The rule that accepted.
    pub rule: RuleId,
    /// The guard's nodes, in order.
    pub guard: Vec<NodeId>,
}

/// Where an accept's tags are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// At the end of this path of the closure.
    Fresh(Path),
    /// With the pending accept at this index.
    Held(usize),
}

/// What one symbol does to the accepts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decision {
    /// The new best accept.
    pub winner: Option<(RuleId, Claim)>,
    /// Those that outrank it if they come to stand, the highest first.
    pub pending: Vec<(Pending, Claim)>,
}

impl Stepper {
    /// Decides on the last closure's accepts and on `pending`, when the next symbol is `class`.
    #[inline]
    pub fn decide(
        &mut self,
        tnfa: &Tnfa,
        pending: &[Pending],
        around: u64,
        class: Class,
    ) -> Decision {
        let mut decision = Decision::default();
        let fresh = self.accepts.len();
        for index in 0..fresh + pending.len() {
            let (rule, claim, guard) = if index < fresh {
                let path = self.accepts[index];
                (path.rule, Claim::Fresh(path), tnfa.rules[path.rule.index()].guard.as_slice())
            } else {
                let held = &pending[index - fresh];
                (held.rule, Claim::Held(index - fresh), held.guard.as_slice())
            };
            let Some(guard) = self.step_guard(tnfa, guard, around, class) else { continue };
            if guard.is_empty() {
                decision.winner = Some((rule, claim));
                break;
            }
            // If a higher claim stands whenever this one does, this one can never win.
            self.work += decision.pending.len();
            let is_within = |higher: &Pending| higher.guard.iter().all(|node| guard.contains(node));
            if !decision.pending.iter().any(|(higher, _)| is_within(higher)) {
                decision.pending.push((Pending { rule, guard }, claim));
            }
        }
        decision
    }

    /// The guard after `class`, or nothing if it has matched.
    #[inline]
    fn step_guard(
        &mut self,
        tnfa: &Tnfa,
        guard: &[NodeId],
        around: u64,
        class: Class,
    ) -> Option<Vec<NodeId>> {
        if guard.is_empty() {
            return Some(Vec::new());
        }
        let mut after = self.read(tnfa, guard, around, class)?;
        after.sort_unstable();
        after.dedup();
        // A match that needs no more than this symbol voids the accept at once.
        self.read(tnfa, &after, 0, Class::END)?;
        Some(after)
    }

    #[inline]
    fn read(
        &mut self,
        tnfa: &Tnfa,
        from: &[NodeId],
        around: u64,
        class: Class,
    ) -> Option<Vec<NodeId>> {
        self.begin(tnfa);
        let (mut waiting, mut after) = (from.to_vec(), Vec::new());
        while let Some(node) = waiting.pop() {
            self.work += GUARD_NODE_WORK;
            if core::mem::replace(&mut self.visited[node.index()], self.generation)
                == self.generation
            {
                continue;
            }
            match tnfa.nodes[node.index()] {
                Node::Accept => return None,
                Node::Symbol { set, next } => {
                    after.extend(tnfa.contains(set, class).then_some(next))
                }
                Node::Split { first, second } => waiting.extend([first, second]),
                Node::Look { allowed, next } => {
                    waiting.extend((allowed & around != 0).then_some(next))
                }
                Node::Tag { next, .. }
                | Node::Open { next }
                | Node::Close { next }
                | Node::Yield { next }
                | Node::Empty { next } => waiting.push(next),
            }
        }
        Some(after)
    }
}
