//! The items that a lexer has made and not yet given: one that was peeked at, or those of an action that reports.

#[cfg(feature = "alloc")]
use alloc::collections::VecDeque;

#[cfg(feature = "alloc")]
use super::Place;
use super::{Lexer, Undo};
use crate::lexer::{Flags, Item, Rules};
use crate::token::Next;
use crate::{Error, ErrorKind};

/// No larger than one item. The lexer's `place` is that before them.
pub(super) enum Ahead<I, #[cfg(feature = "alloc")] S> {
    /// Nothing at the end of the input, and while the flag `AHEAD` is off.
    One(Option<I>),
    /// With a doubt if the modes have changed since they were made.
    #[cfg(feature = "alloc")]
    Several(S),
}

#[cfg(feature = "alloc")]
pub(super) type AheadOf<'src, L> = Ahead<
    Item<'src, L>,
    <L as Rules<'src>>::Several<(VecDeque<Item<'src, L>>, Option<Doubt<'src, L>>)>,
>;
#[cfg(not(feature = "alloc"))]
pub(super) type AheadOf<'src, L> = Ahead<Item<'src, L>>;

/// Where the peek had left the lexer, and what finds out whether it still would. With that as a pointer, only a
/// program that steers its lexer links it.
#[cfg(feature = "alloc")]
pub(super) type Doubt<'src, L> = (Place<()>, fn(&mut Lexer<'src, L>, Place<()>) -> bool);

impl<'src, L: Rules<'src>> Lexer<'src, L> {
    #[inline(always)]
    pub(super) fn has_ahead(&self) -> bool {
        self.cursor.marks.flags.has(Flags::AHEAD)
    }

    #[inline(always)]
    pub(super) fn first_ahead(&self) -> Option<&Item<'src, L>> {
        match &self.ahead {
            Ahead::One(item) => item.as_ref(),
            #[cfg(feature = "alloc")]
            Ahead::Several(several) => several.0.front(),
        }
    }

    #[inline(always)]
    pub(super) fn take_first_ahead(&mut self) -> Next<Item<'src, L>> {
        match &mut self.ahead {
            Ahead::One(item) => {
                self.cursor.marks.flags.set(Flags::AHEAD, false);
                self.undo = Undo::Moves;
                Next::Give(item.take())
            }
            #[cfg(feature = "alloc")]
            Ahead::Several(_) => self.take_one_of_several(),
        }
    }

    /// Forgets the items, and leaves the cursor as it is.
    #[inline]
    pub(super) fn clear_ahead(&mut self) {
        self.cursor.marks.flags.set(Flags::AHEAD, false);
        (self.ahead, self.undo) = (Ahead::One(None), Undo::Moves);
    }

    /// Makes the next item an error at the position.
    #[cold]
    pub(super) fn fail_next(&mut self, kind: ErrorKind<L::Error>) {
        let position = self.cursor.position;
        self.note_place();
        self.ahead = Ahead::One(Some(Err(Error::new(kind, position..position))));
        self.undo = Undo::Firm;
        self.cursor.marks.flags.set(Flags::AHEAD, true);
    }

    /// The same items for a copy of the lexer, if their types allow that.
    pub(super) fn copy_ahead(&self) -> Option<AheadOf<'src, L>> {
        let copy = |item: &Item<'src, L>| match item {
            Ok((start, token, end)) => Some(Ok((*start, L::CLONE_TOKEN?(token), *end))),
            Err(error)
                if L::CLONE_ERROR.is_none() && matches!(error.kind(), ErrorKind::Action(_)) =>
            {
                None
            }
            Err(error) => {
                let clone = |it| L::CLONE_ERROR.unwrap_or_else(|| crate::impossible())(it);
                Some(Err(error.map(clone).with_source(L::cause)))
            }
        };
        Some(match &self.ahead {
            Ahead::One(None) => Ahead::One(None),
            Ahead::One(Some(item)) => Ahead::One(Some(copy(item)?)),
            #[cfg(feature = "alloc")]
            Ahead::Several(several) => {
                let items = several.0.iter().map(copy).collect::<Option<_>>()?;
                Ahead::Several((items, several.1).into())
            }
        })
    }
}

#[cfg(feature = "alloc")]
impl<'src, L: Rules<'src>> Lexer<'src, L> {
    /// The items as a list, and the doubt.
    pub(super) fn several(&mut self) -> &mut (VecDeque<Item<'src, L>>, Option<Doubt<'src, L>>) {
        if let Ahead::One(item) = &mut self.ahead {
            self.ahead = Ahead::Several((item.take().into_iter().collect(), None).into());
        }
        let Ahead::Several(several) = &mut self.ahead else { crate::impossible() };
        several
    }

    /// Settles any doubt. If the items fall, the cursor is after those actions that still stand.
    #[inline]
    pub(super) fn ahead_stands(&mut self) -> bool {
        let Ahead::Several(several) = &mut self.ahead else { return true };
        several.1.take().is_none_or(|(after, reconsider)| reconsider(self, after))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn take_one_of_several(&mut self) -> Next<Item<'src, L>> {
        if !self.ahead_stands() {
            self.undo = Undo::Moves;
            return Next::GoOn;
        }
        let (item, has_more) = match &mut self.ahead {
            Ahead::One(item) => (item.take(), false),
            Ahead::Several(several) => (several.0.pop_front(), !several.0.is_empty()),
        };
        match &item {
            // Their action has now run for good.
            Some(Err(error)) if has_more => {
                self.note_place();
                (self.positions_before, self.undo) =
                    ((error.span().end, error.span().start), Undo::Firm);
                self.marks_before.flags.set(Flags::KEEPING, false);
                self.cursor.marks.flags.set(Flags::AHEAD, true);
            }
            _ => self.clear_ahead(),
        }
        Next::Give(item)
    }
}
