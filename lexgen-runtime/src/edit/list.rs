//! The list, as its users see it.

use core::fmt;
use core::ops::Range;

use super::EditError;
use super::record::{Owning, moved};
use super::repair::{Edit, Recorder};
use super::tree::{Place, Tree};
use crate::input::sealed::Input;
use crate::{Item, Streams};

/// All the items of a text, kept equal to a fresh lexing while the text is edited.
/// `Name::token_list(text)` makes one, and `L` is `Name<'static>`.
///
/// It does not hold the text. Its tokens cannot borrow from that, and its state must be `Clone` and
/// `PartialEq`. Actions must depend on nothing but their handle and their captures.
pub struct TokenList<L: Streams> {
    tree: Tree<L>,
}

/// What `Name::token_list` needs. As a bound with a name, it can be asked for where it fails.
pub trait Lists<L: Streams> {
    /// The list of `text`.
    fn start(text: &L::Input, state: L::State) -> Self;
}

/// Nothing has it. It is asked for where an item borrows, since rustc's own message would be a riddle.
#[diagnostic::on_unimplemented(
    message = "a list of tokens outlives its text, so its tokens and errors cannot borrow from the input",
    label = "this lexer's items borrow",
    note = "give tokens no lifetime: each item's span tells where its text is"
)]
pub trait Unborrowed {}

impl<L: Owning> Lists<L> for TokenList<L> {
    fn start(text: &L::Input, state: L::State) -> Self {
        let mut tree = Tree::new();
        tree.splice(0..0, Recorder::<L>::new(text, state));
        Self { tree }
    }
}

impl<L: Owning> TokenList<L> {
    /// Follows an edit: the bytes in `old` have been replaced by `length` new ones, which has given
    /// `text`. Gives the indexes from the first item that was lexed again to the last. The items
    /// before those are as they were, and those after them have only moved.
    ///
    /// # Errors
    ///
    /// If the edit does not fit the old text's length and the new one's, or splits a character.
    pub fn edit(
        &mut self,
        text: &L::Input,
        old: Range<usize>,
        length: usize,
    ) -> Result<Range<usize>, EditError> {
        let (before, found) = (self.tree.extent().bytes, text.raw().len());
        if old.start > old.end || old.end > before {
            return Err(EditError::OutOfRange { range: old, length: before });
        }
        let expected = (before - old.len()).saturating_add(length);
        if expected != found {
            return Err(EditError::WrongLength { expected, found });
        }
        let edit = Edit { start: old.start, old_end: old.end, new_end: old.start + length };
        if let Some(offset) =
            [edit.start, edit.new_end].into_iter().find(|&it| !text.can_cut_at(it))
        {
            return Err(EditError::SplitsCharacter { offset });
        }
        let first = self.tree.place(0).and_then(|place| place.start());
        let state = first.expect("the first record has a start").state.clone();
        let changed = Recorder::new(text, state).apply(&mut self.tree, edit);
        Ok(changed.start..changed.end.min(self.len()))
    }
}

impl<L: Streams> TokenList<L> {
    /// How many items there are, errors included.
    pub fn len(&self) -> usize {
        self.tree.extent().records - 1
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<L: Streams<Token: Clone, Error: Clone>> TokenList<L> {
    /// Every item, as the lexer gives them.
    pub fn iter(&self) -> impl Iterator<Item = Item<'static, L>> {
        self.iter_from(0)
    }

    /// The items from the one at `index` on. Finding that takes a logarithm of the length.
    pub fn iter_from(&self, index: usize) -> impl Iterator<Item = Item<'static, L>> {
        core::iter::successors(self.tree.place(index), Place::next).map_while(item)
    }

    /// The item at `index`.
    pub fn get(&self, index: usize) -> Option<Item<'static, L>> {
        item(self.tree.place(index)?)
    }

    /// The item whose span holds the byte at `offset`. Skipped text has none.
    pub fn item_at(&self, offset: usize) -> Option<Item<'static, L>> {
        self.items_in(offset..offset.saturating_add(1)).find(|item| !span::<L>(item).is_empty())
    }

    /// The items that have a byte in `range`, and the empty ones that stand at one of its offsets.
    pub fn items_in(&self, range: Range<usize>) -> impl Iterator<Item = Item<'static, L>> {
        let Range { start, end } = range;
        let first = self.tree.find(0, |offset, extent| offset + extent.bytes >= start);
        // A record that starts while text is kept may have an item that starts earlier.
        let places = core::iter::successors(first, Place::next)
            .take_while(move |place| place.offset < end || place.start().is_none());
        places.map_while(item).filter(move |item| match span::<L>(item) {
            span if span.is_empty() => (start..end).contains(&span.start),
            span => span.start.max(start) < span.end.min(end),
        })
    }
}

fn item<L: Streams<Token: Clone, Error: Clone>>(place: Place<'_, L>) -> Option<Item<'static, L>> {
    Some(moved(place.chunk.item_of(place.slot)?, place.offset))
}

fn span<L: Streams>(item: &Item<'static, L>) -> Range<usize> {
    item.as_ref().map_or_else(|error| error.span(), |&(start, _, end)| start..end)
}

impl<L: Streams> fmt::Debug for TokenList<L> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("TokenList").field("len", &self.len()).finish_non_exhaustive()
    }
}
