//! From patterns to the prioritized tagged NFA, whose meaning is in [`lexgen_threads`].
//!
//! Before: patterns, and classes. After: each rule has nodes of its own, in which every path to the accept
//! is one way to match, and the order of the choices says which way wins. The nodes' type is shared with the runtime,
//! since `#[engine(nfa)]` runs them there. This module only builds them.

mod build;
mod lookarounds;
mod product;
mod repeats;
mod symbols;
mod tags;
mod tracking;

use std::ops::Range;

pub use build::{Form, build, build_unlimited};
use lexgen_tables::RuleId;
use lexgen_threads::{Node, NodeId, TagId, Tnfa};
pub use tags::{Anchor, Layout, Place, Position};
pub use tracking::tracked_tags;

use crate::diagnostic::{Site, Spot};

lexgen_tables::indexes! {
    /// One of an [`Nfa`]'s lookarounds.
    LookaroundId(u32);
}

/// The TNFA, and what the compiler knows about each rule's part of it.
#[derive(Clone, Debug)]
pub struct Nfa {
    pub tnfa: Tnfa,
    /// By rule, and then for each that is [built twice](crate::grammar::Rule::is_built_twice).
    pub rules: Vec<RuleNodes>,
    /// In the order of their nodes.
    pub lookarounds: Vec<Lookaround>,
    /// See [`Automaton::closers`](lexgen_tables::Automaton::closers).
    pub closers: Option<Box<Nfa>>,
}

/// The nodes that [`Node::Ahead`] or [`Node::Behind`] starts. No edge leads into them or out of them.
#[derive(Clone, Debug)]
pub struct Lookaround {
    pub nodes: Range<usize>,
    /// One that stands for lazy repeats or an atomic group has other starts too, and no spot.
    pub start: NodeId,
    pub spot: Option<Spot>,
    pub rule: RuleId,
    /// For a look-behind: how many symbols back it can read, with those inside it.
    pub reach: Option<usize>,
}

/// What only the compiler needs to know about a rule.
#[derive(Clone, Debug)]
pub struct RuleNodes {
    /// Rules share no nodes. Those before `first_of_head` are the context's.
    pub nodes: Range<usize>,
    pub first_of_head: usize,
    /// The nodes of its lookarounds, which come right after its own.
    pub lookarounds: Range<usize>,
    /// Where the pattern after `/ !` starts.
    pub guard: Option<NodeId>,
    pub layout: Layout,
    /// Whether the order of its threads can matter. Where not, sorting them saves many states.
    pub ordered: bool,
    pub has_context: bool,
    /// The first `-` or `&` in it that leaves nothing.
    pub dead_product: Option<Site>,
}

impl Nfa {
    /// The lookaround that has this node.
    pub fn owner(&self, node: NodeId) -> LookaroundId {
        LookaroundId::new(self.lookarounds.partition_point(|it| it.nodes.end <= node.index()))
    }

    /// How many symbols before a position its look-behinds depend on. One more than they read tells their assertions.
    pub fn reach(&self) -> usize {
        self.lookarounds.iter().filter_map(|it| it.reach).max().map_or(0, |reach| reach + 1)
    }

    /// The most tags that a rule has, [`TagId::END`] included.
    pub fn most_tags(&self) -> usize {
        self.tnfa
            .rules
            .iter()
            .map(|rule| usize::from(rule.tags))
            .max()
            .unwrap_or(TagId::END.index() + 1)
    }
}

/// Where `node` can lead, the highest priority first.
pub fn successors(node: Node) -> impl Iterator<Item = NodeId> {
    let (first, second) = match node {
        Node::Split { first, second } => (Some(first), Some(second)),
        Node::Symbol { next, .. }
        | Node::Look { next, .. }
        | Node::Ahead { next, .. }
        | Node::Behind { next, .. }
        | Node::Tag { next, .. }
        | Node::Open { next }
        | Node::Close { next }
        | Node::Yield { next }
        | Node::Empty { next } => (Some(next), None),
        Node::Accept => (None, None),
    };
    first.into_iter().chain(second)
}

/// Where the lookaround starts, if `node` is one.
pub fn asked(node: Node) -> Option<NodeId> {
    match node {
        Node::Ahead { start, .. } | Node::Behind { start, .. } => Some(start),
        _ => None,
    }
}

/// By node: whether `edges` lead there from one that is `waiting`, through those that it `enters`.
pub(crate) fn reach(
    mut waiting: Vec<usize>,
    edges: &[Vec<usize>],
    enters: impl Fn(usize) -> bool,
) -> Vec<bool> {
    let mut seen = vec![false; edges.len()];
    while let Some(index) = waiting.pop() {
        if enters(index) && !std::mem::replace(&mut seen[index], true) {
            waiting.extend_from_slice(&edges[index]);
        }
    }
    seen
}
