//! What stands for `heap.rs` and `queue.rs` where there is no allocator: the same methods, with
//! nothing to keep. The slots then hold every mode.

use core::marker::PhantomData;

use super::DEPTH_LIMIT;
use super::line::LineScan;
use crate::format::{ModeId, Register};
use crate::scan::{Memory, Scanned, Task};

/// Only the limit on depth, and the scanner of a line.
#[derive(Clone)]
pub struct Heap {
    depth_limit: u8,
    line: Option<LineScan>,
}

/// Always empty.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Spilled {}

/// Always empty.
pub struct Queue<Q>(PhantomData<Q>);

impl Heap {
    /// With the usual limit.
    #[inline(always)]
    #[allow(clippy::new_without_default, reason = "as with an allocator, it is a constant")]
    pub const fn new() -> Self {
        Self { depth_limit: DEPTH_LIMIT as u8, line: None }
    }

    #[inline]
    pub(super) fn depth_limit(&self) -> usize {
        self.depth_limit.into()
    }

    pub(super) fn set_depth_limit(&mut self, limit: usize) {
        self.depth_limit = limit.min(DEPTH_LIMIT) as u8;
    }

    #[inline]
    pub(super) fn spilled(&self, _before_peek: bool) -> Spilled {
        Spilled {}
    }

    #[inline]
    pub(super) fn spilled_count(&self) -> usize {
        0
    }

    #[inline]
    pub(super) fn set_spilled(&mut self, _: Spilled) {}

    #[inline]
    pub(super) fn note_peek(&mut self) {}

    #[inline]
    pub(super) fn spill(&mut self, _: ModeId) {}

    #[inline]
    pub(super) fn unspill(&mut self) -> Option<ModeId> {
        None
    }

    /// Runs the careful scanner, which is only busy in a line.
    #[inline(always)]
    pub fn scan<R>(&mut self, task: Task<'_>, tags: &mut [usize]) -> (Scanned, bool) {
        let own = &mut [0; Register::RESERVED];
        let (memory, registers) =
            (Memory(PhantomData), if size_of::<R>() == 0 { own } else { tags });
        match self.line {
            Some(scan) => (scan(memory, task, registers), true),
            None => (memory.scan(task, registers), false),
        }
    }

    pub(super) fn set_line(&mut self, scan: LineScan) {
        self.line = Some(scan);
    }

    #[inline]
    pub(super) fn note_step_back(&mut self, _start: usize, _end: usize) -> bool {
        false
    }
}

impl Spilled {
    pub(super) fn count(&self) -> usize {
        0
    }
}

impl<Q> Queue<Q> {
    pub(super) const EMPTY: Self = Self(PhantomData);

    pub(super) fn pop(&mut self, _copy: Option<fn(&Q) -> Q>) -> Option<(Q, bool)> {
        None
    }

    pub(super) fn step_back(&mut self) {}

    pub(super) fn share(&self) -> Self {
        Self::EMPTY
    }
}
