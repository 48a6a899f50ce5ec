//! Lookaheads in the subset construction.
//!
//! A thread passes a lookahead at once, and then *owes* it: the lookahead's nodes go on beside the thread, until they
//! match or are gone. Each of those can owe a lookahead in turn. Equal debts get one number, so a state stays a list of words.

use std::collections::{HashMap, HashSet};

use lexgen_tables::Class;
use lexgen_threads::{Debt, Judge, Node, NodeId, SetId, Thread};

use super::claims::Pending;
use super::cost;
use super::watch::Watch;
use crate::order;
use crate::tnfa::{LookaroundId, Nfa, successors};

/// A thread of a lookahead: where it stands, and what it owes.
type Runner = (NodeId, Debt);

/// What a debt says. Each list is in order.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Terms {
    /// None of these may match.
    barred: Vec<Runner>,
    /// Of each list, one must.
    needed: Vec<Vec<Runner>>,
}

/// All debts so far, and the judge of one closure.
pub(super) struct Debts<'a> {
    nfa: &'a Nfa,
    pub(super) watch: Watch<'a>,
    /// By debt, with the look-behinds that it can come to ask.
    all: Vec<(Terms, Vec<LookaroundId>)>,
    numbers: HashMap<Terms, Debt>,
    /// By node: whether it has matched, whatever follows.
    has_matched: HashMap<NodeId, bool>,
    around: u64,
    class: Class,
    /// The sets that have been asked for that class. Another that gives the same answers has the same closure.
    pub(super) consulted: Vec<SetId>,
    /// What has been worked out for this closure.
    carried: HashMap<Debt, Option<Debt>>,
    started: HashMap<NodeId, Option<Vec<Runner>>>,
    pub(super) work: usize,
    /// Past this much work it gives up, and every debt fails.
    allowance: usize,
}

impl<'a> Debts<'a> {
    pub(super) fn new(nfa: &'a Nfa, watch: Watch<'a>, allowance: usize) -> Self {
        let (all, numbers) =
            (vec![Default::default()], HashMap::from([(Terms::default(), Debt::NONE)]));
        let (has_matched, consulted, carried, started) = Default::default();
        Self {
            nfa,
            watch,
            all,
            numbers,
            has_matched,
            around: 0,
            class: Class::END,
            consulted,
            carried,
            started,
            work: 0,
            allowance,
        }
    }

    /// Starts on a closure before a symbol of `class`.
    pub(super) fn begin(&mut self, around: u64, class: Class) {
        (self.around, self.class) = (around, class);
        self.consulted.clear();
        if !self.started.is_empty() || !self.carried.is_empty() {
            (self.started, self.carried) = Default::default();
        }
    }

    /// The look-behinds that `debt` can come to ask.
    fn needs(&self, debt: Debt) -> &[LookaroundId] {
        &self.all[debt.index()].1
    }

    /// Those that any of these threads and accepts can, in order.
    pub(super) fn all_needs(
        &self,
        threads: impl Iterator<Item = Thread>,
        pending: impl Iterator<Item = Pending>,
    ) -> Vec<LookaroundId> {
        let of_threads =
            threads.flat_map(|it| self.watch.needs(it.node).iter().chain(self.needs(it.owes)));
        let mut needs: Vec<_> =
            of_threads.chain(pending.flat_map(|it| self.needs(it.owes))).copied().collect();
        needs.sort_unstable();
        needs.dedup();
        needs
    }

    /// The threads of the lookaheads that `debt` is about.
    pub(super) fn runners(&self, debt: Debt) -> impl Iterator<Item = Runner> {
        self.all[debt.index()].0.runners()
    }

    /// Nothing if they cannot be met together.
    pub(super) fn both(&mut self, one: Debt, other: Debt) -> Option<Debt> {
        let (mut terms, more) = (self.all[one.index()].0.clone(), &self.all[other.index()].0);
        terms.barred.extend(&more.barred);
        terms.needed.extend_from_slice(&more.needed);
        self.number(terms)
    }

    /// Those that `runners` leave after the symbol. Nothing if one of them has matched.
    fn advance(&mut self, runners: &[Runner]) -> Option<Vec<Runner>> {
        let mut waiting: Vec<Runner> =
            runners.iter().filter_map(|&(node, owes)| Some((node, self.carry(owes)?))).collect();
        let (tnfa, mut seen, mut after) = (&self.nfa.tnfa, HashSet::new(), Vec::new());
        while let Some((id, owes)) = waiting.pop().filter(|_| self.work <= self.allowance) {
            self.work += cost::RUNNER;
            match tnfa.nodes[id.index()] {
                _ if !seen.insert((id, owes)) => {}
                Node::Accept if owes == Debt::NONE => return None,
                Node::Accept => after.push((id, owes)),
                Node::Symbol { set, next } => {
                    self.consulted.push(set);
                    after.extend(tnfa.contains(set, self.class).then_some((next, owes)));
                }
                Node::Look { allowed, .. } if allowed & self.around == 0 => {}
                test @ (Node::Ahead { next, .. } | Node::Behind { next, .. }) => {
                    waiting.extend(self.pass(test, owes).map(|owes| (next, owes)));
                }
                node => waiting.extend(successors(node).map(|next| (next, owes))),
            }
        }
        after.sort_unstable();
        after.dedup_by(|later, kept| later == kept || *kept == (later.0, Debt::NONE));
        after
            .iter()
            .all(|&(node, owes)| owes != Debt::NONE || !self.has_matched(node))
            .then_some(after)
    }

    /// Knowing this a symbol early makes a lookahead of one character cost nothing.
    fn has_matched(&mut self, node: NodeId) -> bool {
        *self.has_matched.entry(node).or_insert_with(|| {
            let (mut waiting, mut seen) = (vec![node], HashSet::new());
            while let Some(id) = waiting.pop() {
                self.work += cost::RUNNER;
                match self.nfa.tnfa.nodes[id.index()] {
                    Node::Accept => return true,
                    Node::Symbol { .. }
                    | Node::Look { .. }
                    | Node::Ahead { .. }
                    | Node::Behind { .. } => {}
                    node => waiting.extend(successors(node).filter(|&next| seen.insert(next))),
                }
            }
            false
        })
    }

    /// Nothing if the terms cannot be met.
    fn number(&mut self, mut terms: Terms) -> Option<Debt> {
        let Terms { barred, needed } = &mut terms;
        barred.sort_unstable();
        barred.dedup();
        needed.iter_mut().for_each(|list| list.retain(|it| barred.binary_search(it).is_err()));
        order::sort_by(needed, |one, other| (one.len(), one).cmp(&(other.len(), other)));
        for list in std::mem::take(needed) {
            self.work += needed.len();
            if !needed.iter().any(|shorter| is_within(shorter, &list)) {
                needed.push(list);
            }
        }
        self.work += cost::RUNNER * (1 + terms.runners().count());
        if terms.needed.first().is_some_and(Vec::is_empty) || self.work > self.allowance {
            return None;
        } else if let Some(&known) = self.numbers.get(&terms) {
            return Some(known);
        }
        let needs = terms
            .runners()
            .flat_map(|(node, owes)| self.watch.needs(node).iter().chain(self.needs(owes)));
        let mut needs: Vec<LookaroundId> = needs.copied().collect();
        needs.sort_unstable();
        needs.dedup();
        let debt = Debt::new(self.all.len());
        self.numbers.insert(terms.clone(), debt);
        self.all.push((terms, needs));
        Some(debt)
    }
}

impl Judge for Debts<'_> {
    fn pass(&mut self, test: Node, owes: Debt) -> Option<Debt> {
        let (start, negated) = match test {
            Node::Ahead { start, negated, .. } => (start, negated),
            Node::Behind { start, negated, .. } => {
                return (self.watch.holds(start) != negated).then_some(owes);
            }
            _ => return Some(owes),
        };
        let runners = self.started.get(&start).cloned().unwrap_or_else(|| {
            let runners = self.advance(&[(start, Debt::NONE)]);
            self.started.entry(start).or_insert(runners).clone()
        });
        let Some(runners) = runners else { return (!negated).then_some(owes) };
        if runners.is_empty() {
            return negated.then_some(owes);
        }
        let mut terms = self.all[owes.index()].0.clone();
        if negated {
            terms.barred.extend(runners)
        } else {
            terms.needed.push(runners)
        }
        self.number(terms)
    }

    fn carry(&mut self, debt: Debt) -> Option<Debt> {
        if debt == Debt::NONE {
            return Some(debt);
        } else if let Some(&known) = self.carried.get(&debt) {
            return known;
        }
        let Terms { barred, needed } = self.all[debt.index()].0.clone();
        let left = self.advance(&barred).and_then(|barred| {
            let needed = needed.iter().filter_map(|list| self.advance(list)).collect();
            self.number(Terms { barred, needed })
        });
        *self.carried.entry(debt).or_insert(left)
    }

    fn implies(&mut self, debt: Debt, other: Debt) -> bool {
        if debt == other || other == Debt::NONE || self.work > self.allowance {
            return true;
        }
        let (own, other) = (&self.all[debt.index()].0, &self.all[other.index()].0);
        self.work +=
            1 + other.barred.len() / cost::WORDS_PER_STEP + own.needed.len() * other.needed.len();
        is_within(&other.barred, &own.barred)
            && other.needed.iter().all(|list| own.needed.iter().any(|own| is_within(own, list)))
    }
}

impl Terms {
    fn runners(&self) -> impl Iterator<Item = Runner> {
        self.barred.iter().chain(self.needed.iter().flatten()).copied()
    }
}

fn is_within(some: &[Runner], all: &[Runner]) -> bool {
    some.len() <= all.len() && some.iter().all(|it| all.binary_search(it).is_ok())
}
