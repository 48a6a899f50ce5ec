//! Laurikari's subset construction.
//!
//! Before: a TNFA. After: a [`Tdfa`] with the same tokens and tags, in which each state has registers
//! of its own. Each state stands for a [`Config`], and its edges are made in Laurikari's steps:
//!
//! | Step | Here |
//! |---|---|
//! | ε-closure | [`Stepper::close`] |
//! | reach: the threads that read a symbol | [`Determinizer::readers`] and [`Determinizer::survivors`] |
//! | new registers for the tags that were passed | [`Successor::step`] |
//! | an old state that differs only in its registers | [`Determinizer::intern`] |
//! | final states and their finishers | [`decide`] and [`Successor::accept`] |
//!
//! It departs from the paper in two ways. Laurikari takes the closure after a symbol. We take it before
//! the next, once that is known, as Trofimovich's TDFA(1) does. A thread that this symbol ends has
//! thus set no register, and assertions and short contexts can look at it. And where he searches for a
//! renaming of registers that makes a new state an old one, we name them in one fixed way and hash.
//!
//! Lookaheads are in [`debts`](super::debts), and look-behinds in [`watch`](super::watch).

use std::collections::VecDeque;

use lexgen_tables::{Class, Neighbor, RuleId};
use lexgen_threads::Interner;
use lexgen_threads::{Debt, Judge, NodeId, Stepper, TagId};

use super::blame::blame;
use super::claims::{Decision, break_ties, decide};
use super::config::{Config, Source, Successor};
use super::debts::Debts;
use super::kinds::{Kinds, Roster};
use super::watch::Watch;
use super::{Edge, EdgeId, State, StateId, Tdfa, cost};
use crate::alphabet::Alphabet;
use crate::budget::{Budget, Excess, Resource};
use crate::limits;
use crate::tnfa::{Nfa, tracked_tags};

/// The states so far, and room for making the next.
struct Determinizer<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    budget: &'a Budget,
    /// By node: the tags that a thread there carries.
    tracked: Vec<Vec<TagId>>,
    states: Vec<State>,
    /// Numbered as the states are.
    keys: Interner,
    /// The states whose edges are still to be made, in order.
    waiting: VecDeque<(StateId, Config)>,
    stepper: Stepper,
    debts: Debts<'a>,
    successor: Successor,
    /// By node: the number of the last edge that had a thread without a debt on it.
    occupied: Vec<usize>,
    edges_made: usize,
    most_registers: usize,
    /// Besides that of the `stepper`, the `debts` and the `successor`.
    own_work: usize,
}

/// Classes that look the same to an assertion before them, and so share a closure.
struct Lookahead {
    neighbor: Neighbor,
    classes: Vec<Class>,
}

/// All that an edge depends on, besides its state. Most classes have the same as an earlier one.
struct Cause<'a> {
    /// What the class is to an assertion after it.
    behind: Neighbor,
    /// Indexes into the closure's threads.
    readers: &'a [u32],
    watchers: Vec<NodeId>,
}

impl PartialEq for Cause<'_> {
    fn eq(&self, other: &Self) -> bool {
        // `memcmp` can be very slow on the dangling pointers of empty lists.
        fn are_equal<T: PartialEq>(one: &[T], other: &[T]) -> bool {
            one.len() == other.len() && (one.is_empty() || one == other)
        }
        self.behind == other.behind
            && are_equal(self.readers, other.readers)
            && are_equal(&self.watchers, &other.watchers)
    }
}

/// Builds one automaton with a start for each of `modes`, and takes its work off `budget`.
pub fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    modes: &[Vec<RuleId>],
    budget: &mut Budget,
) -> Result<Tdfa, Excess> {
    let mut determinizer = Determinizer::new(nfa, alphabet, budget)?;
    let kinds = Kinds::new(nfa, alphabet, &mut determinizer.debts.watch, modes.len(), budget.work)?;
    let (rosters, mut starts) =
        (Vec::from_iter(modes.iter().map(|rules| Roster::new(nfa, rules))), Vec::new());
    for watchers in &kinds.watchers {
        for roster in &rosters {
            starts.extend(determinizer.starts(&roster.lineup(nfa, watchers), watchers));
            determinizer.check(None)?;
        }
    }
    let (apart, together) = lookaheads(alphabet);
    while let Some((id, config)) = determinizer.waiting.pop_front() {
        let has_looks = apart.len() > 1 && config.has_looks;
        determinizer.expand(id, &config, if has_looks { &apart } else { &together });
        determinizer.check(Some(&config))?;
    }
    let (work, states) = (determinizer.work(), determinizer.states);
    budget.work -= work;
    Ok(Tdfa { states, starts, kinds })
}

/// The classes as a state with assertions must tell them apart, and all as one for any other state.
fn lookaheads(alphabet: &Alphabet) -> (Vec<Lookahead>, [Lookahead; 1]) {
    let all: Vec<Class> = [Class::END].into_iter().chain(alphabet.real()).collect();
    let seen_as = |class: Class| alphabet.canonical[alphabet.classes[class.index()].ahead as usize];
    let group = |neighbor| Lookahead {
        neighbor,
        classes: all.iter().copied().filter(|&class| seen_as(class) == neighbor).collect(),
    };
    let apart = Neighbor::ALL.into_iter().map(group).filter(|it| !it.classes.is_empty()).collect();
    (apart, [Lookahead { neighbor: Neighbor::Other, classes: all }])
}

impl<'a> Determinizer<'a> {
    fn new(nfa: &'a Nfa, alphabet: &'a Alphabet, budget: &'a Budget) -> Result<Self, Excess> {
        let rules = 0..nfa.rules.len();
        let tracking = |rule: usize| {
            cost::TRACKING
                * nfa.rules[rule].nodes.len()
                * usize::from(nfa.tnfa.rules[rule].tags - 1)
        };
        let own_work = rules.clone().map(tracking).sum();
        if own_work > budget.work {
            let rule = nfa.tnfa.rules[rules.max_by_key(|&rule| tracking(rule)).unwrap_or(0)].rule;
            return Err(Excess {
                resource: Resource::Work,
                limit: budget.work,
                rule,
                lookaround: None,
            });
        }
        Ok(Self {
            nfa,
            alphabet,
            budget,
            tracked: tracked_tags(nfa),
            states: Vec::new(),
            keys: Interner::default(),
            waiting: VecDeque::new(),
            stepper: Stepper::default(),
            debts: Debts::new(nfa, Watch::new(nfa, budget.work), budget.work),
            successor: Successor::default(),
            occupied: vec![0; nfa.tnfa.nodes.len()],
            edges_made: 0,
            most_registers: 0,
            own_work,
        })
    }

    /// The states in which these rules start, by the neighbor behind the token.
    fn starts(&mut self, rules: &[RuleId], watchers: &[NodeId]) -> [StateId; Neighbor::ALL.len()] {
        let mut known = [None; Neighbor::ALL.len()];
        self.alphabet.canonical.map(|behind| {
            *known[behind as usize].get_or_insert_with(|| {
                self.successor.start(self.nfa, rules);
                self.successor.finish(self.nfa, &self.debts, behind, watchers);
                self.intern()
            })
        })
    }

    /// Makes the edges of one state.
    fn expand(&mut self, id: StateId, config: &Config, lookaheads: &[Lookahead]) {
        let state = &mut self.states[id.index()];
        (state.row, state.edges) =
            (vec![EdgeId::STOP; self.alphabet.classes.len()], vec![Edge::default()]);
        for Lookahead { neighbor, classes } in lookaheads {
            let around = Neighbor::pair(config.behind, *neighbor);
            let (tnfa, mut left) = (&self.nfa.tnfa, classes.clone());
            self.debts.watch.begin(&config.watchers, around);
            // A lookahead makes the closure depend on the class, but only through the sets that it has consulted.
            while let Some(&first) = left.first().filter(|_| self.work() <= self.budget.work) {
                self.debts.begin(around, first);
                self.stepper.close(tnfa, &config.threads, around, &mut self.debts);
                break_ties(tnfa, &mut self.stepper.accepts, &mut self.debts);
                let decision = decide(&self.stepper.accepts, &config.pending, &mut self.debts);
                let (mut alike, sets) = (std::mem::take(&mut left), &mut self.debts.consulted);
                sets.sort_unstable();
                sets.dedup();
                for &set in &*sets {
                    let has_first = tnfa.contains(set, first);
                    self.own_work += alike.len() / cost::CLASSES_PER_STEP;
                    left.extend(
                        alike.iter().filter(|&&class| tnfa.contains(set, class) != has_first),
                    );
                    alike.retain(|&class| tnfa.contains(set, class) == has_first);
                }
                self.read_classes(id, config, &alike, &decision);
            }
        }
        self.own_work += self.alphabet.classes.len();
    }

    /// Makes the edges from the last closure on `classes`. It gives up once the work passes the budget.
    fn read_classes(
        &mut self,
        id: StateId,
        config: &Config,
        classes: &[Class],
        decision: &Decision,
    ) {
        let (readers, mut needs) = (self.readers(classes), Vec::new());
        if !self.debts.watch.is_idle() {
            let threads = self.stepper.reached.iter().map(|it| it.thread);
            needs = self.debts.all_needs(threads, decision.pending.iter().map(|it| it.0));
        }
        let mut made: Vec<(Cause<'_>, EdgeId)> = Vec::new();
        for &class in classes {
            if self.work() > self.budget.work {
                return;
            }
            let cause = Cause {
                behind: self.alphabet.classes[class.index()].behind,
                readers: &readers[class.index()],
                watchers: if needs.is_empty() {
                    Vec::new()
                } else {
                    self.debts.watch.step(&needs, class)
                },
            };
            let place = made.iter().position(|(known, _)| *known == cause).unwrap_or(made.len());
            self.own_work += place / cost::CLASSES_PER_STEP;
            if place == made.len() {
                let edge = self.edge(config, &cause, decision);
                made.push((cause, self.states[id.index()].add(edge)));
            }
            self.states[id.index()].row[class.index()] = made[place].1;
        }
    }

    /// By class: the threads of the last closure that read it, at least for those `wanted`.
    fn readers(&mut self, wanted: &[Class]) -> Vec<Vec<u32>> {
        let mut readers = vec![Vec::new(); self.alphabet.classes.len()];
        for (index, reached) in (0..).zip(&self.stepper.reached) {
            let classes = &self.nfa.tnfa.sets[reached.set.index()];
            // A state with lookaheads has many closures, most of them for a class or two.
            let is_few = wanted.len() * cost::WORDS_PER_STEP < classes.len();
            let tried = if is_few { wanted } else { classes };
            for class in tried {
                if !is_few || classes.binary_search(class).is_ok() {
                    readers[class.index()].push(index);
                }
            }
            self.own_work += tried.len() / cost::CLASSES_PER_STEP;
        }
        readers
    }

    /// Of `readers` that go on to the same node, only the first, and those that may owe less. The others could only lose.
    fn survivors(&mut self, readers: &[u32]) -> Vec<u32> {
        self.edges_made += 1;
        let (mut survivors, mut owing) =
            (Vec::with_capacity(readers.len()), Vec::<(NodeId, Debt)>::new());
        for &reader in readers {
            let thread = &self.stepper.reached[reader as usize].thread;
            let (node, owes) = (thread.node, thread.owes);
            if self.occupied[node.index()] == self.edges_made {
                continue;
            } else if owes.0 == Debt::NONE.0 {
                self.occupied[node.index()] = self.edges_made;
            } else if owing.iter().any(|it| it.0 == node && self.debts.implies(owes, it.1)) {
                continue;
            } else {
                self.own_work += owing.len() / cost::WORDS_PER_STEP;
                owing.push((node, owes));
            }
            survivors.push(reader);
        }
        survivors
    }

    fn edge(&mut self, config: &Config, cause: &Cause<'_>, decision: &Decision) -> Edge {
        let survivors = self.survivors(cause.readers);
        let source =
            Source { nfa: self.nfa, tracked: &self.tracked, config, stepper: &self.stepper };
        let accept =
            decision.winner.map(|(rule, claim)| self.successor.accept(source, rule, claim));
        if survivors.is_empty() && decision.pending.is_empty() {
            return Edge { target: None, moves: Vec::new(), accept };
        }
        self.successor.step(source, &survivors, decision);
        self.successor.finish(self.nfa, &self.debts, cause.behind, &cause.watchers);
        let moves = self.successor.moves.iter().map(|&(_, value)| Some(value)).collect();
        Edge { target: Some(self.intern()), moves, accept }
    }

    /// The state that the `successor` has just been made into, whether that is new or not.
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
            self.waiting.push_back((StateId::new(index), config.clone()));
            self.own_work += cost::NEW_STATE;
        }
        StateId::new(index)
    }

    fn work(&self) -> usize {
        self.own_work
            + self.stepper.work
            + self.successor.work
            + self.debts.work
            + self.debts.watch.work
    }

    /// Fails if a limit has been passed. The `last` state to be expanded shares the blame.
    fn check(&self, last: Option<&Config>) -> Result<(), Excess> {
        let uses = [
            (Resource::States, self.states.len(), self.budget.states),
            (Resource::Registers, self.most_registers, limits::REGISTERS),
            (Resource::Work, self.work(), self.budget.work),
        ];
        let Some((resource, _, limit)) = uses.into_iter().find(|(_, used, limit)| used > limit)
        else {
            return Ok(());
        };
        let latest = self.waiting.iter().rev().map(|(_, config)| config);
        let (rule, lookaround) = blame(self.nfa, &self.debts, latest.chain(last));
        Err(Excess { resource, limit, rule, lookaround })
    }
}

impl State {
    /// Gives `edge` a place, which it shares with an equal one.
    fn add(&mut self, edge: Edge) -> EdgeId {
        let known =
            self.edges.iter().position(|other| other.target == edge.target && *other == edge);
        self.can_stop |= known == Some(EdgeId::STOP.index());
        EdgeId::new(known.unwrap_or_else(|| {
            self.edges.push(edge);
            self.edges.len() - 1
        }))
    }
}
