//! The push form: the caller brings the chunks.

use core::fmt;

use super::feed::Feed;
use crate::format::Outcome;
use crate::input::sealed::Input;
use crate::lexer::{Cursor, Driver, Ending, Mode, Source, driver_parts};
use crate::{Error, ErrorKind, Item, Location, Rules, seldom, token};

/// A register needs its top bit for values that are no positions, and the offsets need room to grow.
const LAST_OFFSET: usize = usize::MAX / 4;
/// 16 MiB, or what fits a smaller address space.
const DEFAULT_LIMIT: usize = 1 << if usize::BITS > 16 { 24 } else { 12 };

/// A lexer whose state does not borrow from its input, so that it can lex a stream.
///
/// `lexer!` implements it for `Name<'static>`.
pub trait Streams: Rules<'static> {
    /// The same lexer, over text that lives for `'a`.
    type At<'a>: Rules<
            'a,
            Input = Self::Input,
            State = Self::State,
            Queued = Self::Queued,
            Slots = Self::Slots,
        >;
}

/// Lexes input that is fed to it in chunks. `Name::stream()` makes one.
///
/// It gives the same items as lexing the whole input, however that is cut, each as soon as it is
/// certain. If tokens do not borrow from the input, it is an iterator that gives `None` whenever
/// it needs another chunk.
pub struct Stream<L: Streams> {
    progress: Progress<L::State, L::Queued, L::Slots>,
    feed: Feed<L::Input>,
    /// The offset that the cursor had when the stream last had no item to give.
    paused_at: usize,
}

/// What lexing changes, while items borrow from the feed.
struct Progress<S, Q, M> {
    cursor: Cursor<S, Q, M>,
    limit: usize,
    status: Status,
}

/// Whether a stream can give items.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Lexing,
    /// The next match ends at this offset, and its action waits to see the input after that.
    Waiting(usize),
    /// The input has ended, or there was an error that the stream cannot get past.
    Stopped,
}

impl<L: Streams> Stream<L> {
    #[doc(hidden)]
    pub fn start(state: L::State) -> Self {
        let cursor = Cursor::new(state);
        let feed = Feed::new(&L::automaton(&cursor.state).alphabet);
        let progress = Progress { cursor, limit: DEFAULT_LIMIT, status: Status::Lexing };
        Self { progress, feed, paused_at: 0 }
    }

    /// Adds a chunk, which may end anywhere, even inside a character. It is copied. Take the items
    /// before feeding more, or the buffer grows. After [`finish`](Self::finish) it does nothing.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        if !self.feed.finished && !self.is_done() {
            if let dropped @ 1.. = self.feed.release(self.first_needed()) {
                self.progress.cursor.shift(dropped);
            }
            self.feed.push(chunk.as_ref());
        }
    }

    /// The position before which the text can be dropped.
    fn first_needed(&self) -> usize {
        if L::READS_INPUT && self.feed.base + self.feed.length() <= self.progress.limit {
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
    }

    /// Whether the last item has been given.
    pub fn is_done(&self) -> bool {
        self.progress.status == Status::Stopped
    }

    /// The byte offset before which no later item starts.
    pub fn offset(&self) -> usize {
        self.feed.base + self.progress.cursor.next_start()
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
        // This shares one copy, as `token::next_shared` does.
        let (next_item, limit): (fn(_) -> _, _) = (Self::next_item, self.progress.limit);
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
        match too_long.map(|start| self.too_long(start, limit)).or_else(|| self.explain_pause()) {
            Some(error) => Ok(take(Err(error.widen()))),
            None => Err(take),
        }
    }

    #[inline]
    fn next_item(&mut self) -> Option<Item<'_, L::At<'_>>> {
        token::next(&mut Streaming::<L::At<'_>> { progress: &mut self.progress, feed: &self.feed })
    }

    /// Whether an action that waits has as much input as it will get.
    #[inline(never)]
    fn resumes(&mut self) -> bool {
        if let Status::Waiting(end) = self.progress.status {
            if self.feed.ending != Ending::Open
                || self.feed.base + self.feed.length() - end >= self.progress.limit
            {
                self.progress.status = Status::Lexing;
            }
        }
        self.progress.status == Status::Lexing
    }

    /// There is no item in the text at hand. Gives the error that is due, if one is.
    #[inline(never)]
    fn explain_pause(&mut self) -> Option<Error> {
        let (base, length, start) =
            (self.feed.base, self.feed.length(), self.progress.cursor.next_start());
        self.paused_at = base + self.progress.cursor.position;
        match self.feed.ending {
            _ if self.progress.status != Status::Lexing => None,
            Ending::Barrier => {
                let end = length + self.feed.pass_barrier();
                let start = self.progress.cursor.pass_invalid(end);
                let kind = ErrorKind::InvalidUtf8 { offset: base + length };
                Some(Error::new(kind, base + start..base + end))
            }
            Ending::Final => {
                self.progress.status = Status::Stopped;
                None
            }
            Ending::Open if base + length > LAST_OFFSET => {
                Some(self.too_long(base + start, LAST_OFFSET))
            }
            Ending::Open => (length - start > self.progress.limit)
                .then(|| self.too_long(base + start, self.progress.limit)),
        }
    }

    #[cold]
    fn too_long(&mut self, start: usize, limit: usize) -> Error {
        self.progress.status = Status::Stopped;
        Error::new(ErrorKind::TooLong { limit }, start..self.feed.base + self.feed.length())
    }

    /// Sets how many bytes a token and its lookahead may have. It starts at 16 MiB.
    pub fn set_limit(&mut self, bytes: usize) {
        self.progress.limit = bytes;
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
        if let Status::Waiting(_) = self.progress.status {
            self.progress.status = Status::Lexing;
        }
    }

    #[cfg(feature = "std")]
    pub(super) fn fail<E>(&mut self, kind: ErrorKind<E>, stop: bool) -> Error<E> {
        if stop {
            self.progress.status = Status::Stopped;
        }
        Error::new(kind, self.feed.end()..self.feed.end())
    }
}

/// Holds back each action that reads ahead, until the input has ended or `limit` bytes follow.
struct Streaming<'a, 'src, L: Rules<'src>> {
    progress: &'a mut Progress<L::State, L::Queued, L::Slots>,
    feed: &'src Feed<L::Input>,
}

impl<'src, L: Rules<'src>> Driver<'src> for Streaming<'_, 'src, L> {
    type Rules = L;
    const IS_WHOLE: bool = false;

    driver_parts!(self, self.feed.source(), self.progress.cursor);

    #[inline(always)]
    fn may_act(&mut self, outcome: Outcome, end: usize) -> bool {
        let Source { text, base, ending } = self.source();
        if L::reads_ahead(outcome.rule())
            && ending == Ending::Open
            && text.raw().len() - end < self.progress.limit
        {
            self.progress.status = Status::Waiting(base + end);
            return false;
        }
        true
    }
}

impl<L: Streams> Iterator for Stream<L>
where
    for<'a> L::At<'a>: Rules<'a, Token = L::Token, Error = L::Error>,
{
    type Item = Item<'static, L>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(|item| item)
    }
}

impl<L: Streams> fmt::Debug for Stream<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Stream").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
