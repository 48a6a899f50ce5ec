//! The errors of [`Handle::report`](super::Handle::report).

use alloc::collections::VecDeque;
use core::ops::Range;

use crate::{Error, ErrorKind, Item, Rules};

/// Those of one action, in order.
pub(crate) type Reports<R> = VecDeque<(Range<usize>, R)>;

/// The item for one of them.
pub(crate) fn reported<'src, L: Rules<'src>>(
    (span, error): (Range<usize>, L::Reported),
) -> Item<'src, L> {
    Err(Error::new(ErrorKind::Action(L::unreport(error)), span).with_source(L::cause))
}

/// All the items of an action.
pub(crate) fn in_order<'src, L: Rules<'src>>(
    reports: Reports<L::Reported>,
    item: Option<Item<'src, L>>,
) -> VecDeque<Item<'src, L>> {
    reports.into_iter().map(reported::<L>).chain(item).collect()
}
