//! Makes failed attempts linear where a TNFA is simulated.
//!
//! A thread that was alive after a scan's last accept led to no other, and nor can any later thread
//! on the same node at the same position. Those nodes are recorded at evenly spaced *posts*, where
//! later scans drop them. So each pair of node and post is left in vain only once.

use alloc::vec::Vec;
use core::ops::Range;

use crate::scan::Generation;

/// The nodes that lead nowhere, at each post of one generation.
#[derive(Clone, Debug, Default)]
pub struct DeadEnds {
    generation: Option<Generation>,
    /// The bytes between posts. It grows with the TNFA, to keep the records smaller than the input.
    spacing: usize,
    /// The words in a set of nodes.
    words: usize,
    /// A set for each post.
    dead: Vec<u64>,
    /// For each post, the farthest stop of the scans that passed it in vain.
    stops: Vec<usize>,
    /// The first post since the present scan's last accept, and its nodes at each from there on.
    first_passed: usize,
    trail: Vec<u64>,
}

impl DeadEnds {
    /// Readies a scan with nodes numbered below `nodes`. Without a generation, nothing is recorded.
    #[inline]
    pub fn begin(&mut self, generation: Option<Generation>, nodes: usize) {
        if generation != self.generation {
            let words = nodes.div_ceil(64);
            *self = Self { generation, words, spacing: 32 + 4 * words, ..Self::default() };
        }
        self.trail.clear();
    }

    /// The threads so far have not been in vain.
    #[inline]
    pub fn note_accept(&mut self) {
        self.trail.clear();
    }

    /// Call it with the `threads` that have read each `symbol`. At a post it drops those that lead
    /// nowhere, and if there were any, gives a position that they could not have got past.
    #[inline]
    pub fn pass<T>(
        &mut self,
        symbol: Range<usize>,
        threads: &mut Vec<T>,
        node: impl Fn(&T) -> usize,
    ) -> Option<usize> {
        let first = self.generation?.first;
        let post = (symbol.start - first) / self.spacing;
        if (symbol.end - first) / self.spacing == post {
            return None;
        }
        let (before, dead) = (threads.len(), self.dead.get(post * self.words..).unwrap_or(&[]));
        let is_dead =
            |node: usize| dead.get(node / 64).is_some_and(|it| it >> (node % 64) & 1 != 0);
        threads.retain(|thread| !is_dead(node(thread)));
        if self.trail.is_empty() {
            self.first_passed = post;
        }
        let set = self.trail.len();
        self.trail.resize(set + self.words, 0);
        threads.iter().map(node).for_each(|node| self.trail[set + node / 64] |= 1 << (node % 64));
        self.stops.get(post).copied().filter(|_| threads.len() < before)
    }

    /// The scan has stopped, so all of its threads since its last accept were in vain.
    #[inline]
    pub fn record(&mut self, stop: usize) {
        if self.trail.is_empty() {
            return;
        }
        let posts = self.first_passed..self.first_passed + self.trail.len() / self.words;
        if self.stops.len() < posts.end {
            self.stops.resize(posts.end, 0);
            self.dead.resize(posts.end * self.words, 0);
        }
        let dead = self.dead[posts.start * self.words..].iter_mut();
        dead.zip(self.trail.drain(..)).for_each(|(dead, passed)| *dead |= passed);
        for farthest in &mut self.stops[posts] {
            *farthest = stop.max(*farthest);
        }
    }
}
