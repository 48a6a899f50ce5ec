//! `#[engine(nfa)]`: all threads in step, each with its own tags (Laurikari 2001, §3.1.2). There is
//! at most one thread for each node, so a scan's space does not depend on the input.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::dead_ends::DeadEnds;
use super::failures::{Course, Failure, Failures};
use super::outlook::{Future, is_certain};
use super::{Claim, Effect, Path, Pending, Stepper, TagId, Thread, Tnfa, survivors};
use crate::format::{Alphabet, Automaton, Class, Expected, ModeId, Neighbor, Outcome, Register};
use crate::scan::{Engine, Generation, Histories, Outlook, Stop, Window};

/// The threads of one scan, with the real values of their tags.
#[derive(Debug, Default)]
struct Simulation {
    tnfa: Tnfa,
    stepper: Stepper,
    mode: ModeId,
    start: usize,
    position: usize,
    /// What stands before the position, once the scan has paused.
    behind: Neighbor,
    threads: Vec<Thread>,
    pending: Vec<Pending>,
    /// `width` tag values for each thread, then for each pending accept.
    values: Vec<usize>,
    width: usize,
    next_values: Vec<usize>,
    chosen: Vec<u32>,
    effects: Vec<(TagId, Effect)>,
    dead_ends: DeadEnds,
    failures: Failures,
    /// The farthest stop of the earlier scans that this one has been spared from following.
    spared: Option<usize>,
}

/// An engine for tables that hold a TNFA.
#[inline]
pub fn simulation(automaton: &Automaton<'_>) -> Box<dyn Engine> {
    let (tnfa, width) = (Tnfa::decode(automaton.tnfa), automaton.results - 1);
    Box::new(Simulation { tnfa, width, ..Simulation::default() })
}

impl Engine for Simulation {
    #[inline]
    fn begin(&mut self, mode: ModeId, start: usize, generation: Option<Generation>) {
        (self.mode, self.start, self.position, self.spared) = (mode, start, start, None);
        self.threads.clear();
        self.threads.extend(self.tnfa.start(mode));
        self.pending.clear();
        self.values.clear();
        self.values.resize(self.threads.len() * self.width, Register::UNSET);
        self.dead_ends.begin(generation, self.tnfa.nodes.len());
        self.failures.begin(generation);
    }

    #[inline]
    fn advance(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> Option<Stop> {
        let alphabet = &automaton.alphabet;
        loop {
            let behind = alphabet.behind(window.bytes, self.position);
            let (class, width) = match self.position < window.bytes.len() {
                true => alphabet.symbol(window.bytes, self.position),
                false if window.complete || self.is_decided(alphabet, behind) => (Class::END, 0),
                false => {
                    self.behind = behind;
                    return None;
                }
            };
            crate::self_check::count_steps(1);
            let around = Neighbor::pair(behind, alphabet.seen_from_before(class));
            if !self.step(around, class, width, registers, histories) {
                break;
            }
            self.position += width;
        }
        let stop = if registers[Register::RULE.index()] == Register::UNSET {
            self.failure(alphabet, window.bytes).stop()
        } else {
            let position = self.position.max(self.spared.unwrap_or(0));
            Stop { position, expected: Expected::default() }
        };
        self.dead_ends.record(stop.position);
        Some(stop)
    }

    #[inline]
    fn is_certain(&mut self, automaton: &Automaton<'_>, outlook: Outlook) -> bool {
        let (threads, pending) = (self.threads.clone(), self.pending.clone());
        let now = Future { threads, pending, behind: self.behind, has_accepted: false };
        is_certain(&self.tnfa, &automaton.alphabet, &mut self.stepper, now, outlook)
    }

    #[inline]
    fn shift(&mut self, length: usize) -> usize {
        self.position -= length;
        (self.start, self.spared) = (self.position, None);
        Histories::shift(&mut self.values, length);
        self.dead_ends.begin(None, self.tnfa.nodes.len());
        self.failures.begin(None);
        self.position
    }
}

impl Simulation {
    /// Reads a symbol of `width` bytes, and tells whether anything is left to wait for.
    #[inline]
    fn step(
        &mut self,
        around: u64,
        class: Class,
        width: usize,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> bool {
        self.stepper.close(&self.tnfa, &self.threads, around);
        let decision = self.stepper.decide(&self.tnfa, &self.pending, around, class);
        self.next_values.clear();
        if let Some((rule, claim)) = decision.winner {
            self.push_claim(claim, histories);
            let rule = self.tnfa.rules[rule.index()];
            let flags = if rule.is_dropped { Outcome::DROPPED } else { Outcome::ACTS };
            registers[Register::RULE.index()] = Outcome::new(rule.rule, flags).0 as usize;
            registers[Register::END.index()..][..self.width].copy_from_slice(&self.next_values);
            self.next_values.clear();
            self.dead_ends.note_accept();
        }
        self.choose(class, width);
        for place in 0..self.chosen.len() {
            self.push_path(self.stepper.reached[self.chosen[place] as usize].path, histories);
        }
        for &(_, claim) in &decision.pending {
            self.push_claim(claim, histories);
        }
        core::mem::swap(&mut self.values, &mut self.next_values);
        self.threads.clear();
        survivors(&self.stepper.reached, &self.chosen, &mut self.threads);
        self.pending.clear();
        self.pending.extend(decision.pending.into_iter().map(|(pending, _)| pending));
        !self.threads.is_empty() || !self.pending.is_empty()
    }

    /// Lists the reached threads that read the symbol, without those known to lead nowhere.
    #[inline]
    fn choose(&mut self, class: Class, width: usize) {
        let Self { chosen, stepper: Stepper { reached, .. }, tnfa, .. } = self;
        chosen.clear();
        let reads = |&index: &u32| tnfa.contains(reached[index as usize].set, class);
        chosen.extend((0..reached.len() as u32).filter(reads));
        let node = |&index: &u32| reached[index as usize].thread.node.index();
        let spared = self.dead_ends.pass(self.position..self.position + width, chosen, node);
        self.spared = self.spared.max(spared);
    }

    #[inline]
    fn push_path(&mut self, path: Path, histories: &mut Histories) {
        let first = self.next_values.len();
        self.push_copy(path.origin as usize);
        self.stepper.effects(path, &mut self.effects);
        for &(tag, effect) in &self.effects {
            let value = &mut self.next_values[first + tag.index()];
            *value = match effect {
                Effect::Set => self.position,
                Effect::Clear => Register::UNSET,
                Effect::Append => histories.append(*value, self.position),
            };
        }
    }

    #[inline]
    fn push_claim(&mut self, claim: Claim, histories: &mut Histories) {
        match claim {
            Claim::Held(index) => self.push_copy(self.threads.len() + index),
            Claim::Fresh(path) => {
                let end = self.next_values.len() + TagId::END.index();
                self.push_path(path, histories);
                if let Some(distance) = self.tnfa.rules[path.rule.index()].end_distance {
                    self.next_values[end] = self.position - usize::from(distance);
                }
            }
        }
    }

    #[inline]
    fn push_copy(&mut self, owner: usize) {
        self.next_values.extend_from_slice(&self.values[owner * self.width..][..self.width]);
    }

    /// Whether no thread can read on and the same accept wins whatever comes next.
    #[inline]
    fn is_decided(&mut self, alphabet: &Alphabet<'_>, behind: Neighbor) -> bool {
        let mut outcomes = alphabet.classes_and_end().map(|class| {
            let around = Neighbor::pair(behind, alphabet.seen_from_before(class));
            self.stepper.close(&self.tnfa, &self.threads, around);
            let decision = self.stepper.decide(&self.tnfa, &self.pending, around, class);
            let (rule, claim) = decision.winner?;
            let mut effects = Vec::new();
            let origin = match claim {
                Claim::Held(index) => self.threads.len() + index,
                Claim::Fresh(path) => {
                    self.stepper.effects(path, &mut effects);
                    path.origin as usize
                }
            };
            let stops = self.stepper.reached.is_empty() && decision.pending.is_empty();
            stops.then_some((rule, origin, effects))
        });
        let first = outcomes.next().flatten();
        first.is_some() && outcomes.all(|outcome| outcome == first)
    }

    /// Where the scan has stopped without a match, or would have with the threads that it dropped.
    #[inline]
    fn failure(&mut self, alphabet: &Alphabet<'_>, bytes: &[u8]) -> Failure {
        let Self { tnfa, stepper, .. } = self;
        if self.spared.is_none() {
            return Failure::new(self.position, &stepper.reached, tnfa, alphabet);
        }
        self.threads.extend(tnfa.start(self.mode));
        self.failures.find(
            &mut Course { tnfa, alphabet, bytes, stepper },
            self.start,
            &self.threads,
        )
    }
}
