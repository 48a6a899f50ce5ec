//! Decides when scans have gone over the same bytes so often that they should be remembered.

use super::SHORT_STEP_BACK;

/// Recording starts when the long steps back add up to this plus twice the bytes consumed.
const ALLOWANCE: usize = 4096;

/// The token starts that one set of records serves.
///
/// It lasts until the farthest point that had been read when it began. So a byte is recorded in
/// two generations at most, and a stream's memory stays bounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Generation {
    /// The first position.
    pub first: usize,
    /// The position after the last.
    pub expiry: usize,
}

/// The count of long steps back.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rereading {
    /// Where the first long step back went, and the bytes in all of them.
    since: usize,
    reread: usize,
    /// The farthest that any scan has read.
    horizon: usize,
    /// Nothing while scans are not recorded.
    pub(super) generation: Option<Generation>,
}

impl Rereading {
    /// A scan has read up to `stop`, and the next will start at `end`.
    #[inline]
    pub(super) fn note_step_back(&mut self, end: usize, stop: usize) {
        if stop - end <= SHORT_STEP_BACK {
            return;
        }
        if self.reread == 0 {
            self.since = end;
        }
        self.reread = self.reread.saturating_add(stop - end);
        self.horizon = self.horizon.max(stop);
        let is_too_much = self.reread / 2 > end.saturating_sub(self.since) + ALLOWANCE / 2;
        if self.generation.is_none() && is_too_much {
            self.generation = Some(Generation { first: end, expiry: self.horizon });
        }
    }

    /// Whether there are records, and they are of no use for a token at `start`.
    #[inline(always)]
    pub(super) fn is_stale(&self, start: usize) -> bool {
        self.generation.is_some_and(|it| start < it.first || start >= it.expiry)
    }

    /// Starts the next generation at `start`, if the text there has been read before.
    #[inline(always)]
    pub(super) fn renew(&mut self, start: usize) {
        self.generation =
            (self.horizon > start).then_some(Generation { first: start, expiry: self.horizon });
    }
}
