//! Peeking and rewinding: both put a lexer back where it was.

use core::fmt;

use super::Lexer;
use crate::format::Outcome;
use crate::input::sealed::Input;
use crate::lexer::{
    Copier, Cursor, Driver, Flags, Item, Marks, Queue, Resolved, Rules, Slots, Spilled,
    driver_parts,
};
use crate::{seldom, token};

/// What a peek or a rewind restores.
#[derive(Clone)]
pub(super) struct Place<S, M> {
    pub(super) position: usize,
    pub(super) start: usize,
    pub(super) marks: Marks<M>,
    state: Option<S>,
}

/// A point to which a lexer can [`rewind`](Lexer::rewind): its position, modes and state.
///
/// For an example, see [Parsers](guide/parsers/index.html).
pub struct Checkpoint<'src, L: Rules<'src>> {
    place: Place<L::State, L::Slots>,
    spilled: Spilled,
    queue: Resolved<Queue<L::Queued>>,
}

impl<'src, L: Rules<'src>> Lexer<'src, L> {
    /// Goes back, or forward, to a checkpoint of a lexer over the same input.
    #[inline]
    pub fn rewind(&mut self, checkpoint: Checkpoint<'src, L>) {
        (self.peeked, self.state_before) = (None, None);
        self.cursor.queue = checkpoint.queue;
        let Place { position, start, .. } = checkpoint.place;
        self.restore(checkpoint.place, checkpoint.spilled);
        if !self.input.can_cut_at(position) || !self.input.can_cut_at(start) {
            self.cursor.jump(self.input.raw().len());
        }
    }

    #[inline(always)]
    pub(super) fn has_peeked(&self) -> bool {
        self.cursor.marks.flags.has(Flags::PEEKED)
    }

    /// Where the lexer is, whether or not it has peeked. It has no state.
    #[inline(always)]
    pub(super) fn place(&self) -> Place<L::State, L::Slots> {
        let ((position, start), marks) = match self.has_peeked() {
            true => (self.positions_before, self.marks_before),
            false => ((self.cursor.position, self.cursor.token_start), self.cursor.marks),
        };
        Place { position, start, marks, state: None }
    }

    /// The modes that do not fit the slots, whether or not the lexer has peeked.
    #[inline(always)]
    pub(super) fn spilled(&self) -> Spilled {
        match self.place().marks.below == L::Slots::CAPACITY {
            true => self.cursor.heap.spilled(self.has_peeked()),
            false => Spilled::default(),
        }
    }

    #[inline(always)]
    pub(super) fn unpeek(&mut self) {
        if self.has_peeked() {
            let (spilled, state) = (self.spilled(), self.state_before.take());
            let place = Place { state, ..self.place() };
            if place.marks.flags.has(Flags::QUEUED) {
                self.cursor.queue.step_back();
            }
            self.peeked = None;
            self.restore(place, spilled);
        }
    }

    #[inline]
    fn restore(&mut self, place: Place<L::State, L::Slots>, spilled: Spilled) {
        let cursor = &mut self.cursor;
        let mut flags = place.marks.flags;
        flags.set(Flags::CAREFUL, (flags | cursor.marks.flags).has(Flags::CAREFUL));
        (cursor.position, cursor.token_start) = (place.position, place.start);
        cursor.marks = Marks { flags, ..place.marks };
        cursor.state = place.state.or(cursor.state.take());
        cursor.heap.set_spilled(spilled);
    }
}

impl<'src, L: Rules<'src, State: Clone, Queued: Clone>> Lexer<'src, L> {
    /// The next item, without consuming it. If its action uses the state, that is cloned first.
    #[inline]
    pub fn peek(&mut self) -> Option<&Item<'src, L>> {
        if !self.has_peeked() {
            self.look_ahead();
        }
        self.peeked.as_ref()
    }

    #[inline(never)]
    fn look_ahead(&mut self) {
        let Cursor { position, token_start: start, marks, .. } = self.cursor;
        (self.positions_before, self.marks_before) = ((position, start), marks);
        if marks.below == L::Slots::CAPACITY {
            seldom();
            self.cursor.heap.note_peek();
        }
        self.peeked = token::next(&mut Peeking(self));
        self.cursor.marks.flags.set(Flags::PEEKED, true);
    }

    /// The point before the next item. It copies the state, and no input, modes or tokens.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint<'src, L> {
        let place = Place { state: Some(self.state().clone()), ..self.place() };
        Checkpoint { queue: self.queue(), place, spilled: self.spilled() }
    }

    #[inline(always)]
    pub(super) fn queue(&self) -> Queue<L::Queued> {
        if !L::QUEUES || !self.place().marks.flags.has(Flags::QUEUED) {
            return Queue::EMPTY;
        }
        let mut queue = self.cursor.queue.share();
        if self.has_peeked() {
            queue.step_back();
        }
        queue
    }
}

/// The driver of `peek`, which saves the state before the first action that uses it.
struct Peeking<'a, 'src, L: Rules<'src>>(&'a mut Lexer<'src, L>);

impl<'src, L: Rules<'src, State: Clone, Queued: Clone>> Driver<'src> for Peeking<'_, 'src, L> {
    type Rules = L;
    const COPY: Option<Copier<L::Queued>> = Some(Clone::clone);

    driver_parts!(self, self.0.source(), self.0.cursor);

    #[inline(always)]
    fn may_act(&mut self, outcome: Outcome, _end: usize) -> bool {
        if L::uses_state(outcome.rule()) && self.0.state_before.is_none() {
            self.0.state_before.clone_from(&self.0.cursor.state);
        }
        true
    }

    /// Sharing the lexer's copy saves 5 KB.
    #[inline(always)]
    fn scan_carefully(
        &mut self,
        tags: &mut [usize],
        error: &mut Option<Item<'src, L>>,
    ) -> Option<(Outcome, usize)> {
        self.0.scan_carefully(tags, error)
    }
}

impl<'src, L: Rules<'src, State: Clone, Queued: Clone>> Clone for Checkpoint<'src, L> {
    fn clone(&self) -> Self {
        Self { place: self.place.clone(), spilled: self.spilled.clone(), queue: self.queue.share() }
    }
}

impl<'src, L: Rules<'src>> fmt::Debug for Checkpoint<'src, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.place.position;
        formatter.debug_struct("Checkpoint").field("offset", &offset).finish_non_exhaustive()
    }
}
