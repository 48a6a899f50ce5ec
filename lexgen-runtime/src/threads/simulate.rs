//! `#[engine(nfa)]`: all threads in step, each with its own tags (Laurikari 2001, §3.1.2). There is
//! at most one thread for each node, so a scan's space does not depend on the input.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::dead_ends::DeadEnds;
use super::failures::{Course, Failure, Failures};
use super::outlook::{Future, is_certain};
use super::{Effect, Oracle, Path, Stepper, TagId, Text, Thread, Tnfa, survivors};
use crate::format::{Alphabet, Automaton, Class, Expected, ModeId, Neighbor, Outcome, Register};
use crate::scan::{Engine, Generation, Histories, Outlook, Stop, Window};

/// A token that is too long ends where one of its lookaheads is, once that has read so many bytes in vain.
const MOST_AHEAD: usize = 4096;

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
    oracle: Oracle,
    /// `width` tag values for each thread.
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
        self.oracle.move_to(start);
        self.oracle.reach = start;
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
            let (class, width) = self.close(alphabet, window)?;
            crate::self_check::count_steps(1);
            if !self.step(class, width, registers, histories) {
                break;
            }
            self.position += width;
            self.oracle.move_to(self.start);
        }
        let mut stop = if registers[Register::RULE.index()] == Register::UNSET {
            self.failure(alphabet, window).stop()
        } else {
            let position = self.position.max(self.spared.unwrap_or(0));
            Stop { position, reach: position, expected: Expected::default() }
        };
        stop.reach = stop.reach.max(self.oracle.reach).max(self.spared.unwrap_or(0));
        self.dead_ends.record(stop.reach);
        Some(stop)
    }

    #[inline]
    fn is_certain(&mut self, automaton: &Automaton<'_>, outlook: Outlook) -> bool {
        let now =
            Future { threads: self.threads.clone(), behind: self.behind, has_accepted: false };
        is_certain(&self.tnfa, &automaton.alphabet, &mut self.stepper, now, outlook)
    }

    #[inline]
    fn shift(&mut self, length: usize) -> usize {
        if self.oracle.reach > self.position + MOST_AHEAD {
            self.position = self.oracle.reach;
            self.threads.clear();
        }
        self.position -= length;
        self.forget();
        (self.start, self.spared) = (self.position, None);
        Histories::shift(&mut self.values, length);
        self.dead_ends.begin(None, self.tnfa.nodes.len());
        self.failures.begin(None);
        self.position
    }

    #[inline]
    fn forget(&mut self) {
        self.oracle = Oracle::default();
    }
}

impl Simulation {
    /// Follows the threads' ε-edges, and gives the next symbol's class and width. Nothing if the window is too short.
    #[inline]
    fn close(&mut self, alphabet: &Alphabet<'_>, window: Window<'_>) -> Option<(Class, usize)> {
        let text = Text { tnfa: &self.tnfa, alphabet, window };
        let symbol = text.symbol(self.position);
        if let Some(class) = symbol.class {
            let mut hearing = self.oracle.at(text, self.position);
            self.stepper.close(&self.tnfa, &self.threads, symbol.around, &mut hearing);
            if !hearing.is_starved {
                return Some((class, symbol.width));
            }
        }
        self.behind = alphabet.behind(window.bytes, self.position);
        (symbol.class.is_none() && self.is_decided(alphabet, window)).then_some((Class::END, 0))
    }

    /// Reads a symbol of `width` bytes, and tells whether any thread is left.
    #[inline]
    fn step(
        &mut self,
        class: Class,
        width: usize,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> bool {
        self.next_values.clear();
        if let Some(&path) = self.stepper.accepts.first() {
            self.push_path(path, histories);
            let rule = self.tnfa.rules[path.rule.index()];
            if let Some(distance) = rule.end_distance {
                self.next_values[TagId::END.index()] = self.position - usize::from(distance);
            }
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
        core::mem::swap(&mut self.values, &mut self.next_values);
        self.threads.clear();
        survivors(&self.stepper.reached, &self.chosen, &mut self.threads);
        !self.threads.is_empty()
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
        self.next_values
            .extend_from_slice(&self.values[path.origin as usize * self.width..][..self.width]);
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

    /// Whether no thread can read on and the same accept wins whatever comes next. The window has ended.
    #[inline]
    fn is_decided(&mut self, alphabet: &Alphabet<'_>, window: Window<'_>) -> bool {
        let text = Text { tnfa: &self.tnfa, alphabet, window };
        let mut outcomes = alphabet.classes_and_end().map(|class| {
            let around = Neighbor::pair(self.behind, alphabet.seen_from_before(class));
            let mut hearing = self.oracle.at(text, self.position);
            self.stepper.close(&self.tnfa, &self.threads, around, &mut hearing);
            let (path, mut effects) = (*self.stepper.accepts.first()?, Vec::new());
            self.stepper.effects(path, &mut effects);
            let stops = self.stepper.reached.is_empty() && !hearing.is_starved;
            stops.then_some((path.rule, path.origin, effects))
        });
        let first = outcomes.next().flatten();
        first.is_some() && outcomes.all(|outcome| outcome == first)
    }

    /// Where the scan has stopped without a match, or would have with the threads that it dropped.
    #[inline]
    fn failure(&mut self, alphabet: &Alphabet<'_>, window: Window<'_>) -> Failure {
        let Self { tnfa, stepper, oracle, .. } = self;
        if self.spared.is_none() {
            return Failure::new(self.position, &stepper.reached, tnfa, alphabet);
        }
        self.threads.extend(tnfa.start(self.mode));
        let text = Text { tnfa, alphabet, window };
        self.failures.find(&mut Course { text, oracle, stepper }, self.start, &self.threads)
    }
}
