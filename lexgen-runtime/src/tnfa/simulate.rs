//! `#[engine(nfa)]`: all threads in step, each with its own tags (Laurikari 2001, §3.1.2). There is
//! at most one thread for each node, so the space does not depend on the input.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Claim, Effect, Path, Pending, Stepper, TagId, Thread, Tnfa, survivors};
use crate::error::Expected;
use crate::format::{Automaton, Class, Neighbor, Register};
use crate::scan::{Exact, Histories, Window};

#[derive(Clone, Debug, Default)]
pub(crate) struct Simulation {
    tnfa: Tnfa,
    stepper: Stepper,
    behind: Neighbor,
    threads: Vec<Thread>,
    pending: Vec<Pending>,
    /// `width` tag values for each thread, then for each pending accept.
    values: Vec<usize>,
    width: usize,
    next_values: Vec<usize>,
    chosen: Vec<u32>,
    effects: Vec<(TagId, Effect)>,
}

pub(crate) fn simulate(
    exact: &mut Exact,
    automaton: &Automaton<'_>,
    window: Window<'_>,
    registers: &mut [usize],
) -> bool {
    let simulation = exact.simulation.get_or_insert_with(|| {
        let (tnfa, width) = (Tnfa::decode(automaton.tnfa), automaton.results - 1);
        Box::new(Simulation { tnfa, width, ..Simulation::default() })
    });
    let alphabet = &automaton.alphabet;
    if let (false, Some((start, mode))) = (exact.paused, exact.origin) {
        simulation.threads.clear();
        simulation.threads.extend(simulation.tnfa.start(mode));
        simulation.pending.clear();
        simulation.values.clear();
        simulation.values.resize(simulation.threads.len() * simulation.width, Register::UNSET);
        simulation.behind = alphabet.behind(window.bytes, start - window.base);
    }
    loop {
        let position = exact.run.position;
        let class = match position < window.end() {
            true => alphabet.class_at(window.bytes, position - window.base),
            false if window.complete || simulation.is_decided(automaton) => Class::END,
            false => return false,
        };
        exact.steps += 1;
        if class != Class::STAY {
            let around = Neighbor::pair(simulation.behind, alphabet.seen_from_before(class));
            simulation.behind = alphabet.seen_from_after(class);
            if !simulation.step(around, class, position, registers, &mut exact.histories) {
                return true;
            }
        }
        exact.run.position += 1;
    }
}

impl Simulation {
    /// Tells whether anything is left to wait for.
    fn step(
        &mut self,
        around: u64,
        class: Class,
        position: usize,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> bool {
        self.stepper.close(&self.tnfa, &self.threads, around);
        let decision = self.stepper.decide(&self.tnfa, &self.pending, around, class);
        self.next_values.clear();
        if let Some((rule, claim)) = decision.winner {
            self.push_claim(claim, position, histories);
            registers[Register::RULE.index()] = rule.index();
            registers[Register::END.index()..][..self.width].copy_from_slice(&self.next_values);
            self.next_values.clear();
        }
        self.chosen.clear();
        for index in 0..self.stepper.reached.len() {
            let reached = self.stepper.reached[index];
            if self.tnfa.contains(reached.set, class) {
                self.chosen.push(index as u32);
                self.push_path(reached.path, position, histories);
            }
        }
        for &(_, claim) in &decision.pending {
            self.push_claim(claim, position, histories);
        }
        core::mem::swap(&mut self.values, &mut self.next_values);
        self.threads.clear();
        survivors(&self.stepper.reached, &self.chosen, &mut self.threads);
        self.pending.clear();
        self.pending.extend(decision.pending.into_iter().map(|(pending, _)| pending));
        !self.threads.is_empty() || !self.pending.is_empty()
    }

    fn push_path(&mut self, path: Path, position: usize, histories: &mut Histories) {
        let first = self.next_values.len();
        self.push_copy(path.origin as usize);
        self.stepper.effects(path, &mut self.effects);
        for &(tag, effect) in &self.effects {
            let value = &mut self.next_values[first + tag.index()];
            *value = match effect {
                Effect::Set => position,
                Effect::Clear => Register::UNSET,
                Effect::Append => histories.append(*value, position),
            };
        }
    }

    fn push_claim(&mut self, claim: Claim, position: usize, histories: &mut Histories) {
        match claim {
            Claim::Held(index) => self.push_copy(self.threads.len() + index),
            Claim::Fresh(path) => {
                let end = self.next_values.len() + TagId::END.index();
                self.push_path(path, position, histories);
                if let Some(distance) = self.tnfa.rules[path.rule.index()].end_distance {
                    self.next_values[end] = position - usize::from(distance);
                }
            }
        }
    }

    fn push_copy(&mut self, owner: usize) {
        self.next_values.extend_from_slice(&self.values[owner * self.width..][..self.width]);
    }

    /// Whether no thread can read on and the same accept wins whatever comes next.
    fn is_decided(&mut self, automaton: &Automaton<'_>) -> bool {
        let behind = self.behind;
        let mut outcomes = core::iter::once(Class::END.index())
            .chain(Class::FIRST.index()..automaton.alphabet.columns())
            .map(Class::new)
            .map(|class| {
                let around = Neighbor::pair(behind, automaton.alphabet.seen_from_before(class));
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

    /// What the last step could have read.
    pub(crate) fn expected(&self, automaton: &Automaton<'_>) -> Expected {
        let reached = &self.stepper.reached;
        let reading = |class| reached.iter().filter(move |one| self.tnfa.contains(one.set, class));
        let completes = |class| {
            reading(class)
                .any(|one| self.tnfa.nodes[one.thread.node.index()] == super::Node::Accept)
        };
        Expected::new(&automaton.alphabet, |class| reading(class).next().is_some(), completes)
    }
}
