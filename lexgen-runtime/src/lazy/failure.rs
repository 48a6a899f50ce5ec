//! The details of an error: where the threads ended, and what they could have read there.

use core::cmp::Ordering;

use super::states::States;
use super::walk::{Course, Place};
use crate::format::{Alphabet, Class, Expected, Neighbor};
use crate::threads::{Node, Reached, Tnfa};

/// Where some threads ended, and what they could have read there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Failure {
    pub position: usize,
    /// A bit for each ASCII character that a thread reads, and for each after which one accepts.
    ascii: u128,
    closers: u128,
    non_ascii: bool,
}

impl Failure {
    /// None of `reached` has read the symbol at `position`.
    #[inline]
    fn new(position: usize, reached: &[Reached], tnfa: &Tnfa, alphabet: &Alphabet<'_>) -> Self {
        // By class: whether a thread reads it, and whether one then accepts.
        let mut verdicts = alloc::vec![(false, false); alphabet.columns()];
        for reached in reached {
            let completes = tnfa.nodes[reached.thread.node.index()] == Node::Accept;
            for class in &tnfa.sets[reached.set.index()] {
                verdicts[class.index()] = (true, verdicts[class.index()].1 | completes);
            }
        }
        let (mut ascii, mut closers) = (0, 0);
        for byte in 0..128 {
            let (reads, completes) = verdicts[alphabet.symbol(&[byte], 0).0.index()];
            ascii |= u128::from(reads) << byte;
            closers |= u128::from(completes) << byte;
        }
        let is_read = |class: usize| verdicts[class].0 && alphabet.has_non_ascii(Class::new(class));
        Self { position, ascii, closers, non_ascii: (0..verdicts.len()).any(is_read) }
    }

    #[inline]
    pub fn expected(self) -> Expected {
        Expected::new(self.ascii, self.closers, self.non_ascii)
    }

    /// For the threads of both.
    #[inline]
    pub fn join(self, other: Self) -> Self {
        match self.position.cmp(&other.position) {
            Ordering::Less => other,
            Ordering::Greater => self,
            Ordering::Equal => Self {
                position: self.position,
                ascii: self.ascii | other.ascii,
                closers: self.closers | other.closers,
                non_ascii: self.non_ascii | other.non_ascii,
            },
        }
    }
}

impl Course<'_> {
    /// That of a walk which has stopped at `place`. Nothing if the window is too short to tell which threads are left.
    #[inline]
    pub fn failure(&mut self, Place { row, position }: Place) -> Option<Failure> {
        let text = self.text;
        let ahead =
            text.alphabet.seen_from_before(text.class(position).map_or(Class::END, |it| it.0));
        if let Some(&known) = self.states.failures.get(&(row, ahead)) {
            return Some(Failure { position, ..known });
        }
        self.turn_to(position);
        self.states.load(row);
        let States { config, stepper, failures, .. } = self.states;
        let mut hearing = self.oracle.at(text, position);
        stepper.close(
            text.tnfa,
            &config.threads,
            Neighbor::pair(config.behind, ahead),
            &mut hearing,
        );
        if hearing.is_starved {
            return None;
        }
        let failure = Failure::new(position, &stepper.reached, text.tnfa, text.alphabet);
        if !hearing.was_asked {
            failures.insert((row, ahead), failure);
            self.states.note_growth();
        }
        Some(failure)
    }
}
