//! All of a lexer but its input. Whole inputs and streams share it.

mod driver;
mod flags;
#[cfg(feature = "alloc")]
mod journal;
mod mode_slots;
mod rare_token;
mod usual_token;

pub use driver::{Copier, Reading};
pub(crate) use driver::{Driver, driver_parts};
pub(crate) use flags::Flags;
#[cfg(feature = "alloc")]
pub(crate) use journal::Entry;
pub(crate) use mode_slots::Stalls;
pub use mode_slots::{DEPTH_LIMIT, PackedModes, Slots, slot_bytes};

use core::ops::Range;

use crate::format::{BYTE_ORDER_MARK, ModeId, RuleId};
use crate::lexer::{Change, Heap, Padded, Queue, Rules};
use crate::{Error, ErrorKind, Input};

/// What comes after the text at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Nothing.
    Final,
    /// More, later.
    Open,
}

/// The text at hand. A cursor's positions count from its start.
pub struct Source<'src, I: Input + ?Sized> {
    pub(crate) text: &'src I,
    /// The offset of its start in the whole input.
    pub(crate) base: usize,
    pub(crate) ending: Ending,
    /// Set in a stream.
    pub(crate) padded: Option<&'src Padded<I>>,
}

impl<'src, I: Input + ?Sized> Source<'src, I> {
    /// For a text that does not go on.
    #[inline(always)]
    pub(crate) fn whole(text: &'src I, base: usize) -> Self {
        Self { text, base, ending: Ending::Final, padded: None }
    }
}

impl<I: Input + ?Sized> Clone for Source<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Input + ?Sized> Copy for Source<'_, I> {}

/// A request that could not be met.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    NoModeToPop,
    TooDeep,
    BadPosition,
    ReadAhead,
    Circle,
    /// An action wants more than a stream holds. The stream fills in its limit.
    TooLong,
    /// The input has ended inside a tail.
    Unfinished,
    /// The text at hand has. This gives no item.
    Starved,
    /// The token holds invalid bytes or is too long, so a stream does not run its action.
    Void,
}

/// The cursor of the lexer `L`.
pub type CursorOf<'src, L> =
    Cursor<<L as Rules<'src>>::State, <L as Rules<'src>>::Queued, <L as Rules<'src>>::Slots>;

/// `T` itself. For a field whose type has a `Drop`, the borrow checker then sees what that type comes to, and
/// not that it was named through the input's lifetime. So the input is free after a lexer's last use.
pub(crate) type Resolved<T> = <T as Itself>::Itself;

pub trait Itself {
    type Itself;
}

impl<T> Itself for T {
    type Itself = T;
}

/// The modes that fit a lexer, and some facts about its position. It has only bytes, so it packs
/// well with a state that is empty.
#[derive(Clone, Copy)]
pub(crate) struct Marks<M> {
    pub(crate) slots: M,
    /// How many slots below the present mode are in use.
    pub(crate) below: u8,
    pub(crate) flags: Flags,
}

/// `S` is the state, `Q` what can be queued, and `M` the slots for modes.
///
/// Between items, `check_invariants` holds.
pub struct Cursor<S, Q, M> {
    /// Where the next scan starts.
    pub(crate) position: usize,
    pub(crate) marks: Marks<M>,
    /// Empty only while an action has it.
    pub(crate) state: Option<S>,
    pub(crate) heap: Heap,
    pub(crate) queue: Resolved<Queue<Q>>,
    /// Where the latest token or error starts, even if `more` has left that token unfinished.
    pub(crate) token_start: usize,
}

impl<S, Q, M: Slots> Cursor<S, Q, M> {
    #[inline(always)]
    pub(crate) fn new(state: S) -> Self {
        crate::vector::detect();
        Self {
            position: 0,
            token_start: 0,
            marks: Marks { slots: M::MAIN, below: 0, flags: Flags::NONE },
            state: Some(state),
            queue: Queue::EMPTY,
            heap: Heap::new(),
        }
    }

    #[cfg(feature = "self-check")]
    pub(crate) fn check_invariants(&self, text: &(impl Input + ?Sized)) {
        let Marks { below, flags, .. } = self.marks;
        assert!(self.token_start <= self.position);
        assert!(text.can_cut_at(self.token_start) && text.can_cut_at(self.position));
        assert!(flags.is_legal(), "{flags:?}");
        assert!(!flags.has(Flags::ENDED) || self.position == text.raw().len());
        assert!(!flags.has(Flags::QUEUED) || self.queue.has_more());
        // Modes only go to the heap once the slots are full.
        assert!(below == M::CAPACITY || below < M::CAPACITY && self.heap.spilled_count() == 0);
        assert!(self.state.is_some());
    }

    #[inline(always)]
    pub(crate) fn state(&self) -> &S {
        self.state.as_ref().unwrap_or_else(|| crate::impossible())
    }

    #[inline]
    pub(crate) fn state_mut(&mut self) -> &mut S {
        self.state.as_mut().unwrap_or_else(|| crate::impossible())
    }

    /// Goes on from `position`, with nothing kept or queued.
    #[inline]
    pub(crate) fn jump(&mut self, position: usize) {
        (self.position, self.token_start) = (position, position);
        self.marks.flags.set(Flags::KEEPING | Flags::QUEUED | Flags::ENDED | Flags::MARK, false);
        self.marks.slots.set_stalls(Stalls::default());
    }

    /// Sends the first token to the careful scanner if `bytes` start with a mark, so that no other has to look.
    #[inline(always)]
    pub(crate) fn look_for_mark<'src, L: Rules<'src, State = S>>(&mut self, bytes: &[u8]) {
        if L::ignores_bom(&self.state) && self.position == 0 && matches!(bytes, [0xEF, ..]) {
            crate::seldom();
            self.marks.flags.set(Flags::CAREFUL, true);
        }
    }

    /// Where the span starts, for an item whose text starts at the offset `start`.
    #[inline(always)]
    pub(crate) fn span_start<'src, L: Rules<'src, State = S>>(&mut self, start: usize) -> usize {
        if L::spans_bom(&self.state) && start == BYTE_ORDER_MARK.len() {
            crate::seldom();
            if self.marks.flags.has(Flags::MARK) {
                self.marks.flags.set(Flags::MARK, false);
                // Kept text goes on past an error item.
                if !self.marks.flags.has(Flags::KEEPING) {
                    self.token_start = 0;
                }
                return 0;
            }
        }
        start
    }

    /// Moves over skipped text, if there is any. It takes the kept text with it.
    #[inline(always)]
    pub(crate) fn skip_to<'src, L: Rules<'src>>(&mut self, end: usize) {
        if (L::KEEPS || L::MOST_STALLS > 0) && end != self.position {
            if L::KEEPS {
                self.marks.flags.set(Flags::KEEPING, false);
            }
            self.forget_stalls::<L>();
        }
        self.position = end;
    }

    /// Moves over a match from `start` to `end`. Gives the new `token_start`, with any kept text.
    #[inline(always)]
    #[must_use]
    pub(crate) fn pass_token<'src, L: Rules<'src>>(
        &mut self,
        mut start: usize,
        end: usize,
    ) -> usize {
        if L::KEEPS && self.marks.flags.has(Flags::KEEPING) {
            crate::seldom();
            self.marks.flags.set(Flags::KEEPING, false);
            if start == self.position {
                start = self.token_start;
            }
        }
        self.forget_stalls::<L>();
        self.position = end;
        start
    }

    /// Moves over a symbol that starts no token. Kept text stays kept.
    #[inline(always)]
    pub(crate) fn pass_error<'src, L: Rules<'src>>(&mut self, width: usize) {
        if !L::KEEPS || !self.marks.flags.has(Flags::KEEPING) {
            self.token_start = self.position;
        }
        self.forget_stalls::<L>();
        self.position += width;
    }

    #[inline(always)]
    fn forget_stalls<'src, L: Rules<'src>>(&mut self) {
        if L::MOST_STALLS > 0 {
            self.marks.slots.set_stalls(Stalls { count: 0, rise: 0 });
        }
    }

    #[inline(always)]
    pub(crate) fn mode(&self) -> ModeId {
        self.marks.slots.get(0)
    }

    /// Counts the present mode, as the limit does.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        1 + usize::from(self.marks.below) + self.heap.spilled_count()
    }

    pub(crate) fn set_depth_limit(&mut self, limit: usize) {
        self.heap.set_depth_limit(limit);
    }

    #[inline(always)]
    pub(crate) fn goto(&mut self, mode: ModeId) {
        self.marks.slots.set(0, mode);
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, mode: ModeId) -> Result<(), Fault> {
        if self.depth() >= self.heap.depth_limit() {
            return Err(Fault::TooDeep);
        }
        if self.marks.below < M::CAPACITY {
            self.marks.below += 1;
            self.marks.slots.set(self.marks.below as usize, self.mode());
        } else {
            self.heap.spill(self.mode());
        }
        self.goto(mode);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Result<(), Fault> {
        if let Some(mode) = self.heap.unspill() {
            self.goto(mode);
        } else if self.marks.below > 0 {
            self.goto(self.marks.slots.get(self.marks.below as usize));
            self.marks.below -= 1;
        } else {
            return Err(Fault::NoModeToPop);
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn change(&mut self, change: Change) -> Result<(), Fault> {
        match change {
            Change::Push(mode) => return self.push(mode),
            Change::Pop => return self.pop(),
            Change::Goto(mode) => self.goto(mode),
        }
        Ok(())
    }

    /// Makes the changes of mode of a rule whose action does not run.
    #[inline(never)]
    pub(crate) fn change_as<'src, L: Rules<'src, State = S>>(&mut self, rule: RuleId) {
        let mut index = 0;
        while L::change(&self.state, rule, index).is_some_and(|it| self.change(it).is_ok()) {
            index += 1;
        }
    }

    #[inline(always)]
    pub(crate) fn error<E>(&self, fault: Fault, span: Range<usize>) -> Error<E> {
        let kind = match fault {
            Fault::NoModeToPop => ErrorKind::NoModeToPop,
            Fault::TooDeep => ErrorKind::TooDeep { limit: self.heap.depth_limit() },
            Fault::BadPosition => ErrorKind::BadPosition,
            Fault::ReadAhead => ErrorKind::ReadAhead,
            Fault::Circle => ErrorKind::Circle,
            Fault::Unfinished | Fault::Starved | Fault::Void => ErrorKind::Unfinished,
            Fault::TooLong => ErrorKind::TooLong { limit: 0 },
        };
        Error::new(kind, span)
    }
}

/// What only streams need.
#[cfg(feature = "alloc")]
impl<S, Q, M: Slots> Cursor<S, Q, M> {
    /// Where the next token starts, at the earliest.
    pub(crate) fn next_start(&self) -> usize {
        if self.marks.flags.has(Flags::KEEPING) { self.token_start } else { self.position }
    }

    /// Where the last item started, unless some text has been skipped since.
    pub(crate) fn item_start(&self) -> usize {
        self.token_start
    }

    /// Goes on from `position`, since the bytes before it have been taken out. Queued tokens stay.
    pub(crate) fn pass_raw(&mut self, position: usize) {
        let has_queued = self.marks.flags.has(Flags::QUEUED);
        self.jump(position);
        self.marks.flags.set(Flags::QUEUED, has_queued);
    }

    /// The first `length` bytes of the text at hand have been dropped.
    pub(crate) fn shift(&mut self, length: usize) {
        (self.position, self.token_start) =
            (self.position - length, self.token_start.saturating_sub(length));
        self.heap.with_scanner(|scanner| scanner.shift(length));
    }
}
