//! Following ε-edges in order of priority.
//!
//! Threads are searched depth first, in order, and the first to reach a node keeps it: any later
//! one has the same future and a lower priority. That alone gives the `regex` crate's captures.
//!
//! **Longest groups.** The head of `r / s`, and under `#[posix]` each subexpression, must be as long
//! as it can. So a thread that leaves such a group waits until every thread of the same instance of
//! the group has had its turn. Threads still inside then rank above it, and it ranks above those
//! that left earlier. The threads thus form a tree of group instances, kept flat as each thread's
//! depth and the depth that it shares with the thread before.
//!
//! **Debts.** A thread that owes a lookahead may yet turn out not to count. So it only keeps a node from a later
//! thread that owes at least as much, and its accept cuts nothing: that waits as a thread, in its place in the order.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Debt, Effect, Node, NodeId, SetId, TagId, Tnfa};
use lexgen_tables::RuleId;

/// One way in which a rule can have matched so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thread {
    /// Where it stands.
    pub node: NodeId,
    /// Whose it is.
    pub rule: RuleId,
    /// How many longest groups it is inside.
    pub depth: u16,
    /// How many of those instances the previous thread is inside too.
    pub shared: u16,
    /// Whether it has passed a [`Node::Yield`].
    pub yields: bool,
    /// What the input after the last symbol must be like.
    pub owes: Debt,
}

/// Decides the lookarounds at one position.
///
/// The oracle reads the input around it, and so has no debts. The compiler only knows the next symbol.
pub trait Judge {
    /// What a thread that `owes` this after the next symbol owes once it has passed `test`. Nothing if that fails.
    fn pass(&mut self, test: Node, owes: Debt) -> Option<Debt>;

    /// What is left of `debt` after the next symbol. Nothing if it fails.
    #[inline]
    fn carry(&mut self, debt: Debt) -> Option<Debt> {
        Some(debt)
    }

    /// Whether any input that meets `debt` meets `other` too.
    #[inline]
    fn implies(&mut self, debt: Debt, other: Debt) -> bool {
        debt == other
    }
}

/// How a closure got somewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Path {
    /// The index of the thread that it started from.
    pub origin: u32,
    /// That thread's rule.
    pub rule: RuleId,
    /// The last tag passed, as a place in the trail counted from 1.
    trail: u32,
    /// Whether it has passed a [`Node::Yield`].
    pub yields: bool,
    /// The fewest longest groups that it has been inside.
    pub least_depth: u16,
    /// What it owes after the next symbol.
    pub owes: Debt,
}

impl Path {
    /// Whether, as an accept that stands, it puts those that yield out of the running.
    #[inline]
    pub fn wins_tie(&self, tnfa: &Tnfa) -> bool {
        !self.yields && tnfa.rules[self.rule.index()].writes_return
    }
}

/// A thread that can read a symbol.
#[derive(Clone, Copy, Debug)]
pub struct Reached {
    /// The symbols that it can read.
    pub set: SetId,
    /// The thread after reading one.
    pub thread: Thread,
    /// How it got here.
    pub path: Path,
}

/// What a closure has put off.
#[derive(Clone, Copy, Debug)]
enum Task {
    Visit(NodeId, Path),
    LeaveGroup,
}

/// Computes closures, and holds the last one.
#[derive(Clone, Debug, Default)]
pub struct Stepper {
    /// The threads that can read on, the highest priority first.
    pub reached: Vec<Reached>,
    /// The accepts, the highest priority first.
    pub accepts: Vec<Path>,
    /// How many nodes have been visited in all.
    pub work: usize,
    /// A tree of the tags passed: each with its parent.
    trail: Vec<(u32, TagId, Effect)>,
    tasks: Vec<Task>,
    /// The paths that have left the open group instances, and where those of each instance start.
    exits: Vec<(NodeId, Path)>,
    groups: Vec<usize>,
    shared: usize,
    /// By node: the last closure in which a path without a debt got there.
    visited: Vec<u32>,
    generation: u32,
    /// The visits of paths with a debt.
    owing: BTreeMap<NodeId, Vec<Debt>>,
    /// Whether an accept has cut the other threads.
    is_cut: bool,
}

/// What one closure goes by.
struct Place<'a> {
    tnfa: &'a Tnfa,
    around: u64,
    judge: &'a mut dyn Judge,
}

impl Stepper {
    /// Follows ε-edges from `threads`, at a position with the neighbors `around`.
    #[inline]
    pub fn close(&mut self, tnfa: &Tnfa, threads: &[Thread], around: u64, judge: &mut dyn Judge) {
        if self.visited.len() != tnfa.nodes.len() || self.generation == u32::MAX {
            (self.visited, self.generation) = (alloc::vec![0; tnfa.nodes.len()], 0);
        }
        self.generation += 1;
        self.reached.clear();
        self.accepts.clear();
        self.trail.clear();
        if !self.owing.is_empty() {
            self.owing.clear();
        }
        self.is_cut = false;
        let (place, mut index) = (&mut Place { tnfa, around, judge }, 0);
        while index < threads.len() && !self.is_cut {
            let Thread { node, rule, depth, yields, owes, .. } = threads[index];
            if depth > 0 {
                self.groups.resize(depth.into(), self.exits.len());
            }
            let path =
                Path { origin: index as u32, rule, trail: 0, yields, least_depth: depth, owes };
            match tnfa.nodes[node.index()] {
                // Most threads stand before a symbol already.
                Node::Symbol { set, next } if owes.0 == 0 => {
                    if core::mem::replace(&mut self.visited[node.index()], self.generation)
                        != self.generation
                    {
                        self.work += 1;
                        self.reach(set, next, path);
                    }
                }
                _ if owes.0 == 0 => self.follow(place, node, path),
                _ => {
                    if let Some(owes) = place.judge.carry(owes) {
                        self.follow(place, node, Path { owes, ..path });
                    }
                }
            }
            index += 1;
            let shared = if index < threads.len() { threads[index].shared as usize } else { 0 };
            loop {
                match self.tasks.pop() {
                    Some(Task::Visit(node, path)) => self.follow(place, node, path),
                    None if self.groups.len() <= shared => break,
                    None | Some(Task::LeaveGroup) => self.leave_group(),
                }
            }
        }
        if self.accepts.len() > 1 {
            let wins_tie = |it: &Path| it.owes == Debt::NONE && it.wins_tie(tnfa);
            if let Some(last) = self.accepts.iter().rposition(wins_tie) {
                self.accepts[..=last].sort_by_key(|it| it.yields);
            }
        }
    }

    #[inline]
    fn leave_group(&mut self) {
        let first = self.groups.pop().unwrap_or(0);
        self.shared = self.shared.min(self.groups.len());
        while let Some((node, path)) =
            (self.exits.len() > first).then(|| self.exits.pop()).flatten()
        {
            self.tasks.push(Task::Visit(node, path));
        }
    }

    /// Notes a visit with a debt, and tells whether it adds anything to the earlier ones.
    #[inline]
    fn is_new(&mut self, node: NodeId, owes: Debt, judge: &mut dyn Judge) -> bool {
        let earlier = self.owing.entry(node).or_default();
        let is_new = !earlier.iter().any(|&other| judge.implies(owes, other));
        earlier.extend(is_new.then_some(owes));
        is_new
    }

    /// Follows first choices, and leaves the others as tasks.
    #[inline]
    fn follow(&mut self, place: &mut Place<'_>, mut node: NodeId, mut path: Path) {
        let nodes = place.tnfa.nodes.as_slice();
        while self.visited[node.index()] != self.generation {
            if path.owes.0 == 0 {
                self.visited[node.index()] = self.generation;
            } else if !self.is_new(node, path.owes, place.judge) {
                return;
            }
            self.work += 1;
            node = match nodes[node.index()] {
                Node::Symbol { set, next } => return self.reach(set, next, path),
                Node::Split { first, second } => {
                    self.tasks.push(Task::Visit(second, path));
                    first
                }
                Node::Look { allowed, .. } if allowed & place.around == 0 => return,
                Node::Look { next, .. } | Node::Empty { next } => next,
                test @ (Node::Ahead { next, .. } | Node::Behind { next, .. }) => {
                    let Some(owes) = place.judge.pass(test, path.owes) else { return };
                    path.owes = owes;
                    next
                }
                Node::Tag { tag, effect, next } => {
                    self.trail.push((path.trail, tag, effect));
                    path.trail = self.trail.len() as u32;
                    next
                }
                Node::Yield { next } => {
                    path.yields = true;
                    next
                }
                Node::Open { next } => {
                    self.groups.push(self.exits.len());
                    self.tasks.push(Task::LeaveGroup);
                    next
                }
                Node::Close { next } => {
                    path.least_depth = path.least_depth.min(self.groups.len() as u16 - 1);
                    return self.exits.push((next, path));
                }
                Node::Accept if !place.tnfa.rules[path.rule.index()].cuts => {
                    return self.accepts.push(path);
                }
                Node::Accept if path.owes != Debt::NONE => {
                    return self.reach(place.tnfa.any, node, path);
                }
                Node::Accept => {
                    self.accepts.push(path);
                    self.tasks.clear();
                    self.is_cut = true;
                    return;
                }
            };
        }
    }

    #[inline(always)]
    fn reach(&mut self, set: SetId, node: NodeId, path: Path) {
        let (depth, shared) = (self.groups.len() as u16, self.shared as u16);
        let Path { rule, yields, owes, .. } = path;
        let thread = Thread { node, rule, depth, shared, yields, owes };
        self.reached.push(Reached { set, thread, path });
        self.shared = depth as usize;
    }

    /// The tags passed on `path`, in order.
    #[inline]
    pub fn effects(&self, path: Path, effects: &mut Vec<(TagId, Effect)>) {
        effects.clear();
        let mut place = path.trail;
        while place != 0 {
            let (parent, tag, effect) = self.trail[place as usize - 1];
            effects.push((tag, effect));
            place = parent;
        }
        effects.reverse();
    }
}

/// Appends to `threads` those of `reached` that read the symbol. `chosen` has their indexes.
#[inline]
pub fn survivors(reached: &[Reached], chosen: &[u32], threads: &mut Vec<Thread>) {
    let mut unseen = 0;
    for &index in chosen {
        let index = index as usize;
        let mut thread = reached[index].thread;
        // It shares with the survivor before it only what all the threads between them do.
        while thread.shared > 0 && unseen < index {
            thread.shared = thread.shared.min(reached[unseen].thread.shared);
            unseen += 1;
        }
        threads.push(thread);
        unseen = index + 1;
    }
}
