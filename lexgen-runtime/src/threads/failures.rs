//! Where a scan that matched nothing would have stopped, had it followed its dead ends.
//!
//! An error must not depend on the scans before it. Until something accepts, threads do not affect
//! each other, so a scan gets as far as its best thread. That is worked out once for each node at
//! each post, from the nodes that it leads to at the next.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{Node, NodeId, Oracle, Reached, Stepper, Text, Thread, Tnfa};
use crate::format::{Alphabet, Class, Expected};
use crate::scan::{Generation, Stop};

/// The bytes between posts, at first.
const LEAST_SPACING: usize = 32;
/// A record takes about 130 bytes, so this keeps them within 11 for each byte of input.
const BYTES_FOR_A_RECORD: usize = 12;
/// What a short input may have besides.
const SPARE_RECORDS: usize = 64;

/// Where some threads ended, and what they could have read there.
#[derive(Clone, Copy, Debug)]
pub struct Failure {
    position: usize,
    /// A bit for each ASCII character that a thread reads, and for each after which one accepts.
    ascii: u128,
    closers: u128,
    non_ascii: bool,
}

impl Failure {
    /// None of `reached` has read the symbol at `position`.
    #[inline]
    pub fn new(position: usize, reached: &[Reached], tnfa: &Tnfa, alphabet: &Alphabet<'_>) -> Self {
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

    /// How a scan reports it.
    #[inline]
    pub fn stop(self) -> Stop {
        let expected = Expected::new(self.ascii, self.closers, self.non_ascii);
        Stop { position: self.position, reach: self.position, expected }
    }

    /// For the threads of both.
    #[inline]
    fn join(self, other: Self) -> Self {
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

/// The automaton and the text of a scan. The text goes at least as far as its threads do.
pub struct Course<'a> {
    pub text: Text<'a>,
    pub oracle: &'a mut Oracle,
    pub stepper: &'a mut Stepper,
}

impl Course<'_> {
    /// Runs `threads` from `position`. Gives how far they got before the next post, and those that are alive there with its position.
    #[inline]
    fn run_to_post(
        &mut self,
        mut position: usize,
        threads: &[Thread],
        spacing: usize,
    ) -> (Failure, Vec<(usize, Thread)>) {
        let Self { text: text @ Text { tnfa, alphabet, .. }, ref mut oracle, ref mut stepper } =
            *self;
        let post = (position / spacing + 1) * spacing;
        let (mut threads, mut onward) = (threads.to_vec(), Vec::new());
        loop {
            crate::self_check::count_steps(1);
            let symbol = text.symbol(position);
            let (class, width) = (symbol.class.unwrap_or(Class::END), symbol.width);
            stepper.close(tnfa, &threads, symbol.around, &mut oracle.at(text, position));
            // Only the nodes matter here, so groups need no ranks.
            let readers = stepper.reached.iter().filter(|it| tnfa.contains(it.set, class));
            threads.clear();
            threads.extend(readers.map(|it| Thread { shared: 0, ..it.thread }));
            if position + width >= post {
                onward.extend(threads.drain(..).map(|thread| (position + width, thread)));
            }
            if threads.is_empty() {
                return (Failure::new(position, &stepper.reached, tnfa, alphabet), onward);
            }
            position += width;
        }
    }
}

/// The failures of single threads, at the posts of one generation.
#[derive(Debug, Default)]
pub struct Failures {
    generation: Option<Generation>,
    /// How often the records have outgrown the input. Each time, the posts move twice as far apart.
    doublings: u32,
    /// The position of the last post that has been reached.
    farthest: usize,
    known: BTreeMap<(usize, NodeId), Failure>,
}

impl Failures {
    /// Readies a scan, and forgets the records of another generation.
    #[inline]
    pub fn begin(&mut self, generation: Option<Generation>) {
        if generation != self.generation {
            *self = Self { generation, ..Self::default() };
        }
    }

    /// How `threads` fail from `start` on. None of them may lead to a match.
    #[inline]
    pub fn find(&mut self, course: &mut Course<'_>, start: usize, threads: &[Thread]) -> Failure {
        loop {
            let spacing = LEAST_SPACING << self.doublings;
            let (own, onward) = course.run_to_post(start, threads, spacing);
            if self.learn(course, onward.clone(), spacing) {
                return self.joined(own, &onward);
            }
            self.known.clear();
            self.doublings += 1;
        }
    }

    /// Records the failure of each `wanted` thread, unless that takes too much memory.
    #[inline]
    fn learn(
        &mut self,
        course: &mut Course<'_>,
        mut wanted: Vec<(usize, Thread)>,
        spacing: usize,
    ) -> bool {
        let first = self.generation.map_or(0, |generation| generation.first);
        while let Some(&(position, thread)) = wanted.last() {
            if self.known.contains_key(&(position, thread.node)) {
                wanted.pop();
                continue;
            }
            self.farthest = self.farthest.max(position);
            let most = (self.farthest - first) / BYTES_FOR_A_RECORD + SPARE_RECORDS;
            if self.known.len() + wanted.len() > most {
                return false;
            }
            let (own, onward) = course.run_to_post(position, &[thread], spacing);
            let before = wanted.len();
            wanted
                .extend(onward.iter().filter(|(at, it)| !self.known.contains_key(&(*at, it.node))));
            if wanted.len() == before {
                self.known.insert((position, thread.node), self.joined(own, &onward));
            }
        }
        true
    }

    /// All of `onward` are known.
    #[inline]
    fn joined(&self, own: Failure, onward: &[(usize, Thread)]) -> Failure {
        onward.iter().map(|&(at, thread)| self.known[&(at, thread.node)]).fold(own, Failure::join)
    }
}
