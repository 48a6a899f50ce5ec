//! The nodes of lookarounds, and of the *final* choices, which are made of them.
//!
//! A choice in an atomic group, or of a lazy repeat, takes its second way only if no match starts with the first. So
//! that way gets a negative lookahead for all from the first way to the end of some *stretch*: the group, the
//! definition or the rule. One copy of the stretch serves all its choices, each of which enters it elsewhere.
//!
//! While a rule is built, its lookarounds' nodes are numbered apart, so that products can leave them alone.

use std::collections::HashMap;
use std::ops::Range;

use lexgen_threads::{Node, NodeId};

use super::build::{Builder, Scope};
use super::product::{Fragment, redirected};
use super::{Lookaround, asked};
use crate::diagnostic::Spot;
use crate::grammar::Pattern;

/// A stretch that is being built, by how many are around it.
#[derive(Clone, Copy)]
pub(super) struct Stretch(pub(super) u32);

impl Stretch {
    /// More than can be open, and less than any node's distance from the last number.
    const LIMIT: u32 = 1 << 16;

    /// Stands for the start of a lookahead until the stretch is whole.
    fn mark(self) -> NodeId {
        NodeId(u32::MAX - self.0)
    }
}

/// The lookarounds of the rule that is being built.
#[derive(Default)]
pub(super) struct Bodies {
    pub(super) nodes: Vec<Node>,
    list: Vec<Lookaround>,
    /// A repeat builds its body many times.
    starts: HashMap<*const Pattern, NodeId>,
}

impl Bodies {
    /// Gives its start.
    fn add(
        &mut self,
        fragment: &Fragment,
        spot: Option<Spot>,
        length: Option<usize>,
        scope: Scope<'_>,
    ) -> NodeId {
        let reach_of = |start: NodeId| {
            self.list[self.list.partition_point(|it| it.nodes.end <= start.index())].reach
        };
        let inner = fragment.nodes.iter().filter_map(|&node| reach_of(asked(node)?)).max();
        let (base, reach) = (self.nodes.len(), length.map(|length| length + inner.unwrap_or(0)));
        let moved = |id: NodeId| NodeId::new(base + id.index());
        self.nodes.extend(fragment.nodes.iter().map(|&node| redirected(node, moved)));
        let start = moved(fragment.start);
        self.list.push(Lookaround {
            nodes: base..self.nodes.len(),
            start,
            spot,
            rule: scope.id,
            reach,
        });
        start
    }
}

impl Builder<'_> {
    /// Goes on to `next` if `body` matches ahead, or `behind`.
    pub(super) fn lookaround(
        &mut self,
        body: &Pattern,
        (behind, negated): (bool, bool),
        spot: Option<&Spot>,
        next: NodeId,
        scope: Scope<'_>,
    ) -> NodeId {
        let length = behind.then(|| body.longest(&self.grammar.sets, !self.alphabet.characters));
        let start =
            self.bodies.starts.get(&std::ptr::from_ref(body)).copied().unwrap_or_else(|| {
                let inside =
                    Scope { minds_laziness: scope.minds_laziness && !behind, ..scope.for_filter() };
                let fragment = self.apart(body, inside);
                let start = self.bodies.add(&fragment, spot.cloned(), length, scope);
                self.bodies.starts.insert(body, start);
                start
            });
        self.add(match length {
            Some(length) => Node::Behind { start, length: length as u16, negated, next },
            None => Node::Ahead { start, negated, next },
        })
    }

    /// The node for a choice.
    pub(super) fn split(&mut self, first: NodeId, next: NodeId, scope: Scope<'_>) -> Node {
        let ask = |stretch: Stretch| {
            self.push(Node::Ahead { start: stretch.mark(), negated: true, next })
        };
        Node::Split { first, second: scope.choices.map_or(next, ask) }
    }

    /// An atomic group, or else a [`Pattern::Part`].
    pub(super) fn stretch(
        &mut self,
        body: &Pattern,
        is_atomic: bool,
        next: NodeId,
        outer: Scope<'_>,
    ) -> NodeId {
        let (stretch, end) =
            (Stretch(outer.stretch.map_or(1, |it| it.0 + 1)), self.push(Node::Empty { next }));
        let mut scope = Scope { stretch: Some(stretch), ..outer };
        if is_atomic {
            (scope.choices, scope.lazy, scope.posix) = (scope.stretch, scope.stretch, false);
        }
        let start = self.pattern(body, end, scope);
        self.finish(stretch, end, scope);
        start
    }

    /// Gives the choices of `stretch` their lookaheads. It has all nodes from its `end` on.
    pub(super) fn finish(&mut self, stretch: Stretch, end: NodeId, scope: Scope<'_>) {
        if self.is_full() {
            return;
        }
        let (nodes, base) = (&mut self.tnfa.nodes, self.bodies.nodes.len());
        let is_waiting =
            |node: Node| asked(node).is_some_and(|start| start.0 > u32::MAX - Stretch::LIMIT);
        // Whether there is a match depends on no tag and on no priority.
        let (mut copies, mut copy) = (HashMap::from([(end, Fragment::EXIT)]), vec![Node::Accept]);
        let mut copy_of = |mut id: NodeId, copy: &mut Vec<Node>| {
            while let Node::Ahead { next, .. }
            | Node::Tag { next, .. }
            | Node::Open { next }
            | Node::Close { next } = nodes[id.index()]
            {
                if matches!(nodes[id.index()], Node::Ahead { .. }) && !is_waiting(nodes[id.index()])
                {
                    break;
                }
                id = next;
            }
            *copies.entry(id).or_insert_with(|| {
                copy.push(nodes[id.index()]);
                NodeId::new(copy.len() - 1)
            })
        };
        let mut starts = HashMap::new();
        for &node in &nodes[end.index()..] {
            match node {
                Node::Split { first, second }
                    if asked(nodes[second.index()]) == Some(stretch.mark()) =>
                {
                    starts.insert(second, copy_of(first, &mut copy));
                }
                _ => {}
            }
        }
        let mut index = 1;
        while let Some(&node) = copy.get(index) {
            copy[index] = redirected(node, |next| copy_of(next, &mut copy));
            index += 1;
        }
        for (index, node) in nodes.iter_mut().enumerate().skip(end.index()) {
            let Node::Ahead { start, next, .. } = *node else { continue };
            *node = match starts.get(&NodeId::new(index)) {
                _ if start != stretch.mark() => continue,
                Some(start) => {
                    Node::Ahead { start: NodeId::new(base + start.index()), negated: true, next }
                }
                // A product has taken the first way out.
                None => Node::Empty { next },
            };
        }
        if !starts.is_empty() {
            self.bodies.add(&Fragment { nodes: copy, start: Fragment::EXIT }, None, None, scope);
        }
    }

    /// Puts the lookarounds' nodes after those of their rule, which start at `first`.
    pub(super) fn append_bodies(&mut self, first: usize) -> Range<usize> {
        let (Bodies { nodes, list, .. }, base) =
            (std::mem::take(&mut self.bodies), self.tnfa.nodes.len());
        let moved = |id: NodeId| NodeId(id.0.wrapping_add(base as u32));
        self.tnfa.nodes.extend(nodes.into_iter().map(|node| redirected(node, moved)));
        for node in self.tnfa.nodes[first..].iter_mut().filter(|_| !list.is_empty()) {
            if let Node::Ahead { start, .. } | Node::Behind { start, .. } = node {
                *start = moved(*start);
            }
        }
        self.lookarounds.extend(list.into_iter().map(|it| Lookaround {
            nodes: base + it.nodes.start..base + it.nodes.end,
            start: moved(it.start),
            ..it
        }));
        base..self.tnfa.nodes.len()
    }
}
