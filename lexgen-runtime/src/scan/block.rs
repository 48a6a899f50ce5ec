//! A stretch of input that the fast scanner has walked, and when to walk the next.

use core::ops::Range;

use super::Window;
use super::buffer::Buffer;
use super::replay::Events;
use super::vector::{CHUNK, Vectors};
use super::walk::{LONGEST, padded, walk};
use crate::format::{Automaton, Fused, Mark, ModeId};

/// The start of a long input goes to the exact scanner, in case few tokens are wanted.
const WARM_UP: usize = 64;
/// The most blocks that are passed over after walks that were of no use.
const LONGEST_REST: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Block {
    /// Where the block starts, which is always at a token.
    pub(super) base: usize,
    /// How many marks are good. The mark at the end of the input counts.
    pub(super) length: usize,
    mode: ModeId,
    /// No walk starts between `base` and here. It lies in the block's second half or beyond, so no
    /// byte is walked more than twice.
    next_walk: usize,
    /// How many blocks to pass over if this one proves of no use.
    rest: usize,
    exact_bytes: usize,
    enabled: bool,
    vectors: Option<Vectors>,
    classes: Buffer<u8, LONGEST>,
    /// Followed by a chunk of zeros.
    pub(super) marks: Buffer<u16, { LONGEST + CHUNK }>,
    pub(super) events: Events,
    pub(super) steps: usize,
}

impl Block {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            base: 0,
            length: 0,
            mode: ModeId(0),
            next_walk: 0,
            rest: 0,
            exact_bytes: 0,
            enabled: true,
            vectors: None,
            classes: Buffer::new(),
            marks: Buffer::new(),
            events: Events::new(),
            steps: 0,
        }
    }

    pub(super) fn use_vectors(&mut self, vectors: Option<Vectors>) {
        (self.enabled, self.vectors) = (vectors.is_some(), vectors);
    }

    #[inline]
    pub(super) fn vectors(&self) -> Vectors {
        self.vectors.unwrap_or_else(Vectors::best)
    }

    #[inline]
    pub(super) fn note_exact(&mut self, bytes: usize) {
        self.exact_bytes += bytes;
    }

    /// Whether the walk started a token at `position`, in `mode`.
    #[inline]
    pub(super) fn starts_token(&self, fused: &Fused<'_>, position: usize, mode: ModeId) -> bool {
        match position.wrapping_sub(self.base) {
            offset if offset >= self.length => false,
            0 => mode == self.mode,
            offset => Mark(self.marks.all()[offset])
                .boundary()
                .is_some_and(|index| fused.boundary(index).mode == mode),
        }
    }

    #[inline]
    pub(super) fn is_walk_due(&self, automaton: &Automaton<'_>, position: usize) -> bool {
        // A parser that backtracks a little must not cause a walk each time.
        (position >= self.next_walk || position + LONGEST < self.base)
            && self.enabled
            && !automaton.fused.steps.0.is_empty()
    }

    /// Forgets the marks, and starts no walk in `range`.
    #[inline]
    pub(super) fn pass_over(&mut self, range: Range<usize>) {
        (self.base, self.length, self.next_walk) = (range.start, 0, range.end);
    }

    /// Walks a new block from `position`, if that is worth it.
    #[inline(never)]
    pub(super) fn walk(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        position: usize,
        mode: ModeId,
    ) -> bool {
        let available = window.end() - position;
        let pause = if self.next_walk == 0 && available > LONGEST {
            WARM_UP
        } else if self.length == 0 {
            0
        } else if self.exact_bytes > self.length - self.length / 8 {
            let blocks = self.rest;
            self.rest = (2 * blocks + 1).min(LONGEST_REST);
            blocks * LONGEST
        } else {
            self.rest = 0;
            0
        };
        if pause > 0 {
            self.pass_over(position..position + pause);
            return false;
        }

        let vectors = self.vectors();
        let at_end = window.complete && available < LONGEST;
        let length = available.min(LONGEST) + usize::from(at_end);
        let classes = self.classes.first(padded(length));
        let marks = self.marks.first(classes.len() + CHUNK);
        walk(vectors, automaton, window, position, mode, classes, marks, length);
        if automaton.fused.has_tags {
            self.events.gather(vectors, marks, length);
        }

        let last_boundary =
            marks[length / 2..length].iter().rposition(|&mark| mark >= Mark::BOUNDARY);
        self.next_walk = position + last_boundary.map_or(length, |offset| length / 2 + offset);
        (self.base, self.length, self.mode, self.exact_bytes) = (position, length, mode, 0);
        self.vectors = Some(vectors);
        self.steps += length;
        true
    }
}
