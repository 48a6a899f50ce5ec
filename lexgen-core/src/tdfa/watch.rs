//! Look-behinds in the subset construction.
//!
//! Each is started at every position, and its threads, the *watchers*, are part of the state. It holds where one of
//! them has matched. A state only keeps the watchers of the look-behinds that its threads can still get to.

use std::collections::{HashMap, HashSet};

use lexgen_tables::Class;
use lexgen_threads::{Node, NodeId, SetId};

use super::cost;
use crate::tnfa::{LookaroundId, Nfa, asked, reach, successors};

/// Follows the watchers at one position.
pub(super) struct Watch<'a> {
    nfa: &'a Nfa,
    /// By node: the look-behinds that can be asked from there on, in order. Empty if there are none at all.
    needs: Vec<Vec<LookaroundId>>,
    /// In order.
    watchers: Vec<NodeId>,
    around: u64,
    closures: HashMap<LookaroundId, Closure>,
    pub(super) work: usize,
}

/// Where the ε-edges lead from the watchers of one look-behind.
#[derive(Default)]
pub(super) struct Closure {
    holds: bool,
    readers: Vec<(SetId, NodeId)>,
}

impl<'a> Watch<'a> {
    /// It stops once its work passes `allowance`.
    pub(super) fn new(nfa: &'a Nfa, allowance: usize) -> Self {
        let (mut needs, mut work) = (Vec::new(), 0);
        for rule in nfa.rules.iter().filter(|rule| !rule.lookarounds.is_empty()) {
            let (base, nodes) =
                (rule.nodes.start, &nfa.tnfa.nodes[rule.nodes.start..rule.lookarounds.end]);
            let (mut sources, mut starts) = (vec![Vec::new(); nodes.len()], Vec::new());
            for (index, &node) in nodes.iter().enumerate() {
                successors(node)
                    .chain(asked(node))
                    .for_each(|next| sources[next.index() - base].push(index));
                starts.extend(asked(node).filter(|_| matches!(node, Node::Behind { .. })));
            }
            starts.sort_unstable();
            starts.dedup();
            for start in starts {
                work += nodes.len();
                if work > allowance {
                    break;
                }
                needs.resize(nfa.tnfa.nodes.len(), Vec::new());
                let leads_there = reach(vec![start.index() - base], &sources, |_| true);
                for index in (0..nodes.len()).filter(|&index| leads_there[index]) {
                    needs[base + index].push(nfa.owner(start));
                }
            }
        }
        Self { nfa, needs, watchers: Vec::new(), around: 0, closures: HashMap::new(), work }
    }

    pub(super) fn is_idle(&self) -> bool {
        self.needs.is_empty()
    }

    pub(super) fn needs(&self, node: NodeId) -> &[LookaroundId] {
        self.needs.get(node.index()).map_or(&[], Vec::as_slice)
    }

    /// Moves to a position with these watchers and neighbors.
    pub(super) fn begin(&mut self, watchers: &[NodeId], around: u64) {
        if !self.is_idle() {
            (self.watchers, self.around, self.closures) =
                (watchers.to_vec(), around, HashMap::new());
        }
    }

    /// Whether the look-behind that starts at `start` has a match that ends here.
    pub(super) fn holds(&mut self, start: NodeId) -> bool {
        self.close(self.nfa.owner(start)).holds
    }

    /// The watchers of these look-behinds after a symbol of `class`, in order.
    pub(super) fn step(&mut self, behinds: &[LookaroundId], class: Class) -> Vec<NodeId> {
        let (tnfa, mut after) = (&self.nfa.tnfa, Vec::new());
        for &id in behinds {
            let readers = &self.close(id).readers;
            after.extend(readers.iter().filter(|it| tnfa.contains(it.0, class)).map(|it| it.1));
            self.work += cost::RUNNER + readers.len();
        }
        after.sort_unstable();
        after.dedup();
        after
    }

    fn close(&mut self, id: LookaroundId) -> &Closure {
        if !self.closures.contains_key(&id) {
            let (own, mut closure) = (&self.nfa.lookarounds[id.index()], Closure::default());
            let place = |node: usize| self.watchers.partition_point(|it| it.index() < node);
            let mut waiting =
                [&self.watchers[place(own.nodes.start)..place(own.nodes.end)], &[own.start]]
                    .concat();
            let mut seen = HashSet::new();
            while let Some(id) = waiting.pop() {
                self.work += cost::RUNNER;
                match self.nfa.tnfa.nodes[id.index()] {
                    _ if !seen.insert(id) => {}
                    Node::Accept => closure.holds = true,
                    Node::Symbol { set, next } => closure.readers.push((set, next)),
                    Node::Look { allowed, .. } if allowed & self.around == 0 => {}
                    Node::Behind { start, negated, .. } if self.holds(start) == negated => {}
                    node => waiting.extend(successors(node)),
                }
            }
            self.closures.insert(id, closure);
        }
        &self.closures[&id]
    }
}
