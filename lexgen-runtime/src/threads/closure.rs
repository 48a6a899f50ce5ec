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

use alloc::vec::Vec;

use super::{Effect, Node, NodeId, OnAccept, SetId, TagId, Tnfa};
use crate::format::RuleId;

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
    yields: bool,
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
    /// The accepts, at most one for each rule, the highest priority first.
    pub accepts: Vec<Path>,
    /// How many nodes have been visited in all.
    pub work: usize,
    /// A tree of the tags passed: each with its parent.
    trail: Vec<(u32, TagId, Effect)>,
    tasks: Vec<Task>,
    /// For each open group instance, the first path that left it.
    groups: Vec<Option<(NodeId, Path)>>,
    shared: usize,
    /// An accept has ended the rule, for all threads outside the open groups.
    ending: bool,
    pub(super) visited: Vec<u32>,
    pub(super) generation: u32,
}

impl Stepper {
    /// Forgets which nodes were visited.
    #[inline]
    pub(super) fn begin(&mut self, tnfa: &Tnfa) {
        if self.visited.len() != tnfa.nodes.len() || self.generation == u32::MAX {
            (self.visited, self.generation) = (alloc::vec![0; tnfa.nodes.len()], 0);
        }
        self.generation += 1;
    }

    /// Follows ε-edges from `threads`, at a position with the neighbors `around`.
    #[inline]
    pub fn close(&mut self, tnfa: &Tnfa, threads: &[Thread], around: u64) {
        self.begin(tnfa);
        self.reached.clear();
        self.accepts.clear();
        self.trail.clear();
        let mut index = 0;
        while index < threads.len() {
            let Thread { node, rule, depth, yields, .. } = threads[index];
            if depth > 0 {
                self.groups.resize(depth.into(), None);
            }
            self.search(tnfa, node, Path { origin: index as u32, rule, trail: 0, yields }, around);
            index += 1;
            let shared = if index < threads.len() { threads[index].shared as usize } else { 0 };
            while self.groups.len() > shared {
                if let Some((node, path)) = self.leave_group() {
                    self.search(tnfa, node, path, around);
                }
            }
            if self.ending && self.groups.is_empty() {
                self.ending = false;
                if tnfa.rules[rule.index()].on_accept == OnAccept::DropAllLower {
                    return;
                }
                index += threads[index..].iter().take_while(|thread| thread.rule == rule).count();
            }
        }
        if self.accepts.len() > 1 {
            let wins_tie = |it: &Path| !it.yields && tnfa.rules[it.rule.index()].writes_return;
            if let Some(last) = self.accepts.iter().rposition(wins_tie) {
                self.accepts[..=last].sort_by_key(|it| it.yields);
            }
        }
    }

    #[inline]
    fn leave_group(&mut self) -> Option<(NodeId, Path)> {
        let exit = self.groups.pop().flatten();
        self.shared = self.shared.min(self.groups.len());
        if self.ending && self.groups.is_empty() {
            self.tasks.clear();
            return None;
        }
        exit
    }

    #[inline]
    fn search(&mut self, tnfa: &Tnfa, node: NodeId, path: Path, around: u64) {
        self.follow(tnfa, node, path, around);
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Visit(node, path) => self.follow(tnfa, node, path, around),
                Task::LeaveGroup => {
                    if let Some((node, path)) = self.leave_group() {
                        self.follow(tnfa, node, path, around);
                    }
                }
            }
        }
    }

    /// Follows first choices, and leaves the others as tasks.
    #[inline]
    fn follow(&mut self, tnfa: &Tnfa, mut node: NodeId, mut path: Path, around: u64) {
        let (nodes, visited) = (tnfa.nodes.as_slice(), self.visited.as_mut_slice());
        while visited[node.index()] != self.generation {
            visited[node.index()] = self.generation;
            self.work += 1;
            node = match nodes[node.index()] {
                Node::Symbol { set, next } => {
                    let (depth, shared) = (self.groups.len() as u16, self.shared as u16);
                    let thread =
                        Thread { node: next, rule: path.rule, depth, shared, yields: path.yields };
                    self.reached.push(Reached { set, thread, path });
                    self.shared = depth as usize;
                    return;
                }
                Node::Split { first, second } => {
                    self.tasks.push(Task::Visit(second, path));
                    first
                }
                Node::Look { allowed, .. } if allowed & around == 0 => return,
                Node::Look { next, .. } | Node::Empty { next } => next,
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
                    self.groups.push(None);
                    self.tasks.push(Task::LeaveGroup);
                    next
                }
                Node::Close { next } => {
                    if let Some(exit) = self.groups.last_mut() {
                        *exit = Some((next, path));
                    }
                    return;
                }
                Node::Accept => {
                    self.accepts.push(path);
                    match tnfa.rules[path.rule.index()].on_accept {
                        OnAccept::Continue => {}
                        OnAccept::DropLaterGroups => self.ending = true,
                        OnAccept::DropLower | OnAccept::DropAllLower => {
                            self.ending = true;
                            self.tasks.clear();
                        }
                    }
                    return;
                }
            };
        }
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
