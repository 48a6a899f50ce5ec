//! A lexer over an input that is all in memory.

mod ahead;
#[cfg(feature = "alloc")]
mod buffered;
mod checkpoint;
mod line;
mod peek;
#[cfg(feature = "alloc")]
mod replay;
mod snapshot;

use ahead::{Ahead, AheadOf};
#[cfg(feature = "alloc")]
pub use buffered::Buffered;
#[cfg(feature = "alloc")]
pub(crate) use buffered::Spanned;
pub use checkpoint::Checkpoint;
#[cfg(feature = "alloc")]
pub(crate) use line::LineScan;
pub(crate) use line::LineTask;
use peek::{Place, Undo};
#[cfg(feature = "alloc")]
pub(crate) use snapshot::Setting;
pub use snapshot::{Detached, Resumes, Saved, Snapshot};

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::format::BYTE_ORDER_MARK;
use crate::input::sealed::Input;
use crate::lexer::{Cursor, Driver, Flags, Item, Mode, Rules, Slots, Source, driver_parts};
use crate::lexer::{Fault, Marks};
#[cfg(feature = "alloc")]
use crate::lexer::{Reports, in_order};
use crate::token::Next;
use crate::{Error, token};

/// The methods of every generated lexer type `L`, which dereferences to this.
///
/// [`peek`](Self::peek) is invisible to all the others: they report and change the lexer as it was
/// before the peek, and the peeked token is lexed again if it comes out differently. Only a state that is not `Copy`
/// shows what the peeked action did: see [Peeking](guide/parsers/index.html#peeking).
///
/// ```
/// lexgen_tdfa::lexer! {
///     Text -> &'static str;
///     type State = usize;
///     r"[a-z]+" => |lex| { lex.state += 1; "word" },
///     " " => skip,
///     mode Letters { r"[a-z]" => "letter" }
/// }
///
/// let mut lexer = Text::new("one two");
/// assert_eq!(lexer.next(), Some(Ok((0, "word", 3))));
/// assert_eq!((lexer.span(), lexer.text(), lexer.offset()), (0..3, "one", 3));
/// assert_eq!((lexer.remainder(), lexer.input()), (" two", "one two"));
///
/// assert_eq!(lexer.peek(), Some(&Ok((4, "word", 7))));
/// assert_eq!(*lexer.state(), 1); // the peek does not count
/// *lexer.state_mut() = 0;
///
/// lexer.seek(5)?;
/// lexer.push(TextMode::Letters)?;
/// assert_eq!((lexer.mode(), lexer.depth()), (TextMode::Letters, 2));
/// assert_eq!(lexer.next(), Some(Ok((5, "letter", 6))));
/// lexer.pop()?;
///
/// lexer.set_depth_limit(1);
/// assert!(lexer.push(TextMode::Letters).is_err());
/// # Ok::<(), lexgen_tdfa::Error>(())
/// ```
///
/// For an example that backtracks, see [Parsers](guide/parsers/index.html). For one with `snapshot`, see
/// [Editors](guide/editors/index.html#a-snapshot-for-each-line).
pub struct Lexer<'src, L: Rules<'src>> {
    input: &'src L::Input,
    pub(crate) cursor: Cursor<L::State, L::Queued, L::Slots>,
    ahead: AheadOf<'src, L>,
    /// The cursor as it was before those items. As a `Place` these would be padded, and the lexer would pass 128 bytes.
    positions_before: (usize, usize),
    marks_before: Marks<L::Slots>,
    undo: Undo<L::State>,
}

impl<'src, L: Rules<'src>> Lexer<'src, L> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn start(input: &'src L::Input, state: L::State) -> Self {
        let mut cursor = Cursor::new(state);
        cursor.look_for_mark::<L>(input.raw());
        Self::from_cursor(input, cursor)
    }

    #[inline(always)]
    fn from_cursor(input: &'src L::Input, cursor: Cursor<L::State, L::Queued, L::Slots>) -> Self {
        let (positions_before, marks_before) = ((0, 0), cursor.marks);
        Self {
            input,
            cursor,
            ahead: Ahead::One(None),
            positions_before,
            marks_before,
            undo: Undo::Moves,
        }
    }

    /// The next item, as from [`Iterator::next`]. This takes a peeked item without a call.
    // In `Iterator::next`, the test for one would cost a `for` loop up to 7%.
    #[inline(always)]
    #[allow(clippy::should_implement_trait, reason = "it does")]
    pub fn next(&mut self) -> Option<Item<'src, L>> {
        if self.has_ahead() && matches!(self.ahead, Ahead::One(_)) {
            if let Next::Give(item) = self.take_first_ahead() {
                return item;
            }
        }
        // Returned as it is, the item would live in the caller's memory, and a peeked one would be copied there whole.
        match token::next(self) {
            Some(Ok((start, token, end))) => Some(Ok((start, token, end))),
            other => other,
        }
    }

    /// The whole input.
    pub fn input(&self) -> &'src L::Input {
        self.input
    }

    /// The byte offset after the last item.
    pub fn offset(&self) -> usize {
        self.place().position
    }

    /// The byte offsets of the last item, whether that was a token or an error. The span is empty
    /// before the first item, after a [`seek`](Self::seek), and once there are no more.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        let Place { position, start, marks, .. } = self.place();
        if L::KEEPS && marks.flags.has(Flags::KEEPING) && start < position {
            // Only an error leaves text kept, and it spans one symbol.
            let first = (start..position).rfind(|&offset| self.input.can_cut_at(offset));
            return first.unwrap_or(start)..position;
        }
        start..position
    }

    /// The text of the last item: the input at [`span`](Self::span), without a byte order mark that was passed over.
    #[inline]
    pub fn text(&self) -> &'src L::Input {
        self.text_in(self.span())
    }

    #[inline]
    fn text_in(&self, Range { mut start, end }: Range<usize>) -> &'src L::Input {
        if L::spans_bom(&self.cursor.state)
            && start == 0
            && !self.cursor.marks.flags.has(Flags::LATER_LINE)
            && self.input.raw()[..end].starts_with(BYTE_ORDER_MARK)
        {
            start = BYTE_ORDER_MARK.len();
        }
        self.input.part(start..end)
    }

    /// The input from [`offset`](Self::offset) on.
    pub fn remainder(&self) -> &'src L::Input {
        self.input.part(self.offset()..self.input.raw().len())
    }

    /// Goes on from `offset`, in the same mode. Spans and assertions still see the whole input.
    ///
    /// # Errors
    ///
    /// If `offset` is inside a character or past the end.
    pub fn seek(&mut self, offset: usize) -> Result<(), Error> {
        if !self.input.can_cut_at(offset) {
            return Err(self.cursor.error(Fault::BadPosition, offset..offset));
        }
        if let Undo::Firm = self.undo {
            self.clear_ahead();
        }
        let bytes = self.input.raw();
        self.steer(|cursor| {
            cursor.jump(offset);
            cursor.look_for_mark::<L>(bytes);
        });
        Ok(())
    }

    /// The lexer's `type State`.
    pub fn state(&self) -> &L::State {
        match &self.undo {
            Undo::State(before) if self.has_ahead() => before,
            _ => self.cursor.state(),
        }
    }

    /// The lexer's `type State`, to change it.
    pub fn state_mut(&mut self) -> &mut L::State {
        if self.has_ahead() && matches!(self.undo, Undo::State(_)) {
            self.unpeek();
        }
        self.cursor.state_mut()
    }

    /// The mode in which the next token is lexed.
    pub fn mode(&self) -> L::Mode {
        L::Mode::from_id(self.place().marks.slots.get(0))
    }

    /// How many modes are on the stack, the present one included.
    pub fn depth(&self) -> usize {
        1 + usize::from(self.place().marks.below) + self.spilled().count()
    }

    /// Replaces the present mode.
    #[inline]
    pub fn goto(&mut self, mode: L::Mode) {
        if self.place().marks.slots.get(0) != mode.id() {
            self.steer(|cursor| cursor.goto(mode.id()));
        }
    }

    /// Enters `mode`, until a pop.
    ///
    /// # Errors
    ///
    /// If the stack is at its [limit](Self::set_depth_limit).
    pub fn push(&mut self, mode: L::Mode) -> Result<(), Error> {
        self.steer(|cursor| cursor.push(mode.id())).map_err(|fault| self.refusal(fault))
    }

    /// Returns to the mode before the last push.
    ///
    /// # Errors
    ///
    /// If there is only one mode on the stack.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.steer(Cursor::pop).map_err(|fault| self.refusal(fault))
    }

    /// Sets how many modes the stack may hold, the present one included. It starts at 1,024.
    /// Without the `alloc` feature it is at most 32. A rewind leaves it as it is.
    pub fn set_depth_limit(&mut self, limit: usize) {
        self.steer(|cursor| cursor.set_depth_limit(limit));
    }

    fn refusal(&self, fault: Fault) -> Error {
        self.cursor.error(fault, self.cursor.position..self.cursor.position)
    }
}

impl<'src, L: Rules<'src>> Iterator for Lexer<'src, L> {
    type Item = Item<'src, L>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        token::next(self)
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, all: B, mut add: F) -> B {
        crate::windows::fold(
            self,
            all,
            #[inline(always)]
            move |all, item, _| add(all, item),
        )
    }

    #[inline]
    fn collect<B: FromIterator<Self::Item>>(self) -> B {
        crate::windows::collect(self, |item, _| item)
    }
}

impl<'src, L: Rules<'src>> Driver<'src> for Lexer<'src, L> {
    type Rules = L;

    driver_parts!(self, Source::whole(self.input, 0), self.cursor);

    #[inline(always)]
    fn own_text(&self) -> &'src L::Input {
        self.input
    }

    #[inline(always)]
    fn offset_of(&self, position: usize) -> usize {
        position
    }

    #[inline(always)]
    fn take_ahead(&mut self) -> Next<Item<'src, L>> {
        self.take_first_ahead()
    }

    #[cfg(feature = "alloc")]
    fn hold(
        &mut self,
        reports: Reports<L::Reported>,
        item: Option<Item<'src, L>>,
    ) -> Option<Item<'src, L>> {
        self.several().0 = in_order::<L>(reports, item);
        if let Next::Give(first) = self.take_one_of_several() { first } else { None }
    }
}

impl<'src, L: Rules<'src>> FusedIterator for Lexer<'src, L> {}

impl<'src, L: Rules<'src>> fmt::Debug for Lexer<'src, L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Lexer").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
