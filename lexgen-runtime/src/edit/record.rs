//! What a list knows about one call of `next`.

use crate::lexer::{Frozen, Setting};
use crate::{Error, Item, Rules, Streams, items_are_owned_or_use_next_with};

/// A lexer whose items do not borrow from the input, and whose state can be copied and compared.
pub trait Owning: items_are_owned_or_use_next_with<State: Clone + PartialEq> {}

impl<L: items_are_owned_or_use_next_with<State: Clone + PartialEq>> Owning for L {}

/// Records that start with the same modes and state mostly share them.
pub(super) type Start<L> =
    Frozen<Setting<<L as Rules<'static>>::State, <L as Rules<'static>>::Slots>>;

/// An item, with the text that was skipped before it. Its positions count from the start of that, so
/// an edit before it changes nothing here.
pub(super) struct Record<L: Streams> {
    /// Missing in the list's last record, which stands for the end.
    pub(super) item: Option<Item<'static, L>>,
    /// Missing where lexing cannot start again: while text is kept or tokens are queued, and after `eof`.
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
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    pub(super) records: usize,
    pub(super) bytes: usize,
    /// The last position that they have looked at.
    pub(super) reach: usize,
    /// Whether any depends on where it is, or on the text before it.
    pub(super) is_anchored: bool,
}

impl Extent {
    #[inline]
    pub(super) fn then(self, later: Self) -> Self {
        Self {
            records: self.records + later.records,
            bytes: self.bytes + later.bytes,
            reach: self.reach.max(self.bytes + later.reach),
            is_anchored: self.is_anchored || later.is_anchored,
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
