//! Copies of a lexer: clones, and checkpoints to rewind to.

use core::fmt;

use super::{Lexer, Undo};
use crate::input::sealed::Input;
use crate::lexer::{Cursor, Flags, Heap, Queue, Rules, Spilled};
use crate::{ErrorKind, seldom};

/// A point to which a lexer can [`rewind`](Lexer::rewind): its position, modes and state.
///
/// For an example, see [Parsers](guide/parsers/index.html).
pub struct Checkpoint<'src, L: Rules<'src>> {
    /// Without a heap, which would have to be copied on the lexer's next change to it.
    lexer: Lexer<'src, L>,
    /// As they are, and as they were before a peek.
    spilled: [Spilled; 2],
}

impl<'src, L: Rules<'src>> Lexer<'src, L> {
    /// Goes back, or forward, to a checkpoint of a lexer over the same input.
    #[inline]
    pub fn rewind(&mut self, Checkpoint { lexer, spilled }: Checkpoint<'src, L>) {
        let (input, is_careful) = (self.input, self.cursor.marks.flags.has(Flags::CAREFUL));
        let heap = core::mem::take(&mut self.cursor.heap);
        *self = Self { input, cursor: Cursor { heap, ..lexer.cursor }, ..lexer };
        self.cursor.heap.set_both_spilled(spilled);
        if is_careful {
            self.cursor.marks.flags.set(Flags::CAREFUL, true);
        }
        let fits = |(position, start)| input.can_cut_at(position) && input.can_cut_at(start);
        if !fits((self.cursor.position, self.cursor.token_start)) || !fits(self.positions_before) {
            self.clear_ahead();
            self.cursor.jump(input.raw().len());
        }
    }
}

impl<'src, L: Rules<'src, State: Clone, Queued: Clone>> Lexer<'src, L> {
    /// The point before the next item. It copies the state, and no input or modes.
    #[inline]
    pub fn checkpoint(&self) -> Checkpoint<'src, L> {
        let lexer = self.copy(Heap::new());
        let now = if lexer.has_ahead() { self.cursor.heap.spilled(false) } else { self.spilled() };
        let before_peek = if lexer.has_ahead() { self.spilled() } else { Spilled::default() };
        Checkpoint { lexer, spilled: [now, before_peek] }
    }

    /// The queue before the next item.
    #[inline(always)]
    pub(super) fn queue(&self) -> Queue<L::Queued> {
        if !L::QUEUES || !self.place().marks.flags.has(Flags::QUEUED) {
            return Queue::EMPTY;
        }
        let mut queue = self.cursor.queue.share();
        if self.has_ahead() {
            queue.step_back();
        }
        queue
    }

    /// Whether it has items that a copy could not make again.
    #[inline(always)]
    fn has_fixed_items(&self) -> bool {
        let may_have = L::SAVE_STATE.is_none() || L::REPORTS || L::QUEUES || L::KEEPS;
        may_have && self.has_ahead() && matches!(self.undo, Undo::Spent | Undo::Firm)
    }

    /// The copy makes a peeked item again if it can, so that items need not be `Clone`.
    #[inline(always)]
    fn copy(&self, heap: Heap) -> Self {
        if self.has_fixed_items() {
            return self.copy_with_items(heap);
        }
        let (place, state) = (self.place(), Some(self.state().clone()));
        let (position, token_start, marks) = (place.position, place.start, place.marks);
        let cursor = Cursor { position, token_start, marks, state, queue: self.queue(), heap };
        Self::from_cursor(self.input, cursor)
    }

    #[cold]
    #[inline(never)]
    fn copy_with_items(&self, heap: Heap) -> Self {
        let (state, queue) = (self.cursor.state.clone(), self.cursor.queue.share());
        let mut copy = Self {
            positions_before: self.positions_before,
            marks_before: self.marks_before,
            undo: if let Undo::Firm = self.undo { Undo::Firm } else { Undo::Spent },
            ..Self::from_cursor(self.input, Cursor { state, queue, heap, ..self.cursor })
        };
        match self.copy_ahead() {
            Some(ahead) => copy.ahead = ahead,
            None => copy.fail_next(ErrorKind::Peeked),
        }
        copy
    }
}

impl<'src, L: Rules<'src, State: Clone, Queued: Clone>> Clone for Lexer<'src, L> {
    #[inline(always)]
    fn clone(&self) -> Self {
        // A finished copy that is changed has to be moved, and that move stalls the processor.
        let mut heap = self.cursor.heap.clone();
        if self.has_ahead() && !self.has_fixed_items() {
            seldom();
            heap.set_spilled(self.spilled());
        }
        self.copy(heap)
    }
}

impl<'src, L: Rules<'src, State: Clone, Queued: Clone>> Clone for Checkpoint<'src, L> {
    fn clone(&self) -> Self {
        Self { lexer: self.lexer.copy(Heap::new()), spilled: self.spilled.clone() }
    }
}

impl<'src, L: Rules<'src>> fmt::Debug for Checkpoint<'src, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset = self.lexer.offset();
        formatter.debug_struct("Checkpoint").field("offset", &offset).finish_non_exhaustive()
    }
}
