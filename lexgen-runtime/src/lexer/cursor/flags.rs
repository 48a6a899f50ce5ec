//! The facts about a cursor that its positions do not tell. All are off in the usual case.
//!
//! | Flag | Is set | Until | Never with |
//! |---|---|---|---|
//! | `KEEPING` | by `more` | the next token, skip or end of the input | `ENDED`, `QUEUED` |
//! | `QUEUED` | by `lex.queue` | the last queued token has been given | `KEEPING` |
//! | `ENDED` | once the end of the input has been dealt with | `lex.reread` or a seek | `KEEPING` |
//! | `MARK` | by passing a byte order mark that the first span must have | an item has started there | |
//! | `CAREFUL` | while the careful scanner has paused or keeps records, before a byte order mark, and near invalid bytes | it is done | |
//! | `AHEAD` | by `peek` and `lex.report` | those items have been given, or the peek undone | |
//! | `LINE`, `LATER_LINE` | by `resume_line`, the second unless the line is the first | never | |

use core::ops::BitOr;

/// Some of those flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Flags(u8);

impl Flags {
    pub(crate) const NONE: Self = Self(0);
    /// The token that the cursor has started is not finished.
    pub(crate) const KEEPING: Self = Self(1);
    /// The queue has tokens to give.
    pub(crate) const QUEUED: Self = Self(2);
    /// The `eof` rule has had its turn.
    pub(crate) const ENDED: Self = Self(4);
    /// The item that starts right after the byte order mark gets a span from 0.
    pub(crate) const MARK: Self = Self(8);
    /// The next token goes straight to the careful scanner.
    pub(crate) const CAREFUL: Self = Self(16);
    /// The cursor is after an item that is still to be given.
    pub(crate) const AHEAD: Self = Self(32);
    /// The input is one line of a longer text.
    pub(crate) const LINE: Self = Self(64);
    /// Other lines come before it.
    pub(crate) const LATER_LINE: Self = Self(128);

    /// Those that keep the quick scanner from starting.
    pub(crate) const UNUSUAL: Self = Self(Self::QUEUED.0 | Self::CAREFUL.0 | Self::AHEAD.0);

    /// Whether any of `flags` is set.
    #[inline(always)]
    pub(crate) fn has(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, flags: Self, is_set: bool) {
        self.0 = if is_set { self.0 | flags.0 } else { self.0 & !flags.0 };
    }

    /// Whether the table above allows these together.
    #[cfg(feature = "self-check")]
    pub(crate) fn is_legal(self) -> bool {
        !(self.has(Self::KEEPING) && self.has(Self::ENDED | Self::QUEUED))
    }
}

impl BitOr for Flags {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
