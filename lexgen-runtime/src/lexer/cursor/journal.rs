//! What the actions of a peek have done, so that it can be done again in another mode without running them.

use super::Flags;
use crate::format::RuleId;
use crate::lexer::Change;

/// Each action has a `Start`, its changes, and an `End`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Entry {
    /// A rule has matched from `start` to `end`.
    Start { rule: RuleId, start: usize, end: usize },
    /// With whether it could be made.
    Change(Change, bool),
    /// The cursor after the action, and whether that has made the item.
    End { position: usize, token_start: usize, flags: Flags, is_last: bool },
}
