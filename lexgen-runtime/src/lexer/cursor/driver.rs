//! What differs between those who ask a cursor for items.

use crate::format::{Outcome, RuleId};
use crate::input::sealed::Input;
#[cfg(feature = "alloc")]
use crate::lexer::Reports;
use crate::lexer::{CursorOf, Item, Rules, Source, Waiting};
use crate::token::Next;

/// Copies a value.
pub type Copier<T> = fn(&T) -> T;

/// A caller: plain iteration, a peek, a stream or a list of tokens. Each is a
/// [`Host`](crate::token::Host), and pays nothing for the methods that it leaves as they are.
pub trait Driver<'src> {
    type Rules: Rules<'src>;
    /// Whether the text at hand is all of the input.
    const IS_WHOLE: bool = true;
    /// Whether it has a [`Reading`].
    const WATCHES: bool = false;
    /// Whether actions leave [entries](super::Entry) in the journal.
    const JOURNALS: bool = false;
    /// Set if queued tokens are to be copied, and stay in the queue.
    const COPY: Option<Copier<<Self::Rules as Rules<'src>>::Queued>> = None;

    fn source(&self) -> Source<'src, <Self::Rules as Rules<'src>>::Input>;

    /// A driver may replace this and the next, so that a debug build makes no `Source` for each token.
    /// That gains 4% there.
    #[inline(always)]
    fn own_text(&self) -> &'src <Self::Rules as Rules<'src>>::Input {
        self.source().text
    }

    /// Turns a position in the text at hand into an offset in the whole input.
    #[inline(always)]
    fn offset_of(&self, position: usize) -> usize {
        self.source().base + position
    }

    fn cursor(&self) -> &CursorOf<'src, Self::Rules>;

    fn cursor_mut(&mut self) -> &mut CursorOf<'src, Self::Rules>;

    fn own_tables(&self) -> &<Self::Rules as Rules<'src>>::Tables;

    /// Gives the first of the items that have been made ahead, if they still stand.
    #[inline(always)]
    fn take_ahead(&mut self) -> Next<Item<'src, Self::Rules>> {
        Next::GoOn
    }

    /// An action has made `reports` besides its `item`. Gives the first of them all, and keeps the others.
    #[cfg(feature = "alloc")]
    fn hold(
        &mut self,
        reports: Reports<<Self::Rules as Rules<'src>>::Reported>,
        item: Option<Item<'src, Self::Rules>>,
    ) -> Option<Item<'src, Self::Rules>>;

    /// Whether a stream must not run the action of a match that ends at `end`.
    #[inline(always)]
    fn is_void(&self, _rule: RuleId, _end: usize) -> bool {
        false
    }

    /// What takes the place of the action's item, if its token holds invalid bytes or is too long.
    #[inline(always)]
    fn replace_flawed(&mut self, _rule: RuleId) -> Option<Next<Item<'src, Self::Rules>>> {
        None
    }

    /// Called before each action that is not plain, with its match's end. A no leaves the match for later.
    #[inline(always)]
    fn may_act(&mut self, _outcome: Outcome, _end: usize) -> bool {
        true
    }

    /// The cursor, where to note what the item depends on, and where to note a tail to wait for.
    #[inline(always)]
    fn parts(
        &mut self,
    ) -> (&mut CursorOf<'src, Self::Rules>, Option<&mut Reading>, Option<&mut Waiting>) {
        (self.cursor_mut(), None, None)
    }

    /// The match at the position, and its end. If there is none, there may be an `error` item.
    #[inline(never)]
    fn scan_carefully(
        &mut self,
        tags: &mut [usize],
        error: &mut Option<Item<'src, Self::Rules>>,
    ) -> Option<(Outcome, usize)> {
        let (source, (cursor, reading, _)) = (self.source(), self.parts());
        let found =
            cursor.scan_carefully::<Self::Rules>(source, source.text.raw(), false, tags, reading);
        // There is none yet, so no code to drop it need be linked.
        found.map_err(|it| core::mem::forget(core::mem::replace(error, it.map(Err)))).ok()
    }
}

/// The methods of a [`Driver`] that only name its parts.
macro_rules! driver_parts {
    ($this:ident, $source:expr, $cursor:expr) => {
        #[inline(always)]
        fn source(&$this) -> $crate::lexer::Source<'src, L::Input> {
            $source
        }

        #[inline(always)]
        fn cursor(&$this) -> &$crate::lexer::CursorOf<'src, L> {
            &$cursor
        }

        #[inline(always)]
        fn cursor_mut(&mut $this) -> &mut $crate::lexer::CursorOf<'src, L> {
            &mut $cursor
        }

        #[inline(always)]
        fn own_tables(&$this) -> &L::Tables {
            L::tables(&$cursor.state)
        }
    };
}

pub(crate) use driver_parts;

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
    pub(crate) fn extend_to(&mut self, position: usize) {
        self.reach = self.reach.max(position);
    }
}
