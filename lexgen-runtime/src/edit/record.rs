//! What a list knows about one call of `next`.

use core::ops::Range;

use crate::lexer::{Erased, Frozen, Setting};
use crate::{Error, Item, Rules, Streams, items_are_owned_or_use_next_with};

/// A lexer whose items do not borrow from the input, and whose state can be copied and compared.
pub trait Owning: items_are_owned_or_use_next_with<State: Clone + PartialEq> {}

impl<L: items_are_owned_or_use_next_with<State: Clone + PartialEq>> Owning for L {}

/// Records that start with the same modes and state mostly share them.
pub(super) type Start<L> =
    Frozen<Weighed<<Own<L> as Rules<'static>>::State, <Own<L> as Rules<'static>>::Slots>>;

/// `L` itself, for the types of fields: see [`Erased`].
pub(super) type Own<L> = <L as Erased>::Lasting;

/// A setting, and a bound on its size: see [`starts`](super::starts).
pub(super) struct Weighed<S, M> {
    pub(super) setting: Setting<S, M>,
    pub(super) weight: usize,
}

/// An item, with the text that was skipped before it. Its positions count from the start of that, so
/// an edit before it changes nothing here.
pub(super) struct Record<L: Streams> {
    /// Missing in the list's last record, which stands for the end.
    pub(super) item: Option<Item<'static, Own<L>>>,
    /// Missing where lexing cannot start again: while text is kept or tokens are queued, and after `eof`.
    /// Also missing where a copy of the state would cost too much.
    pub(super) start: Option<Start<L>>,
    pub(super) extent: Extent,
}

impl<L: Streams<Token: Clone, Error: Clone>> Clone for Record<L> {
    fn clone(&self) -> Self {
        Self { item: self.item.clone(), start: self.start.clone(), extent: self.extent }
    }
}

/// An item whose token or error stays in its list.
pub(super) type Borrowed<'a, L> = Result<
    (usize, &'a <L as Rules<'static>>::Token, usize),
    Error<&'a <L as Rules<'static>>::Error>,
>;

/// What some records in a row cover and depend on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub(super) records: usize,
    pub(super) bytes: usize,
    /// The last position that they have looked at.
    pub(super) reach: usize,
    /// Whether any depends on where it is, or on the text before it.
    pub(super) is_anchored: bool,
    /// The lowest start and the highest end of their items. Kept text and reports lie before their records.
    pub(super) lowest: isize,
    pub(super) highest: isize,
}

/// That of no records.
impl Default for Extent {
    #[inline]
    fn default() -> Self {
        let (lowest, highest) = (isize::MAX, isize::MIN);
        Self { records: 0, bytes: 0, reach: 0, is_anchored: false, lowest, highest }
    }
}

impl Extent {
    /// That of one record, whose item has this `span`.
    #[inline(always)]
    pub(super) fn new(span: Range<usize>, bytes: usize, reach: usize, is_anchored: bool) -> Self {
        Self {
            records: 1,
            bytes,
            reach,
            is_anchored,
            lowest: span.start as isize,
            highest: span.end as isize,
        }
    }

    #[inline]
    pub(super) fn then(self, later: Self) -> Self {
        Self {
            records: self.records + later.records,
            bytes: self.bytes + later.bytes,
            reach: self.reach.max(self.bytes + later.reach),
            is_anchored: self.is_anchored || later.is_anchored,
            lowest: self.lowest.min(later.lowest.saturating_add_unsigned(self.bytes)),
            highest: self.highest.max(later.highest.saturating_add_unsigned(self.bytes)),
        }
    }
}

/// The same item, `distance` bytes further on. That wraps, since kept text starts before its record.
#[inline(always)]
pub(super) fn moved<T, E>(
    item: Result<(usize, T, usize), Error<E>>,
    distance: usize,
) -> Result<(usize, T, usize), Error<E>> {
    match item {
        Ok((start, token, end)) => {
            Ok((start.wrapping_add(distance), token, end.wrapping_add(distance)))
        }
        Err(error) => Err(error.moved(distance)),
    }
}
