//! From patterns to the prioritized tagged NFA, whose meaning is in [`lexgen_runtime::threads`].
//!
//! Before: patterns, and classes. After: each rule has nodes of its own, in which every path to the accept
//! is one way to match, and the order of the choices says which way wins. The nodes' type is the runtime's,
//! since `#[engine(nfa)]` runs them there. This module only builds them.

mod build;
mod product;
mod tags;
mod tracking;

use std::ops::Range;

pub use build::{Form, build, build_unlimited};
use lexgen_runtime::threads::{Node, NodeId, TagId, Tnfa};
pub use tags::{Anchor, Layout, Place, Position};
pub use tracking::tracked_tags;

use crate::diagnostic::Site;

/// The TNFA, and what the compiler knows about each rule's part of it.
#[derive(Clone, Debug)]
pub struct Nfa {
    pub tnfa: Tnfa,
    /// By rule, and then for each that is [built twice](crate::grammar::Rule::is_built_twice).
    pub rules: Vec<RuleNodes>,
}

/// What only the compiler needs to know about a rule.
#[derive(Clone, Debug)]
pub struct RuleNodes {
    /// Rules share no nodes. Those before `first_of_head` are the context's.
    pub nodes: Range<usize>,
    pub first_of_head: usize,
    pub layout: Layout,
    /// Whether the order of its threads can matter. Where not, sorting them saves many states.
    pub ordered: bool,
    pub has_looks: bool,
    pub has_context: bool,
    /// The first `-` or `&` in it that leaves nothing.
    pub dead_product: Option<Site>,
}

impl Nfa {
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
        | Node::Tag { next, .. }
        | Node::Open { next }
        | Node::Close { next }
        | Node::Yield { next }
        | Node::Empty { next } => (Some(next), None),
        Node::Accept => (None, None),
    };
    first.into_iter().chain(second)
}

/// By node: whether `edges` lead there from one that is `waiting`, through those that it `enters`.
fn reach(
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
