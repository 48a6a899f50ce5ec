//! What differs between the callers of [`Cursor::next`](super::Cursor::next).

use super::{Item, Rules};
use crate::format::Outcome;

/// Copies a queued token.
pub(crate) type Copier<Q> = fn(&Q) -> Q;

/// A caller: plain iteration, a peek, a stream or a list of tokens. Each is inlined, so a caller
/// pays nothing for the methods that it leaves as they are.
pub(crate) trait Driver<'src, L: Rules<'src>> {
    /// Whether the text at hand is all of the input.
    const IS_WHOLE: bool = true;
    /// Whether it has a [`reading`](Self::reading). Only the careful scanner can fill that in.
    const WATCHES: bool = false;
    /// Set if queued tokens are to be copied, and stay in the queue.
    const COPY: Option<Copier<L::Queued>> = None;

    /// The item that a peek has left.
    #[inline(always)]
    fn peeked(&mut self) -> Option<Item<'src, L>> {
        None
    }

    /// Whether to scan again, after a match that gave no item.
    #[inline(always)]
    fn goes_on(&mut self) -> bool {
        true
    }

    /// Called before each action that is not plain, with its match's end. A no leaves the match for later.
    #[inline(always)]
    fn may_act(&mut self, _state: &Option<L::State>, _outcome: Outcome, _end: usize) -> bool {
        true
    }

    /// Where to note what the item depends on.
    #[inline(always)]
    fn reading(&mut self) -> Option<&mut Reading> {
        None
    }
}

/// What an item depends on, besides the modes and the state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    /// The last position that a scan or an action has looked at. At the input's end, that is its length.
    pub reach: usize,
    /// Whether an action has asked for an offset, or for the input before its token.
    pub is_anchored: bool,
}

impl Reading {
    #[inline(always)]
    pub(super) fn extend_to(&mut self, position: usize) {
        self.reach = self.reach.max(position);
    }
}

impl<'src, L: Rules<'src>> Driver<'src, L> for Reading {
    const WATCHES: bool = true;

    #[inline(always)]
    fn reading(&mut self) -> Option<&mut Reading> {
        Some(self)
    }
}
