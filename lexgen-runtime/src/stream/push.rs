//! The push form: the caller brings the chunks.

use core::fmt;

use super::feed::Feed;
use crate::lexer::{Found, Mode, Other, Parts};
use crate::{Error, ErrorKind, Item, Rules};

const DEFAULT_LIMIT: usize = 16 << 20;
/// Register values need the top bit.
const LAST_OFFSET: usize = isize::MAX as usize;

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
            Registers = Self::Registers,
        >;
}

/// Lexes input that is fed to it in chunks. `Name::stream()` makes one.
///
/// It gives the same items as lexing the whole input, however that is cut, each as soon as it is
/// certain. If tokens do not borrow from the input, it is an iterator that gives `None` whenever
/// it needs another chunk.
pub struct Stream<L: Streams> {
    parts: Parts<L::State, L::Queued, L::Registers>,
    feed: Feed<L::Input>,
    limit: usize,
    /// Set by an error that the stream cannot get past, and at its end.
    stopped: bool,
}

impl<L: Streams> Stream<L> {
    #[doc(hidden)]
    pub fn start(state: L::State) -> Self {
        let parts = Parts::new::<L>(state);
        let feed = Feed::new(L::automaton(&parts.state).alphabet.needs_whole_characters());
        Self { parts, feed, limit: DEFAULT_LIMIT, stopped: false }
    }

    #[doc(hidden)]
    pub fn scanner(&mut self) -> &mut crate::scan::Scanner {
        &mut self.parts.cursor.scanner
    }

    /// Adds a chunk, which may end anywhere, even inside a character. It is copied. Take the items
    /// before feeding more, or the buffer grows. After [`finish`](Self::finish) it does nothing.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        if !self.feed.finished && !self.stopped {
            self.feed.release(self.parts.cursor.token_start());
            self.feed.push(chunk.as_ref());
        }
    }

    /// Says that the input has ended, which makes the remaining items certain.
    pub fn finish(&mut self) {
        self.feed.finish();
    }

    /// Whether the last item has been given.
    pub fn is_done(&self) -> bool {
        self.stopped
    }

    /// The byte offset before which no later item starts.
    pub fn offset(&self) -> usize {
        self.parts.first_queued().unwrap_or(usize::MAX).min(self.parts.cursor.token_start())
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
        loop {
            let found = match self.parts.cursor.queued() {
                Some(found) => found,
                None => match self.advance() {
                    Ok(()) => self.parts.cursor.found(),
                    Err(other) => {
                        return match item_of::<L::At<'_>>(other) {
                            Some(item) => Ok(take(item)),
                            None => Err(take),
                        };
                    }
                },
            };
            if L::reads_ahead(found.matched.rule) && self.must_wait(found) {
                return Err(take);
            }
            if let Some(item) =
                self.parts.act::<L::At<'_>>(self.feed.source(self.lookahead()), found)
            {
                if L::HANDLES
                    && item
                        .as_ref()
                        .is_err_and(|error| matches!(error.kind(), ErrorKind::TooLong { .. }))
                {
                    self.stopped = true;
                    self.parts.cursor.scanner.interrupt();
                }
                return Ok(take(item));
            }
        }
    }

    /// What an action that reads ahead gets to see, unless the input ends sooner.
    #[inline(always)]
    fn lookahead(&self) -> usize {
        self.limit.div_ceil(2)
    }

    fn must_wait(&mut self, found: Found) -> bool {
        let window = self.feed.source(0).window();
        let must_wait = !window.complete && window.end() - found.matched.end < self.lookahead();
        if must_wait {
            self.parts.cursor.hold(found);
        }
        must_wait
    }

    #[inline(never)]
    fn advance(&mut self) -> Result<(), Other<L::Queued>> {
        if self.stopped {
            return Err(Other::Nothing);
        }
        let cut_short = match self.parts.advance::<L::At<'_>>(self.feed.source(0)) {
            Err(Other::Error(error)) => match (error.kind(), self.feed.barriers.front()) {
                (ErrorKind::NoMatch(mismatch), Some(barrier))
                    if mismatch.reach() == barrier.start =>
                {
                    Some(error.span().start)
                }
                _ => return Err(Other::Error(error)),
            },
            Err(Other::Nothing) => None,
            result => return result,
        };
        Err(self.explain_pause(cut_short).map_or(Other::Nothing, Other::Error))
    }

    /// `cut_short` is the start of a token that failed at the first barrier.
    #[cold]
    fn explain_pause(&mut self, cut_short: Option<usize>) -> Option<Error> {
        if let Some(barrier) = self.feed.barriers.pop_front() {
            self.parts.cursor.scanner.seek(barrier.end);
            let span = cut_short.unwrap_or(barrier.start)..barrier.end;
            return Some(Error::new(ErrorKind::InvalidUtf8 { offset: barrier.start }, span));
        }
        let waiting = self.parts.cursor.token_start()..self.feed.end();
        let limit = if waiting.end > LAST_OFFSET / 2 { LAST_OFFSET / 2 } else { self.limit };
        let too_long = waiting.len() > self.limit || limit != self.limit;
        self.stopped = self.feed.finished || too_long;
        (too_long && !self.feed.finished).then(|| Error::new(ErrorKind::TooLong { limit }, waiting))
    }

    /// Sets how many bytes a token and its lookahead may have. It starts at 16 MiB.
    pub fn set_limit(&mut self, bytes: usize) {
        self.limit = bytes;
    }

    /// See [`Lexer::set_depth_limit`](crate::Lexer::set_depth_limit).
    pub fn set_depth_limit(&mut self, limit: usize) {
        self.parts.cursor.modes.set_limit(limit);
    }

    /// The lexer's `type State`.
    pub fn state(&self) -> &L::State {
        self.parts.state()
    }

    /// The lexer's `type State`, to change it.
    pub fn state_mut(&mut self) -> &mut L::State {
        self.parts.state_mut()
    }

    /// The mode in which the next token is lexed.
    pub fn mode(&self) -> L::Mode {
        L::Mode::from_id(self.parts.cursor.scanner.mode())
    }

    /// Replaces the present mode.
    pub fn goto(&mut self, mode: L::Mode) {
        self.parts.cursor.release();
        self.parts.cursor.scanner.set_mode(L::automaton(&self.parts.state), mode.id());
    }

    #[cfg(feature = "std")]
    pub(super) fn fail<E>(&mut self, kind: ErrorKind<E>, stop: bool) -> Error<E> {
        self.stopped = stop;
        Error::new(kind, self.feed.end()..self.feed.end())
    }
}

/// Out of line, to keep the loop small enough for callers to inline.
#[inline(never)]
fn item_of<'a, L: Rules<'a>>(other: Other<L::Queued>) -> Option<Item<'a, L>> {
    other.item::<L>()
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
