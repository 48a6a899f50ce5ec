//! Laurikari's subset construction, with tags delayed by one symbol (Trofimovich's TDFA(1)).
//!
//! A state holds its threads as they stand right after a symbol. Their ε-edges are followed only
//! when the next symbol is known. A thread that this symbol ends has thus set no register, and
//! assertions and one-symbol contexts can look at it.

use std::collections::{HashMap, HashSet, VecDeque};

use lexgen_runtime::format::{Class, Neighbor, RuleId};
use lexgen_runtime::threads::{Decision, Stepper, TagId};

use super::config::{Config, Source, Successor};
use super::{Edge, EdgeId, State, StateId, Tdfa};
use crate::alphabet::Alphabet;
use crate::interner::Interner;
use crate::limits::{self, Budget, Excess, Resource};
use crate::tnfa::{Nfa, tracked_tags};

struct Determinizer<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    tracked: Vec<Vec<TagId>>,
    states: Vec<State>,
    keys: Interner,
    /// The states whose edges are still to be made, in order.
    waiting: VecDeque<Config>,
    stepper: Stepper,
    successor: Successor,
    /// The classes, grouped by what an assertion before them sees; and all as one group.
    groups: Vec<(Neighbor, Vec<Class>)>,
    ungrouped: Vec<(Neighbor, Vec<Class>)>,
    /// For each class, the reached threads that read it.
    readers: Vec<Vec<u32>>,
    /// For each node, the last edge that had a thread on it.
    occupied: Vec<usize>,
    edges_made: usize,
    most_registers: usize,
}

/// Builds one automaton with a start for each of `modes`, and takes its work off `budget`.
pub fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    modes: &[Vec<RuleId>],
    budget: &mut Budget,
) -> Result<Tdfa, Excess> {
    let tracking =
        |rule: usize| nfa.rules[rule].nodes.len() * usize::from(nfa.tnfa.rules[rule].tags - 1);
    let mut work = 2 * (0..nfa.rules.len()).map(tracking).sum::<usize>();
    if work > budget.work {
        let rule =
            RuleId::new((0..nfa.rules.len()).max_by_key(|&rule| tracking(rule)).unwrap_or(0));
        return Err(Excess { resource: Resource::Work, limit: budget.work, rule });
    }
    let mut determinizer = Determinizer::new(nfa, alphabet);
    let mut starts = Vec::new();
    for rules in modes {
        let mut known = [None; Neighbor::ALL.len()];
        for behind in alphabet.canonical {
            starts.push(*known[behind as usize].get_or_insert_with(|| {
                determinizer.successor.start(nfa, rules, behind);
                determinizer.intern()
            }));
        }
        determinizer.check(budget, work, None)?;
    }
    let mut next = 0;
    while let Some(config) = determinizer.waiting.pop_front() {
        determinizer.expand(&config, StateId::new(next), budget.work - work);
        next += 1;
        work += alphabet.classes.len();
        determinizer.check(budget, work, Some(&config))?;
    }
    budget.work -= work + determinizer.work();
    Ok(Tdfa { states: determinizer.states, starts })
}

impl<'a> Determinizer<'a> {
    fn new(nfa: &'a Nfa, alphabet: &'a Alphabet) -> Self {
        let all: Vec<Class> = [Class::END].into_iter().chain(alphabet.real()).collect();
        let ahead =
            |class: &Class| alphabet.canonical[alphabet.classes[class.index()].ahead as usize];
        let group = |kind| {
            (kind, all.iter().copied().filter(|class| ahead(class) == kind).collect::<Vec<_>>())
        };
        Self {
            nfa,
            alphabet,
            tracked: tracked_tags(nfa),
            states: Vec::new(),
            keys: Interner::default(),
            waiting: VecDeque::new(),
            stepper: Stepper::default(),
            successor: Successor::default(),
            groups: Neighbor::ALL
                .into_iter()
                .map(group)
                .filter(|(_, classes)| !classes.is_empty())
                .collect(),
            ungrouped: vec![(Neighbor::Other, all.clone())],
            readers: vec![Vec::new(); alphabet.classes.len()],
            occupied: vec![0; nfa.tnfa.nodes.len()],
            edges_made: 0,
            most_registers: 0,
        }
    }

    fn work(&self) -> usize {
        self.stepper.work + self.successor.work
    }

    fn check(
        &self,
        budget: &Budget,
        other_work: usize,
        last: Option<&Config>,
    ) -> Result<(), Excess> {
        let (resource, limit) = if self.states.len() > budget.states {
            (Resource::States, budget.states)
        } else if self.most_registers > limits::REGISTERS {
            (Resource::Registers, limits::REGISTERS)
        } else if self.work() + other_work > budget.work {
            (Resource::Work, budget.work)
        } else {
            return Ok(());
        };
        Err(Excess { resource, limit, rule: blame(self.waiting.iter().rev().chain(last)) })
    }

    fn intern(&mut self) -> StateId {
        let (index, is_new) = self.keys.intern(&self.successor.key);
        if is_new {
            let Successor { config, moves, .. } = &self.successor;
            let past_heads = config.threads.iter().all(|thread| {
                let rule = &self.nfa.rules[thread.rule.index()];
                rule.has_context && thread.node.index() < rule.first_of_head
            });
            let tags = moves.iter().map(|&(tag, _)| tag).collect();
            self.states.push(State { tags, past_heads, ..State::default() });
            self.most_registers = self.most_registers.max(moves.len());
            self.waiting.push_back(config.clone());
            self.successor.work += 24;
        }
        StateId::new(index)
    }

    /// Makes the edges of one state. It gives up once the work passes `allowance`.
    fn expand(&mut self, config: &Config, id: StateId, allowance: usize) {
        let (nfa, mut row) = (self.nfa, vec![EdgeId::STOP; self.alphabet.classes.len()]);
        let (mut edges, mut can_stop) = (vec![Edge::default()], false);
        let rules =
            config.threads.iter().map(|it| it.rule).chain(config.pending.iter().map(|it| it.rule));
        let has_looks =
            self.groups.len() > 1 && { rules }.any(|rule| nfa.rules[rule.index()].has_looks);
        let groups = std::mem::take(if has_looks { &mut self.groups } else { &mut self.ungrouped });
        let mut readers = std::mem::take(&mut self.readers);
        for (ahead, classes) in &groups {
            let around = Neighbor::pair(config.behind, *ahead);
            self.stepper.close(&nfa.tnfa, &config.threads, around);
            self.distribute(&mut readers);
            let is_guarded = |rule: RuleId| nfa.tnfa.rules[rule.index()].guard.is_some();
            let has_guards = !config.pending.is_empty()
                || self.stepper.accepts.iter().any(|it| is_guarded(it.rule));
            let mut decision = self.stepper.decide(&nfa.tnfa, &config.pending, around, Class::END);

            // Most classes do what an earlier one does.
            let mut made: Vec<(usize, Option<Decision>, EdgeId)> = Vec::new();
            let (readers, infos, row) =
                (readers.as_slice(), self.alphabet.classes.as_slice(), row.as_mut_slice());
            let mut place = 0;
            while place < classes.len() && self.work() <= allowance {
                let class = classes[place].index();
                place += 1;
                if has_guards {
                    decision =
                        self.stepper.decide(&nfa.tnfa, &config.pending, around, Class::new(class));
                }
                let (chosen, behind) = (readers[class].as_slice(), infos[class].behind);
                let (known, mut index) = (made.as_slice(), 0);
                while index < known.len() {
                    let (other, guarded, _) = &known[index];
                    if infos[*other].behind as u8 == behind as u8
                        && is_same(&readers[*other], chosen)
                        && guarded.as_ref().is_none_or(|other| *other == decision)
                    {
                        break;
                    }
                    index += 1;
                }
                self.successor.work += index / 2;
                if index == known.len() {
                    let edge = self.edge(config, chosen, &decision, behind);
                    let id = edges
                        .iter()
                        .position(|other| other.target == edge.target && *other == edge);
                    let id = id.unwrap_or_else(|| {
                        edges.push(edge);
                        edges.len() - 1
                    });
                    can_stop |= id == EdgeId::STOP.index();
                    made.push((class, has_guards.then(|| decision.clone()), EdgeId::new(id)));
                }
                row[class] = made[index].2;
            }
        }
        self.readers = readers;
        *(if has_looks { &mut self.groups } else { &mut self.ungrouped }) = groups;
        let state = &mut self.states[id.index()];
        (state.row, state.edges, state.can_stop) = (row, edges, can_stop);
    }

    fn distribute(&mut self, readers: &mut [Vec<u32>]) {
        for list in readers.iter_mut() {
            list.clear();
        }
        let (reached, sets, mut index) =
            (self.stepper.reached.as_slice(), self.nfa.tnfa.sets.as_slice(), 0);
        while index < reached.len() {
            let (classes, mut place) = (sets[reached[index].set.index()].as_slice(), 0);
            while place < classes.len() {
                readers[classes[place].index()].push(index as u32);
                place += 1;
            }
            self.successor.work += classes.len() / 2;
            index += 1;
        }
    }

    fn edge(
        &mut self,
        config: &Config,
        readers: &[u32],
        decision: &Decision,
        behind: Neighbor,
    ) -> Edge {
        // A thread on the same node as an earlier one can only lose to it.
        self.edges_made += 1;
        let (reached, occupied) = (self.stepper.reached.as_slice(), self.occupied.as_mut_slice());
        let (mut chosen, mut place) = (Vec::with_capacity(readers.len()), 0);
        while place < readers.len() {
            let node = reached[readers[place] as usize].thread.node.index();
            if occupied[node] != self.edges_made {
                occupied[node] = self.edges_made;
                chosen.push(readers[place]);
            }
            place += 1;
        }

        let source =
            Source { nfa: self.nfa, tracked: &self.tracked, config, stepper: &self.stepper };
        let accept =
            decision.winner.map(|(rule, claim)| self.successor.accept(source, rule, claim));
        if chosen.is_empty() && decision.pending.is_empty() {
            return Edge { target: None, moves: Vec::new(), accept };
        }
        self.successor.step(source, &chosen, decision, behind);
        let moves = self.successor.moves.iter().map(|&(_, value)| Some(value)).collect();
        Edge { target: Some(self.intern()), moves, accept }
    }
}

fn is_same(one: &[u32], other: &[u32]) -> bool {
    one.len() == other.len() && (one.is_empty() || one[0] == other[0] && one == other)
}

/// The rule that stands in the most different ways in these states, or else has the most threads.
fn blame<'c>(configs: impl Iterator<Item = &'c Config>) -> RuleId {
    let (mut ways, mut scores) = (HashSet::new(), HashMap::<RuleId, (usize, usize)>::new());
    let mut threads_seen = 0;
    for config in configs.take(500) {
        for threads in config.threads.chunk_by(|one, other| one.rule == other.rule) {
            let score = scores.entry(threads[0].rule).or_default();
            score.0 +=
                usize::from(ways.insert(threads.iter().map(|it| it.node).collect::<Vec<_>>()));
            score.1 += threads.len();
        }
        for pending in &config.pending {
            scores.entry(pending.rule).or_default().0 +=
                usize::from(ways.insert(pending.guard.clone()));
        }
        threads_seen += config.threads.len();
        if threads_seen > 50_000 {
            break;
        }
    }
    let worst = scores.into_iter().max_by_key(|&(rule, score)| (score, std::cmp::Reverse(rule)));
    worst.map_or(RuleId(0), |(rule, _)| rule)
}
