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

    /// If the present generation does not serve a token at `start`, what should take its place.
    pub(super) fn successor(&self, start: usize) -> Option<Self> {
        let Generation { first, expiry } = self.generation?;
        let generation =
            (self.horizon > start).then_some(Generation { first: start, expiry: self.horizon });
        (start < first || start >= expiry).then_some(Self { generation, ..*self })
    }
}
