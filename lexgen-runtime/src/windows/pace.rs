//! When to cut a window. Where most tokens are hard, that is time lost, and the scanner runs alone for a while.

use super::processor;
use crate::input::sealed::Input;
use crate::token::Host;

/// A window costs about as much as it saves on this many tokens.
const COST: isize = 4;
/// What it costs more if it ends at a hard stretch.
const MISS_COST: isize = 2;
/// The most that good windows can make up for bad ones that come later.
const MOST_CREDIT: isize = 32 * COST;
/// The bytes that are left to the scanner when the credit runs out. They grow until it is full again.
const SHORTEST_PAUSE: usize = 256;
const LONGEST_PAUSE: usize = u16::MAX as usize;
/// In a shorter input, most of the tokens are too near the end for a window.
const SHORTEST_INPUT: usize = 256;

/// A hard token of so many bytes is mostly followed by another, as the lines of a comment are. Cutting no window
/// between them gains 8% where comments are tokens.
const LONG_TOKEN: usize = 24;

/// The account of what windows have saved.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// No window starts before here.
    resume: usize,
    /// In tokens.
    credit: isize,
    pause: usize,
}

impl Pace {
    #[inline(always)]
    pub(super) fn new<'src>(host: &impl Host<'src>) -> Self {
        let may_pay = host.text().raw().len() >= SHORTEST_INPUT && processor::can_cut();
        // The tables leave out what only matches at the start, or after a byte order mark.
        let resume = if may_pay { crate::format::BYTE_ORDER_MARK.len() + 1 } else { usize::MAX };
        Self { resume, credit: 6 * COST, pause: SHORTEST_PAUSE }
    }

    #[inline(always)]
    pub(super) fn is_due(&self, position: usize) -> bool {
        position >= self.resume
    }

    /// Whether the scanner's last token was long. A window is due at `position`.
    #[inline(always)]
    pub(super) fn follows_long_token(&self, position: usize) -> bool {
        position - self.resume >= LONG_TOKEN
    }

    /// A stretch has been taken.
    #[inline(always)]
    pub(super) fn gain(&mut self) {
        self.credit += 1;
    }

    /// A stretch was hard.
    #[inline(always)]
    pub(super) fn miss(&mut self) {
        self.credit -= MISS_COST;
    }

    /// The token at `position` is the scanner's.
    #[inline(always)]
    pub(super) fn wait_for_scanner(&mut self, position: usize) {
        self.resume = self.resume.max(position + 1);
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
        (self.resume, self.credit) = (position + self.pause, 3 * COST);
        self.pause = LONGEST_PAUSE.min(4 * self.pause);
        false
    }

    /// There are no more windows.
    #[inline(always)]
    pub(super) fn stop(&mut self) {
        self.resume = usize::MAX;
    }
}
