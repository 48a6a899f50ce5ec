//! What stands for `rare.rs` and `queue.rs` where there is no allocator: the same methods, with
//! nothing to keep. The slots then hold every mode.

use core::marker::PhantomData;

use super::DEPTH_LIMIT;
use crate::format::{Automaton, ModeId};
use crate::scan::{self, NewEngine, Scanned, Window};

#[derive(Clone)]
pub(super) struct Rare {
    depth_limit: u8,
}

#[derive(Clone, Default)]
pub(super) struct Spilled {}

pub(super) struct Queue<Q>(PhantomData<Q>);

impl Rare {
    #[inline(always)]
    pub(super) const fn new() -> Self {
        Self { depth_limit: DEPTH_LIMIT as u8 }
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

    #[inline(always)]
    pub(super) fn scan(
        &mut self,
        automaton: &Automaton<'_>,
        _: Option<NewEngine>,
        mode: ModeId,
        window: Window<'_>,
        start: usize,
        registers: &mut [usize],
    ) -> (Scanned, bool) {
        (scan::scan(automaton, mode, window, start, registers), false)
    }
}

impl<Q> Queue<Q> {
    pub(super) const EMPTY: Self = Self(PhantomData);

    pub(super) fn pop(&mut self, _copy: Option<fn(&Q) -> Q>) -> Option<(usize, Q, bool)> {
        None
    }

    pub(super) fn step_back(&mut self) {}

    pub(super) fn share(&self) -> Self {
        Self::EMPTY
    }
}
