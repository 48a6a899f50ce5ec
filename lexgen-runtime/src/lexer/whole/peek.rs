//! Peeking, and what becomes of a peek when the lexer is then steered from outside.

use super::{Ahead, Lexer};
use crate::format::Outcome;
use crate::lexer::{
    Copier, Cursor, CursorOf, Driver, Flags, Item, Marks, Rules, Slots, Spilled, driver_parts,
};
#[cfg(feature = "alloc")]
use crate::lexer::{Reports, in_order};
use crate::{ErrorKind, seldom, token};

/// Where a lexer is. `M` is its slots, or nothing where the modes do not count.
#[derive(Clone, Copy)]
pub(super) struct Place<M> {
    pub(super) position: usize,
    pub(super) start: usize,
    pub(super) marks: Marks<M>,
}

/// What it takes to undo the items that have been made ahead.
pub(super) enum Undo<S> {
    /// Only moving back, since no action has used the state.
    Moves,
    /// Putting this state back too.
    State(S),
    /// An action has used a state that cannot be put back.
    Spent,
    /// They are never undone: a change of mode applies after them.
    Firm,
}

impl<S, Q, M: Slots> Cursor<S, Q, M> {
    #[inline(always)]
    pub(super) fn place(&self) -> Place<M> {
        Place { position: self.position, start: self.token_start, marks: self.marks }
    }

    #[inline]
    pub(super) fn restore(&mut self, place: Place<M>, spilled: Spilled) {
        let mut flags = place.marks.flags;
        flags.set(Flags::CAREFUL, (flags | self.marks.flags).has(Flags::CAREFUL));
        (self.position, self.token_start) = (place.position, place.start);
        self.marks = Marks { flags, ..place.marks };
        self.heap.set_spilled(spilled);
    }
}

impl<'src, L: Rules<'src>> Lexer<'src, L> {
    /// The next item, without consuming it.
    #[inline]
    pub fn peek(&mut self) -> Option<&Item<'src, L>> {
        if !self.has_ahead() || !matches!(self.ahead, Ahead::One(_)) {
            self.look_ahead();
        }
        self.first_ahead()
    }

    #[inline(never)]
    fn look_ahead(&mut self) {
        if !self.has_ahead() {
            self.note_place();
            // Unless an action has panicked, it is that already.
            self.undo = Undo::Moves;
            #[cfg(feature = "alloc")]
            if let Some(journal) = self.cursor.queue.journal().filter(|_| Peeking::<L>::JOURNALS) {
                journal.clear();
            }
            if L::QUEUES && L::CLONE_QUEUED.is_none() && self.cursor.marks.flags.has(Flags::QUEUED)
            {
                self.undo = Undo::Firm;
            }
        } else {
            seldom();
            #[cfg(feature = "alloc")]
            if self.ahead_stands() {
                return;
            }
        }
        let item = token::next_inlined(&mut Peeking(self));
        match &mut self.ahead {
            #[cfg(feature = "alloc")]
            Ahead::Several(several) if L::REPORTS => {
                item.into_iter().for_each(|it| several.0.push_front(it))
            }
            // There is nothing to drop. With a test for that, the item would be made elsewhere and copied, which costs a sixth.
            empty => core::mem::forget(core::mem::replace(empty, Ahead::One(item))),
        }
        self.cursor.marks.flags.set(Flags::AHEAD, true);
    }

    /// Makes the cursor's place that before the items ahead.
    #[inline(always)]
    pub(super) fn note_place(&mut self) {
        let Place { position, start, marks } = self.cursor.place();
        (self.positions_before, self.marks_before) = ((position, start), marks);
        self.marks_before.flags.set(Flags::AHEAD, false);
        if marks.below == L::Slots::CAPACITY {
            seldom();
            self.cursor.heap.note_peek();
        }
    }

    /// Where the lexer is, whether or not it has peeked.
    #[inline(always)]
    pub(super) fn place(&self) -> Place<L::Slots> {
        if self.has_ahead() { self.place_before() } else { self.cursor.place() }
    }

    #[inline(always)]
    fn place_before(&self) -> Place<L::Slots> {
        let (position, start) = self.positions_before;
        Place { position, start, marks: self.marks_before }
    }

    /// The modes that do not fit the slots, whether or not the lexer has peeked.
    #[inline(always)]
    pub(super) fn spilled(&self) -> Spilled {
        match self.place().marks.below == L::Slots::CAPACITY {
            true => self.cursor.heap.spilled(self.has_ahead()),
            false => Spilled::default(),
        }
    }

    /// Undoes a peek. If its state cannot be put back, the next item says so.
    pub(super) fn unpeek(&mut self) {
        self.cursor.marks.flags.set(Flags::AHEAD, true);
        let (place, spilled) = (self.place(), self.spilled());
        if place.marks.flags.has(Flags::QUEUED) {
            self.cursor.queue.step_back();
        }
        self.cursor.restore(place, spilled);
        self.ahead = Ahead::One(None);
        match core::mem::replace(&mut self.undo, Undo::Moves) {
            Undo::State(state) => self.cursor.state = Some(state),
            Undo::Spent => self.fail_next(ErrorKind::Peeked),
            Undo::Moves | Undo::Firm => {}
        }
    }

    /// Makes a `change` to the lexer as it was before any peek.
    #[inline]
    pub(super) fn steer<T>(&mut self, change: impl FnOnce(&mut CursorOf<'src, L>) -> T) -> T {
        if self.has_ahead() && !matches!(self.undo, Undo::Firm) {
            #[cfg(feature = "alloc")]
            let is_kept = Peeking::<L>::JOURNALS && self.doubt();
            #[cfg(not(feature = "alloc"))]
            let is_kept = false;
            if !is_kept {
                self.unpeek();
            }
        }
        let result = change(&mut self.cursor);
        if self.has_ahead() {
            let (positions, flags) = (self.positions_before, self.marks_before.flags);
            self.note_place();
            if let Undo::Firm = self.undo {
                (self.positions_before, self.marks_before.flags) = (positions, flags);
            }
        }
        result
    }
}

/// The driver of `peek`, which saves the state before the first action that uses it.
struct Peeking<'a, 'src, L: Rules<'src>>(&'a mut Lexer<'src, L>);

impl<'src, L: Rules<'src>> Driver<'src> for Peeking<'_, 'src, L> {
    type Rules = L;
    const COPY: Option<Copier<L::Queued>> = L::CLONE_QUEUED;
    /// With one mode, no other rule can win. So it is only worth it for a state that cannot be put back.
    const JOURNALS: bool =
        cfg!(feature = "alloc") && (L::Slots::CAPACITY < u8::MAX || L::SAVE_STATE.is_none());

    driver_parts!(self, self.0.source(), self.0.cursor);

    #[inline(always)]
    fn may_act(&mut self, outcome: Outcome, _end: usize) -> bool {
        if L::uses_state(outcome.rule()) && matches!(self.0.undo, Undo::Moves) {
            self.0.undo =
                L::SAVE_STATE.map_or(Undo::Spent, |save| Undo::State(save(self.0.cursor.state())));
        }
        true
    }

    #[cfg(feature = "alloc")]
    fn hold(
        &mut self,
        reports: Reports<L::Reported>,
        item: Option<Item<'src, L>>,
    ) -> Option<Item<'src, L>> {
        let items = &mut self.0.several().0;
        *items = in_order::<L>(reports, item);
        items.pop_front()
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
