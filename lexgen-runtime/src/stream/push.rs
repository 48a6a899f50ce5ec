//! The push form: the caller brings the chunks.

use core::fmt;

use super::driver::{Progress, Status, Streaming};
use super::feed::Feed;
use crate::lexer::{Ending, Erased, Mode};
use crate::{Error, ErrorKind, Item, Location, Rules, seldom, token, windows};

/// 16 MiB, or what fits a smaller address space.
const DEFAULT_LIMIT: usize = 1 << if usize::BITS > 16 { 24 } else { 12 };

/// A lexer whose state does not borrow from its input, so that it can lex a stream.
///
/// `lexer!` implements it for `Name<'static>`.
///
/// ```
/// use lexgen_tdfa::{Stream, Streams};
///
/// fn count<L: Streams>(mut stream: Stream<L>, text: &str) -> usize {
///     stream.feed(text);
///     stream.finish();
///     std::iter::from_fn(|| stream.next_with(|_| ())).count()
/// }
///
/// lexgen_tdfa::lexer! { Words<'src> -> &'src str; word @ r"\w+" => word, " " => skip }
///
/// assert_eq!(count(Words::stream(), "one two"), 2);
/// ```
pub trait Streams: Rules<'static> + Erased<Lasting = Self> {
    /// The same lexer, over text that lives for `'a`.
    type At<'a>: Rules<
            'a,
            Input = Self::Input,
            State = Self::State,
            Queued = Self::Queued,
            Reported = Self::Reported,
            Slots = Self::Slots,
        >;

    /// Whether its items can borrow from the input. If not, the next two change nothing but the type.
    #[doc(hidden)]
    const BORROWS: bool = true;

    #[doc(hidden)]
    fn detach<'a>(
        item: Item<'a, Self::At<'a>>,
    ) -> Result<Item<'static, Self>, Item<'a, Self::At<'a>>> {
        Err(item)
    }

    #[doc(hidden)]
    fn attach<'a>(_item: Item<'static, Self>) -> Option<Item<'a, Self::At<'a>>> {
        None
    }
}

/// Lexes input that is fed to it in chunks. `Name::stream()` makes one.
///
/// It gives the same items as lexing the whole input, however that is cut, each as soon as it is
/// certain. If tokens do not borrow from the input, it is an iterator that gives `None` whenever
/// it needs another chunk.
///
/// ```
/// lexgen_tdfa::lexer! {
///     Words -> usize;
///     type State = usize;
///     r"[a-z]+" => |lex| { lex.state += 1; lex.state },
///     r"\s" => skip,
///     mode Muted { _ => skip }
/// }
///
/// let mut stream = Words::stream();
/// stream.set_limit(1024);
/// stream.set_depth_limit(2);
/// *stream.state_mut() = 10;
///
/// stream.feed("\non");
/// assert_eq!(stream.next(), None); // the word may go on
/// stream.feed("e two");
/// assert_eq!(stream.next(), Some(Ok((1, 11, 4))));
/// assert_eq!((stream.offset(), stream.locate(1).unwrap().line, *stream.state()), (4, 2, 11));
///
/// stream.push(WordsMode::Muted)?;
/// stream.pop()?;
/// assert_eq!(stream.mode(), WordsMode::Main);
///
/// stream.goto(WordsMode::Muted);
/// stream.finish();
/// assert_eq!((stream.next(), stream.is_done()), (None, true));
/// # Ok::<(), lexgen_tdfa::Error>(())
/// ```
///
/// For an example with tokens that borrow, see [`Streams`]. [Streaming](guide/streaming/index.html) has the limits.
pub struct Stream<L: Streams> {
    pub(super) progress: Progress<L::Lasting>,
    pub(super) feed: Feed<<L::Lasting as Rules<'static>>::Input>,
    /// How many raw bytes have been consumed that the cursor has not yet passed.
    pub(super) consumed: usize,
    /// The offset that the cursor had when the stream last had no item to give.
    pub(super) paused_at: usize,
}

impl<L: Streams> Stream<L> {
    #[doc(hidden)]
    pub fn start(state: L::State) -> Self {
        let progress = Progress::new(state, DEFAULT_LIMIT);
        let feed = Feed::new(L::automaton(&progress.cursor.state));
        Self { progress, feed, consumed: 0, paused_at: 0 }
    }

    /// Adds a chunk, which may end anywhere, even inside a character. It is copied. Take the items
    /// before feeding more, or the buffer grows. After [`finish`](Self::finish) it does nothing.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        if self.feed.ending == Ending::Open && !self.is_done() {
            self.add(chunk.as_ref());
        }
    }

    pub(super) fn add(&mut self, chunk: &[u8]) {
        let dropped = self.droppable();
        if dropped > 0 {
            self.feed.release(dropped);
        }
        self.feed.push(chunk);
        self.note_chunk(dropped);
    }

    /// How many bytes can go when the next chunk comes.
    pub(super) fn droppable(&mut self) -> usize {
        if self.consumed > 0 {
            self.pass_consumed(false);
        }
        self.feed.droppable(self.first_needed())
    }

    /// The text at hand has grown, and has lost its first `dropped` bytes.
    pub(super) fn note_chunk(&mut self, dropped: usize) {
        if dropped > 0 {
            self.progress.cursor.shift(dropped);
            self.progress.waiting.flaw = usize::MAX;
        }
        self.progress.find_flaw(&self.feed);
    }

    /// The position before which the text can be dropped.
    fn first_needed(&self) -> usize {
        if L::READS_INPUT && self.feed.base + self.feed.length() <= self.progress.waiting.limit {
            0
        } else if self.paused_at == self.feed.base + self.progress.cursor.position {
            self.progress.cursor.next_start()
        } else {
            self.progress.cursor.item_start()
        }
    }

    /// Says that the input has ended, which makes the remaining items certain.
    pub fn finish(&mut self) {
        self.feed.finish();
        self.progress.find_flaw(&self.feed);
    }

    /// Whether the last item has been given.
    pub fn is_done(&self) -> bool {
        self.progress.status == Status::Stopped
    }

    /// The byte offset before which no later item starts.
    pub fn offset(&self) -> usize {
        self.feed.base + self.progress.cursor.next_start() + self.consumed
    }

    /// The line and the column of `offset`. It has an answer for any offset in the last item, until
    /// the next is asked for, and for all that has been fed after it. Earlier text may be gone.
    pub fn locate(&mut self, offset: usize) -> Option<Location> {
        self.feed.locate(offset)
    }

    /// Passes the next item to `take`, or gives `None` if no item is certain yet.
    ///
    /// The token may borrow from the stream's buffer until `take` returns.
    #[inline(always)]
    pub fn next_with<T>(
        &mut self,
        take: impl for<'a> FnOnce(Item<'a, L::At<'a>>) -> T,
    ) -> Option<T> {
        self.next_or_return(take).ok()
    }

    /// Passes each item that is certain to `take`. This is faster than a loop over [`next_with`](Self::next_with),
    /// as `for_each` is on a lexer.
    ///
    /// ```
    /// # lexgen_tdfa::lexer! { Words<'src> -> &'src str; word @ r"\w+" => word, " " => skip }
    /// let (mut stream, mut letters) = (Words::stream(), 0);
    /// stream.feed("one three fi");
    /// stream.for_each_with(|item| letters += item.unwrap().1.len());
    /// assert_eq!(letters, 8);
    /// ```
    #[inline]
    pub fn for_each_with(&mut self, mut take: impl for<'a> FnMut(Item<'a, L::At<'a>>)) {
        self.fold_with((), &mut |(), item| take(item));
    }

    /// Folds the items that are certain.
    #[inline(always)]
    pub(super) fn fold_with<B>(
        &mut self,
        mut all: B,
        add: &mut impl for<'a> FnMut(B, Item<'a, L::At<'a>>) -> B,
    ) -> B {
        // An action's item may then end the stream.
        if L::READS_AHEAD {
            let mut all = Some(all);
            while self.next_with(|item| all = all.take().map(|all| add(all, item))).is_some() {}
            return all.unwrap_or_else(|| crate::impossible());
        }
        loop {
            if self.progress.status != Status::Lexing && !self.resumes() {
                return all;
            }
            all = windows::fold(
                Streaming::new(&mut self.progress, &self.feed),
                all,
                #[inline(always)]
                |all, item, _| add(all, item),
            );
            let Some(error) = self.own_error(None) else { return all };
            all = add(all, Err(error));
        }
    }

    /// Gives `take` back if there is no item.
    #[inline(always)]
    pub(super) fn next_or_return<T, F>(&mut self, take: F) -> Result<T, F>
    where
        F: for<'a> FnOnce(Item<'a, L::At<'a>>) -> T,
    {
        if !matches!(self.progress.status, Status::Lexing) {
            seldom();
            if !self.resumes() {
                return Err(take);
            }
        }
        // This shares one copy, as `token::next` does.
        let next_item: fn(_) -> _ = Self::next_item;
        let too_long = match next_item(&mut *self) {
            Some(Err(error))
                if L::READS_AHEAD && matches!(error.kind(), ErrorKind::TooLong { .. }) =>
            {
                Some(error.span().start)
            }
            Some(item) => return Ok(take(item)),
            None => None,
        };
        seldom();
        match self.own_error(too_long) {
            Some(error) => Ok(take(Err(error))),
            None => Err(take),
        }
    }

    /// Where the scanner has given no item, or has found that the token at `too_long` is.
    #[inline(never)]
    fn own_error<E>(&mut self, too_long: Option<usize>) -> Option<Error<E>> {
        let limit = self.progress.waiting.limit;
        let error =
            too_long.map(|start| self.stop(start, limit)).or_else(|| self.explain_pause())?;
        Some(error.map(|&never| match never {}))
    }

    #[inline]
    fn next_item(&mut self) -> Option<Item<'_, L::At<'_>>> {
        token::next_inlined(&mut Streaming::new(&mut self.progress, &self.feed))
    }

    /// Makes a carriage return end a line for [`locate`](Self::locate) where no line feed follows it, as
    /// [`Locator::lone_cr_ends_line`](crate::Locator::lone_cr_ends_line) does. Call it before feeding.
    #[doc(hidden)]
    pub fn lone_cr_ends_line(&mut self) {
        self.feed.lines.style.lone_cr_ends_line = true;
    }

    /// Sets how many bytes a token and its lookahead may have. It starts at 16 MiB.
    pub fn set_limit(&mut self, bytes: usize) {
        self.progress.waiting.limit = bytes;
    }

    /// See [`Lexer::set_depth_limit`](crate::Lexer::set_depth_limit).
    pub fn set_depth_limit(&mut self, limit: usize) {
        self.progress.cursor.set_depth_limit(limit);
    }

    /// The lexer's `type State`.
    pub fn state(&self) -> &L::State {
        self.progress.cursor.state()
    }

    /// The lexer's `type State`, to change it.
    pub fn state_mut(&mut self) -> &mut L::State {
        self.progress.cursor.state_mut()
    }

    /// The mode in which the next token is lexed.
    pub fn mode(&self) -> L::Mode {
        L::Mode::from_id(self.progress.cursor.mode())
    }

    /// Replaces the present mode.
    pub fn goto(&mut self, mode: L::Mode) {
        self.reconsider();
        self.progress.cursor.goto(mode.id());
    }

    /// Enters `mode`, until a pop.
    ///
    /// # Errors
    ///
    /// If the stack is at its [limit](Self::set_depth_limit).
    pub fn push(&mut self, mode: L::Mode) -> Result<(), Error> {
        self.reconsider();
        self.progress
            .cursor
            .push(mode.id())
            .map_err(|fault| self.progress.cursor.error(fault, self.offset()..self.offset()))
    }

    /// Returns to the mode before the last push.
    ///
    /// # Errors
    ///
    /// If there is only one mode on the stack.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.reconsider();
        self.progress
            .cursor
            .pop()
            .map_err(|fault| self.progress.cursor.error(fault, self.offset()..self.offset()))
    }

    /// The mode is about to change, so a match that waits may not be the next one any more.
    fn reconsider(&mut self) {
        if let Status::Lexing | Status::ReadingAhead(_) | Status::InTail = self.progress.status {
            self.progress.waiting.forget();
            self.progress.status = Status::Lexing;
        }
    }

    /// The next token starts elsewhere.
    pub(super) fn interrupt(&mut self) {
        self.progress.waiting.forget();
        if !self.is_done() {
            self.progress.status = Status::Interrupted;
        }
    }

    #[cfg(feature = "std")]
    pub(super) fn fail<E>(&mut self, kind: ErrorKind<E>, stop: bool) -> Error<E> {
        if stop {
            self.progress.status = Status::Stopped;
        }
        let end = self.feed.base + self.feed.raw().len();
        Error::new(kind, end..end)
    }
}

/// What iterating a stream needs. Its name is for rustc's messages.
#[diagnostic::on_unimplemented(
    message = "these items borrow from the stream's buffer, so it is no iterator",
    note = "call `next_with(|item| …)`, or give the tokens no lifetime"
)]
#[allow(non_camel_case_types, reason = "where rustc shows only the name, that names the method")]
pub trait items_are_owned_or_use_next_with: Streams {
    /// An item is the same, whatever text it comes from.
    fn own<'a>(item: Item<'a, Self::At<'a>>) -> Item<'static, Self>;
}

impl<L: Streams> items_are_owned_or_use_next_with for L
where
    for<'a> L::At<'a>: Rules<'a, Token = L::Token, Error = L::Error>,
{
    #[inline(always)]
    fn own<'a>(item: Item<'a, L::At<'a>>) -> Item<'static, L> {
        item
    }
}

impl<L: items_are_owned_or_use_next_with> Iterator for Stream<L> {
    type Item = Item<'static, L>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(|item| L::own(item))
    }
}

impl<L: Streams> fmt::Debug for Stream<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Stream").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
