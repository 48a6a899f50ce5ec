//! When to cut a window. Where most tokens are hard, that is time lost, and the scanner runs alone for a while.

/// A window costs about as much as it saves on this many tokens.
const COST: isize = 3;
/// The most that good windows can make up for bad ones that come later.
const MOST_CREDIT: isize = 16 * COST;
/// The bytes that are left to the scanner when the credit runs out. They double until it is full again.
const SHORTEST_PAUSE: usize = 128;
const LONGEST_PAUSE: usize = 1 << 16;

/// The account of what windows have saved.
pub(super) struct Pace {
    /// No window starts before here.
    resume: usize,
    /// In tokens.
    credit: isize,
    pause: usize,
}

impl Pace {
    #[inline(always)]
    pub(super) fn new() -> Self {
        // The tables leave out what only matches at the start, or after a byte order mark.
        let resume = crate::format::BYTE_ORDER_MARK.len() + 1;
        Self { resume, credit: 4 * COST, pause: SHORTEST_PAUSE }
    }

    #[inline(always)]
    pub(super) fn is_due(&self, position: usize) -> bool {
        position >= self.resume
    }

    /// A stretch has been taken.
    #[inline(always)]
    pub(super) fn gain(&mut self) {
        self.credit += 1;
    }

    /// Pays for a window at `position`, or else starts a pause.
    #[inline(always)]
    pub(super) fn spend(&mut self, position: usize) -> bool {
        let is_full = self.credit >= MOST_CREDIT;
        self.credit = if is_full { MOST_CREDIT } else { self.credit } - COST;
        self.pause = if is_full { SHORTEST_PAUSE } else { self.pause };
        if self.credit >= 0 {
            return true;
        }
        crate::seldom();
        (self.resume, self.credit) = (position + self.pause, 2 * COST);
        self.pause = LONGEST_PAUSE.min(2 * self.pause);
        false
    }

    /// There are no more windows.
    #[inline(always)]
    pub(super) fn stop(&mut self) {
        self.resume = usize::MAX;
    }
}
