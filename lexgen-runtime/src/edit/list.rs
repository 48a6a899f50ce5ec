//! The list, as its users see it.

use core::fmt;
use core::ops::Range;

use super::EditError;
use super::record::{Borrowed, Extent, Owning, moved};
use super::recorder::Recorder;
use super::repair::Edit;
use super::starts::Starts;
use super::text::{Length, Pieces, Text, gather, measure, mended};
use super::tree::{Place, Tree};
use crate::input::is_continuation;
use crate::input::sealed::{Input, Storage};
use crate::lexer::Spanned;
use crate::{Item, Streams};

/// All the items of a text, kept equal to a fresh lexing while the text is edited.
/// `Name::token_list(text)` makes one, and `L` is `Name<'static>`.
///
/// It does not hold the text. Its tokens cannot borrow from that, and its state must be `Clone` and
/// `PartialEq`. Actions must depend on nothing but their handle and their captures.
///
/// ```
/// lexgen_tdfa::lexer! { Lengths -> usize; word @ r"\w+" => word.len(), " " => skip }
///
/// let mut list = Lengths::token_list("a bc d");
/// list.edit("a bcc d", 4..4, 1)?;
/// assert_eq!((list.len(), list.is_empty()), (3, false));
/// assert_eq!(list.item_at(3), Some(Ok((2, 3, 5))));
/// assert_eq!(list.iter_borrowed().next(), Some(Ok((0, &1, 1))));
/// assert!(list.items_in(3..7).eq(list.iter_from(1)));
/// assert!(list.iter().eq(Lengths::new("a bcc d")));
/// # Ok::<(), lexgen_tdfa::EditError>(())
/// ```
///
/// [Editors](guide/editors/index.html) says what an edit costs.
pub struct TokenList<L: Streams> {
    tree: Tree<L>,
    starts: Starts<L>,
}

/// What `Name::token_list` needs. As a bound with a name, it can be asked for where it fails.
pub trait Lists<L: Streams> {
    /// The list of `text`.
    fn start(text: &L::Input, state: L::State) -> Self;
    /// The list of a text in pieces.
    fn start_from<P: AsRef<[u8]>>(piece: impl FnMut(usize) -> P, state: L::State) -> Self;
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
        let (mut tree, mut recorder) =
            (Tree::new(), Recorder::<L, _>::new(text, state, Starts::new()));
        while !recorder.has_ended {
            tree.push(recorder.chunk());
        }
        recorder.starts.drop_heavy();
        Self { tree, starts: recorder.starts }
    }

    fn start_from<P: AsRef<[u8]>>(mut piece: impl FnMut(usize) -> P, state: L::State) -> Self {
        Self::start(mended::<L::Input>(&gather(&mut piece, 0, usize::MAX)).text(), state)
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
        let (edit, expected) = self.check_range(old, length)?;
        let wrong_length = |found: usize| EditError::WrongLength { expected, found };
        if expected != text.raw().len() {
            return Err(wrong_length(text.raw().len()));
        }
        edit.check_ends(|offset| text.can_cut_at(offset))?;
        self.apply(text, edit).map_err(|(Length(found), _)| wrong_length(found))
    }

    /// As [`edit`](Self::edit), for a text that is not one slice, such as a rope. `piece` gives any piece of the new
    /// text that starts at an offset, and an empty one at the end. Pieces may split characters.
    ///
    /// It asks only for text near the edit, unless an action may call `input` or passes its handle on without
    /// `#[no_read_ahead]`. A `str` lexer reads each byte that is not UTF-8 as U+001A.
    ///
    /// ```
    /// # lexgen_tdfa::lexer! { Words -> usize; word @ r"\w+" => word.len(), " " => skip }
    /// let mut text = b"one two".to_vec();
    /// let mut list = Words::token_list_from(|offset| &text[offset..]);
    /// text.splice(4..7, *b"three");
    /// list.edit_from(|offset| &text[offset..], 4..7, 5).unwrap();
    /// assert_eq!(list.get(1), Some(Ok((4, 5, 9))));
    /// ```
    ///
    /// # Errors
    ///
    /// As `edit`, but a wrong length only shows if it reads as far as the end.
    pub fn edit_from<P: AsRef<[u8]>>(
        &mut self,
        mut piece: impl FnMut(usize) -> P,
        old: Range<usize>,
        length: usize,
    ) -> Result<Range<usize>, EditError> {
        let (edit, expected) = self.check_range(old, length)?;
        // It goes from piece to piece, and so asks for no offset beyond a text that is too short.
        let new = gather(&mut piece, edit.start, edit.new_end.saturating_add(1));
        let is_text = <L::Input as Input>::Buffer::UTF8;
        edit.check_ends(|offset| {
            !is_text || !new.get(offset - edit.start).is_some_and(|&byte| is_continuation(byte))
        })?;
        let behind = L::automaton(&Some(self.first_state())).bytes_behind();
        match self.apply(Pieces::new(&mut piece, expected, L::MAY_READ_INPUT, behind), edit) {
            Ok(changed) => Ok(changed),
            Err((Length(found), false)) => Err(EditError::WrongLength { expected, found }),
            // It is too late to leave the list as it was.
            Err((Length(found), true)) => {
                let Length(length) = measure(&mut piece, 0, expected);
                let text = mended::<L::Input>(&gather(&mut piece, 0, length));
                *self = Self::start(text.text(), self.first_state());
                let has_ended = piece(length).as_ref().is_empty();
                has_ended.then(|| 0..self.len()).ok_or(EditError::WrongLength { expected, found })
            }
        }
    }

    /// Also gives the length of the text after the edit.
    fn check_range(&self, old: Range<usize>, length: usize) -> Result<(Edit, usize), EditError> {
        let before = self.tree.extent().bytes;
        if old.start > old.end || old.end > before {
            return Err(EditError::OutOfRange { range: old, length: before });
        }
        let edit =
            Edit { start: old.start, old_end: old.end, new_end: old.start.saturating_add(length) };
        Ok((edit, (before - old.len()).saturating_add(length)))
    }

    fn first_state(&self) -> L::State {
        let first = self.tree.place(0).and_then(|place| place.start());
        first.expect("the first record has a start").setting.state.clone()
    }

    fn apply(
        &mut self,
        text: impl Text<L::Input>,
        edit: Edit,
    ) -> Result<Range<usize>, (Length, bool)> {
        let starts = core::mem::replace(&mut self.starts, Starts::new());
        let mut recorder = Recorder::new(text, self.first_state(), starts);
        let changed = recorder.apply(&mut self.tree, edit);
        recorder.starts.drop_heavy();
        self.starts = recorder.starts;
        let changed = changed?;
        Ok(changed.start..changed.end.min(self.len()))
    }
}

impl Edit {
    fn check_ends(self, can_cut_at: impl Fn(usize) -> bool) -> Result<(), EditError> {
        let inside = [self.start, self.new_end].into_iter().find(|&offset| !can_cut_at(offset));
        inside.map_or(Ok(()), |offset| Err(EditError::SplitsCharacter { offset }))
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

    /// Every item, with a reference to its token or to its action's error. Neither needs to be `Clone`.
    pub fn iter_borrowed(&self) -> impl Iterator<Item = Borrowed<'_, L>> {
        core::iter::successors(self.tree.place(0), Place::next).map_while(borrowed)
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
        self.items_in(offset..offset.saturating_add(1)).find(|item| !item.span().is_empty())
    }

    /// The items that have a byte in `range`, and the empty ones that stand at one of its offsets.
    pub fn items_in(&self, range: Range<usize>) -> impl Iterator<Item = Item<'static, L>> {
        let Range { start, end } = range;
        let [low, high] = [start, end].map(|it| isize::try_from(it).unwrap_or(isize::MAX));
        let meets = move |offset: usize, extent: Extent| {
            extent.lowest.saturating_add_unsigned(offset) < high
                && extent.highest.saturating_add_unsigned(offset) >= low
        };
        // Items are not in the order of their starts: kept text comes after the errors inside it.
        let places = core::iter::successors(self.tree.find(0, meets), move |place| {
            let next =
                place.next().filter(|next| meets(next.offset, next.chunk.extent_of(next.slot)));
            next.or_else(|| self.tree.find(place.index + 1, meets))
        });
        places.map_while(item).filter(move |item| match item.span() {
            span if span.is_empty() => (start..end).contains(&span.start),
            span => span.start.max(start) < span.end.min(end),
        })
    }
}

fn item<L: Streams<Token: Clone, Error: Clone>>(place: Place<'_, L>) -> Option<Item<'static, L>> {
    let item = borrowed(place)?.map(|(start, token, end)| (start, token.clone(), end));
    Some(item.map_err(|error| error.map(|&error| error.clone()).with_source(L::cause)))
}

fn borrowed<L: Streams>(place: Place<'_, L>) -> Option<Borrowed<'_, L>> {
    Some(moved(place.chunk.item_of(place.slot)?, place.offset))
}

impl<L: Streams<Token: Clone, Error: Clone>> Clone for TokenList<L> {
    fn clone(&self) -> Self {
        Self { tree: self.tree.clone(), starts: self.starts.clone() }
    }
}

impl<L: Streams> fmt::Debug for TokenList<L> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("TokenList").field("len", &self.len()).finish_non_exhaustive()
    }
}
