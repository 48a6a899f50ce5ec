//! The DFA over the text before a token: see [`Lineups`](lexgen_tables::Lineups).
//!
//! It runs those look-behinds that can reach back past a token's start. The watchers that it has there are the text's *kind*.

use std::collections::{HashMap, HashSet, VecDeque};

use lexgen_tables::{Class, Neighbor, RuleId};
use lexgen_threads::Interner;
use lexgen_threads::{Node, NodeId};

use super::watch::Watch;
use crate::alphabet::Alphabet;
use crate::budget::{Excess, Resource};
use crate::limits;
use crate::order;
use crate::tnfa::{LookaroundId, Nfa, asked, successors};

/// That DFA. It has no states if no look-behind reaches that far.
#[derive(Clone, Debug)]
pub struct Kinds {
    /// By state, and by class: the next state, and for [`Class::END`] the kind. The input starts in the first.
    pub rows: Vec<Vec<u16>>,
    /// By kind: its watchers, and a shortest text of it. The first kind has none.
    pub(super) watchers: Vec<Vec<NodeId>>,
    pub examples: Vec<Vec<Class>>,
}

impl Default for Kinds {
    fn default() -> Self {
        Self { rows: Vec::new(), watchers: vec![Vec::new()], examples: vec![Vec::new()] }
    }
}

impl Kinds {
    /// The state after `class`, or the kind for [`Class::END`].
    pub fn next(&self, state: usize, class: Class) -> usize {
        self.rows.get(state).map_or(0, |row| row[class.index()].into())
    }

    pub(super) fn new(
        nfa: &Nfa,
        alphabet: &Alphabet,
        watch: &mut Watch<'_>,
        modes: usize,
        allowance: usize,
    ) -> Result<Self, Excess> {
        let mut kinds = Self::default();
        let behinds = if watch.is_idle() { Vec::new() } else { reaching_back(nfa, watch) };
        if behinds.is_empty() {
            return Ok(kinds);
        }
        // What the others start does not depend on the watchers, so that is worked out once.
        let is_nesting =
            |id: &LookaroundId| watch.needs(nfa.lookarounds[id.index()].start).len() > 1;
        let (nesting, flat): (Vec<_>, Vec<_>) = behinds.into_iter().partition(is_nesting);
        let mut started = HashMap::<(u64, Class), Vec<NodeId>>::new();
        let (mut states, mut numbers) = (Interner::default(), HashMap::from([(Vec::new(), 0)]));
        states.intern(&[Neighbor::Edge as u32]);
        let mut waiting = VecDeque::from([(Neighbor::Edge, Vec::new(), Vec::new())]);
        while let Some((behind, watchers, text)) = waiting.pop_front() {
            let mut row = vec![0; alphabet.classes.len()];
            row[Class::END.index()] = *numbers.entry(watchers.clone()).or_insert_with(|| {
                kinds.watchers.push(watchers.clone());
                kinds.examples.push(text.clone());
                kinds.watchers.len() as u16 - 1
            });
            let mut busy: Vec<_> =
                watchers.iter().map(|&it| nfa.owner(it)).chain(nesting.iter().copied()).collect();
            busy.dedup();
            for ahead in Neighbor::ALL {
                let around = Neighbor::pair(behind, ahead);
                let classes =
                    alphabet.real().filter(|class| alphabet.classes[class.index()].ahead == ahead);
                watch.begin(&[], around);
                classes.clone().for_each(|class| {
                    _ = started.entry((around, class)).or_insert_with(|| watch.step(&flat, class))
                });
                watch.begin(&watchers, around);
                for class in classes {
                    let mut after =
                        [&watch.step(&busy, class), &started[&(around, class)][..]].concat();
                    after.sort_unstable();
                    after.dedup();
                    let behind = alphabet.classes[class.index()].behind;
                    let key: Vec<u32> =
                        after.iter().map(|it| it.0).chain([behind as u32]).collect();
                    let (state, is_new) = states.intern(&key);
                    watch.work += key.len();
                    row[class.index()] = state as u16;
                    waiting.extend(is_new.then(|| (behind, after, [&text[..], &[class]].concat())));
                }
            }
            kinds.rows.push(row);
            let states = kinds.rows.len() + waiting.len();
            if kinds.watchers.len() * modes > limits::LINEUPS
                || states > Neighbor::ALL.len() * limits::LINEUPS
                || watch.work > allowance
            {
                let worst = super::blame::most_varied(nfa, kinds.watchers.iter().cloned());
                let worst = &nfa.lookarounds[worst.map_or(0, |it| it.0.index())];
                let (resource, limit) = if watch.work > allowance {
                    (Resource::Work, allowance)
                } else {
                    (Resource::Lineups, limits::LINEUPS)
                };
                return Err(Excess {
                    resource,
                    limit,
                    rule: worst.rule,
                    lookaround: worst.spot.clone(),
                });
            }
        }
        Ok(kinds)
    }
}

/// The look-behinds that can be asked fewer symbols into a token than they reach back, and those inside them.
fn reaching_back(nfa: &Nfa, watch: &Watch<'_>) -> Vec<LookaroundId> {
    let mut waiting: VecDeque<(NodeId, usize)> =
        nfa.tnfa.rules.iter().map(|rule| (rule.start, 0)).collect();
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    while let Some((id, distance)) = waiting.pop_front() {
        match nfa.tnfa.nodes[id.index()] {
            _ if watch.needs(id).is_empty() || !seen.insert(id) => {}
            Node::Symbol { next, .. } => waiting.push_back((next, distance + 1)),
            Node::Behind { start, next, .. } => {
                if nfa.lookarounds[nfa.owner(start).index()].reach > Some(distance) {
                    found.extend(watch.needs(start));
                }
                waiting.push_front((next, distance));
            }
            node => successors(node)
                .chain(asked(node))
                .for_each(|next| waiting.push_front((next, distance))),
        }
    }
    order::distinct(found)
}

/// The rules of a mode, sorted so that a lineup can leave out those that its kind of text plainly bars.
pub(super) struct Roster {
    /// Each with its rank.
    open: Vec<(usize, RuleId)>,
    /// Those that cannot start unless this look-behind has a watcher.
    gated: HashMap<LookaroundId, (usize, RuleId)>,
}

impl Roster {
    pub(super) fn new(nfa: &Nfa, rules: &[RuleId]) -> Self {
        let mut roster = Self { open: Vec::new(), gated: HashMap::new() };
        for (rank, &rule) in rules.iter().enumerate() {
            match gate(nfa, nfa.tnfa.rules[rule.index()].start) {
                Some(gate) => _ = roster.gated.entry(gate).or_insert((rank, rule)),
                None => roster.open.push((rank, rule)),
            }
        }
        roster
    }

    pub(super) fn lineup(&self, nfa: &Nfa, watchers: &[NodeId]) -> Vec<RuleId> {
        let mut rules = self.open.clone();
        rules.extend(watchers.iter().filter_map(|&it| self.gated.get(&nfa.owner(it))));
        order::sort_by(&mut rules, Ord::cmp);
        rules.dedup();
        rules.into_iter().map(|it| it.1).collect()
    }
}

/// A look-behind that must hold at `node`, and has no empty match.
fn gate(nfa: &Nfa, mut node: NodeId) -> Option<LookaroundId> {
    let start = loop {
        match nfa.tnfa.nodes[node.index()] {
            Node::Behind { start, negated: false, .. } => break start,
            Node::Behind { next, .. }
            | Node::Open { next }
            | Node::Tag { next, .. }
            | Node::Empty { next } => node = next,
            _ => return None,
        }
    };
    let (mut waiting, mut seen) = (vec![start], HashSet::new());
    while let Some(id) = waiting.pop() {
        match nfa.tnfa.nodes[id.index()] {
            Node::Accept => return None,
            Node::Symbol { .. } => {}
            node => waiting.extend(successors(node).filter(|&next| seen.insert(next))),
        }
    }
    Some(nfa.owner(start))
}
