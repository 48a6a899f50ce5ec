//! `a - b`, `a & b` and `~a`, as plain TNFA nodes.
//!
//! The *filter* (`b`, or the `a` of `~a`) is determinized, since a difference needs its complement.
//! Each node of the left side is then paired with each state that the filter can be in there. The left
//! side stays as it was built, so its tags and its priorities carry over. Where the filter has an assertion or a
//! lookaround, the product has a branch for each way in which that can come out.

use std::collections::HashMap;

use lexgen_tables::{Class, Neighbor};
use lexgen_threads::Interner;
use lexgen_threads::{Node, NodeId, SetId};

use super::{asked, successors};
use crate::order;

lexgen_tables::indexes! {
    /// A set of the filter's nodes, before their ε-edges are followed.
    FilterState(u32);
}

/// Every pair of neighbors, as an assertion's truth table.
const ALWAYS: u64 = (1 << (Neighbor::ALL.len() * Neighbor::ALL.len())) - 1;
/// An assertion that never holds.
const DEAD: Node = Node::Look { allowed: 0, next: Fragment::EXIT };

/// Nodes that are numbered apart from the TNFA's.
pub(super) struct Fragment {
    pub(super) nodes: Vec<Node>,
    pub(super) start: NodeId,
}

impl Fragment {
    /// Where a match ends.
    pub(super) const EXIT: NodeId = NodeId(0);
}

/// What to make of the filter.
#[derive(Clone, Copy)]
pub(super) enum Operator<'a> {
    /// Keep the matches of this left side that the filter has too.
    Both(&'a Fragment),
    /// Keep those that it has not.
    Without(&'a Fragment),
    /// Stop at the filter's first match.
    Shortest,
}

/// The sets of classes that `Symbol` nodes read.
pub(super) trait Sets {
    fn classes(&self, set: SetId) -> &[Class];
    fn add(&mut self, classes: Vec<Class>) -> SetId;
}

/// What a filter's state does between some neighbors.
#[derive(Clone, PartialEq)]
struct Outlook {
    accepts: bool,
    /// The classes that it can read.
    /// In the order of the classes.
    moves: Vec<(Class, FilterState)>,
}

/// When an outlook holds: between which neighbors, and if which lookarounds do.
#[derive(Clone)]
struct Condition {
    allowed: u64,
    tests: Vec<Node>,
}

/// Builds one product.
struct Pairing<'a, S> {
    operator: Operator<'a>,
    filter: &'a Fragment,
    sets: &'a mut S,
    states: Interner,
    outlooks: HashMap<FilterState, Vec<(Condition, Outlook)>>,
    pairs: HashMap<(NodeId, FilterState), NodeId>,
    waiting: Vec<(NodeId, FilterState)>,
    nodes: Vec<Node>,
    /// Since the last pair, and the most that is left for that.
    work: usize,
    allowance: usize,
}

/// Takes its work off `allowance`, and gives nothing if that runs out.
pub(super) fn combine(
    operator: Operator<'_>,
    filter: &Fragment,
    sets: &mut impl Sets,
    allowance: &mut usize,
) -> Option<Fragment> {
    let (states, outlooks, pairs, waiting) = Default::default();
    let nodes = vec![Node::Accept];
    let mut pairing = Pairing {
        operator,
        filter,
        sets,
        states,
        outlooks,
        pairs,
        waiting,
        nodes,
        work: 0,
        allowance: *allowance,
    };
    // The start is written twice, which keeps it apart from every later state. A loop around the whole
    // may enter it while another thread is still inside, and must not take that thread's nodes as seen.
    let first = pairing.state(&[filter.start.0; 2]);
    let start = pairing.pair(pairing.left().map_or(Fragment::EXIT, |left| left.start), first);
    while let Some((node, state)) = pairing.waiting.pop() {
        let place = pairing.pairs[&(node, state)].index();
        pairing.nodes[place] = pairing.expand(node, state);
        *allowance = allowance.checked_sub(1 + std::mem::take(&mut pairing.work))?;
        pairing.allowance = *allowance;
    }
    Some(trimmed(pairing.nodes, start))
}

impl<'a, S: Sets> Pairing<'a, S> {
    fn left(&self) -> Option<&'a Fragment> {
        match self.operator {
            Operator::Both(left) | Operator::Without(left) => Some(left),
            Operator::Shortest => None,
        }
    }

    fn state(&mut self, nodes: &[u32]) -> FilterState {
        self.work += nodes.len();
        FilterState::new(self.states.intern(nodes).0)
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    fn pair(&mut self, node: NodeId, state: FilterState) -> NodeId {
        *self.pairs.entry((node, state)).or_insert_with(|| {
            self.waiting.push((node, state));
            self.nodes.push(DEAD);
            NodeId::new(self.nodes.len() - 1)
        })
    }

    /// The node that stands for this pair.
    fn expand(&mut self, id: NodeId, state: FilterState) -> Node {
        let node = self.left().map(|left| left.nodes[id.index()]);
        if let Some(node) = node.filter(|it| !matches!(it, Node::Symbol { .. } | Node::Accept)) {
            return redirected(node, |next| self.pair(next, state));
        }
        let mut branches = Vec::new();
        for (Condition { allowed, tests }, Outlook { accepts, moves }) in self.outlooks(state) {
            let is_negated = matches!(self.operator, Operator::Without(_));
            let branch = match node {
                Some(Node::Symbol { set, next }) => {
                    let (classes, none) = (self.sets.classes(set).to_vec(), self.state(&[]));
                    let target = |class| {
                        moves
                            .binary_search_by_key(&class, |it| it.0)
                            .ok()
                            .map(|index| moves[index].1)
                            .or(is_negated.then_some(none))
                    };
                    self.read(classes.into_iter().filter_map(|it| Some((it, target(it)?))), next)
                }
                _ if accepts != is_negated => Fragment::EXIT,
                None => self.read(moves.into_iter(), id),
                Some(_) => continue,
            };
            let branch =
                tests.into_iter().fold(branch, |next, test| self.push(redirected(test, |_| next)));
            branches.push(match allowed {
                ALWAYS => branch,
                _ => self.push(Node::Look { allowed, next: branch }),
            });
        }
        Node::Empty { next: self.choice(branches) }
    }

    /// Reads each of these classes, and goes to `next` with its state.
    fn read(&mut self, moves: impl Iterator<Item = (Class, FilterState)>, next: NodeId) -> NodeId {
        let mut by_target = Vec::new();
        for (class, target) in moves {
            by_target.push((target, class));
            self.work += 1;
        }
        let mut branches = Vec::new();
        for (target, classes) in order::grouped(by_target) {
            let symbol =
                Node::Symbol { set: self.sets.add(classes), next: self.pair(next, target) };
            branches.push(self.push(symbol));
        }
        self.choice(branches)
    }

    /// At most one of the `branches` can be taken, so their order means nothing.
    fn choice(&mut self, branches: Vec<NodeId>) -> NodeId {
        let either =
            branches.into_iter().reduce(|first, second| self.push(Node::Split { first, second }));
        either.unwrap_or_else(|| self.push(DEAD))
    }

    fn outlooks(&mut self, state: FilterState) -> Vec<(Condition, Outlook)> {
        if let Some(known) = self.outlooks.get(&state) {
            return known.clone();
        }
        let (mut all, mut cases) = (Vec::new(), vec![Vec::new()]);
        while let Some(tests) = cases.pop().filter(|_| self.work <= self.allowance) {
            match self.outlooks_if(state, &tests) {
                Ok(found) => all.extend(
                    found
                        .into_iter()
                        .map(|(allowed, it)| (Condition { allowed, tests: tests.clone() }, it)),
                ),
                Err(test) => {
                    cases.extend([test, opposite(test)].map(|it| [&tests[..], &[it]].concat()))
                }
            }
            self.work += tests.len();
        }
        self.outlooks.entry(state).or_insert(all).clone()
    }

    /// Each with its neighbors, where the lookarounds in `tests` hold. Or else another one that matters.
    fn outlooks_if(
        &mut self,
        state: FilterState,
        tests: &[Node],
    ) -> Result<Vec<(u64, Outlook)>, Node> {
        let (mut outlooks, mut left) = (Vec::<(u64, Outlook)>::new(), ALWAYS);
        while left != 0 {
            let (alike, outlook) = self.outlook(state, 1 << left.trailing_zeros(), tests)?;
            match outlooks.iter_mut().find(|(_, other)| *other == outlook) {
                Some((allowed, _)) => *allowed |= alike,
                None => outlooks.push((alike, outlook)),
            }
            left &= !alike;
        }
        Ok(outlooks)
    }

    /// Also gives all the neighbors for which the assertions on the way come out as for `around`.
    fn outlook(
        &mut self,
        state: FilterState,
        around: u64,
        tests: &[Node],
    ) -> Result<(u64, Outlook), Node> {
        let mut waiting: Vec<NodeId> =
            self.states.key(state.index()).iter().copied().map(NodeId).collect();
        let (mut seen, mut alike, mut accepts) = (std::collections::HashSet::new(), ALWAYS, false);
        let mut targets = Vec::new();
        while let Some(id) = waiting.pop() {
            self.work += 1;
            match self.filter.nodes[id.index()] {
                _ if !seen.insert(id) => {}
                Node::Accept => accepts = true,
                Node::Symbol { set, next } => {
                    self.sets.classes(set).iter().for_each(|&class| targets.push((class, next.0)));
                }
                Node::Look { allowed, .. } if allowed & around == 0 => alike &= !allowed,
                Node::Look { allowed, next } => {
                    alike &= allowed;
                    waiting.push(next);
                }
                node if asked(node).is_some() => match redirected(node, |_| Fragment::EXIT) {
                    test if tests.contains(&test) => waiting.extend(successors(node)),
                    test if tests.contains(&opposite(test)) => {}
                    test => return Err(test),
                },
                node => waiting.extend(successors(node)),
            }
        }
        let moves = order::grouped(targets).into_iter().map(|(class, mut nodes)| {
            nodes.sort_unstable();
            nodes.dedup();
            (class, self.state(&nodes))
        });
        Ok((alike, Outlook { accepts, moves: moves.collect() }))
    }
}

fn opposite(mut test: Node) -> Node {
    if let Node::Ahead { negated, .. } | Node::Behind { negated, .. } = &mut test {
        *negated = !*negated;
    }
    test
}

/// The same node, with `change` applied to where it leads.
pub(super) fn redirected(mut node: Node, mut change: impl FnMut(NodeId) -> NodeId) -> Node {
    match &mut node {
        Node::Split { first, second } => (*first, *second) = (change(*first), change(*second)),
        Node::Symbol { next, .. }
        | Node::Look { next, .. }
        | Node::Ahead { next, .. }
        | Node::Behind { next, .. }
        | Node::Tag { next, .. }
        | Node::Open { next }
        | Node::Close { next }
        | Node::Yield { next }
        | Node::Empty { next } => *next = change(*next),
        Node::Accept => {}
    }
    node
}

/// Without the nodes that lead to no match. If that is all of them, it has only its exit and [`DEAD`].
fn trimmed(nodes: Vec<Node>, start: NodeId) -> Fragment {
    let mut sources = vec![Vec::new(); nodes.len()];
    for (index, &node) in
        nodes.iter().enumerate().filter(|(_, node)| !matches!(node, Node::Look { allowed: 0, .. }))
    {
        successors(node).for_each(|next| sources[next.index()].push(index));
    }
    let is_useful = super::reach(vec![Fragment::EXIT.index()], &sources, |_| true);
    if !is_useful[start.index()] {
        return Fragment { nodes: vec![Node::Accept, DEAD], start: NodeId(1) };
    }
    let kept: Vec<usize> = (0..nodes.len()).filter(|&index| is_useful[index]).collect();
    let renumber = |id: NodeId| NodeId::new(kept.partition_point(|&other| other < id.index()));
    let mended = kept.iter().map(|&index| match nodes[index] {
        Node::Split { first, second } if !is_useful[first.index()] => Node::Empty { next: second },
        Node::Split { first, second } if !is_useful[second.index()] => Node::Empty { next: first },
        node => node,
    });
    Fragment {
        nodes: mended.map(|node| redirected(node, renumber)).collect(),
        start: renumber(start),
    }
}

impl Fragment {
    /// Whether [`combine`] has found it to have no match.
    pub(super) fn is_dead(&self) -> bool {
        self.nodes[self.start.index()] == DEAD
    }
}
