//! Error items.

mod cause;
#[cfg(feature = "std")]
mod io;
mod mismatch;

use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

pub use cause::{Cause, DerefsToError, IsError, IsNoError, Sourced};
#[cfg(feature = "std")]
pub use io::IoError;
pub use mismatch::Mismatch;

/// An item that is no token. `E` is the lexer's `type Error`.
///
/// Unless its [kind](ErrorKind) says otherwise, lexing goes on after it.
///
/// ```
/// use lexgen_tdfa::ErrorKind;
///
/// lexgen_tdfa::lexer! { Bytes -> u8; type Error = std::num::ParseIntError; digits @ r"[0-9]+" => digits.parse()? }
///
/// let errors: Vec<_> = Bytes::new("7?300").filter_map(Result::err).collect();
/// assert_eq!((errors[0].span(), errors[1].span()), (1..2, 2..5));
/// assert!(matches!(errors[0].kind(), ErrorKind::NoMatch(_)));
/// assert_eq!(errors[1].clone().into_kind(), ErrorKind::Action("300".parse::<u8>().unwrap_err()));
/// ```
///
/// Its message is that of the action's error, so its `source` is that error's own source.
#[derive(Clone)]
pub struct Error<E = Infallible>(Held<E>);

/// `E` need be no `core::error::Error`, so an error that has a source brings the way to it. That would make every
/// item a word larger, and so it goes in a box.
#[derive(Clone)]
enum Held<E> {
    Plain(Facts<E>),
    #[cfg(feature = "alloc")]
    Caused(alloc::boxed::Box<(Facts<E>, Cause<E>)>),
}

#[derive(Clone, PartialEq, Eq)]
struct Facts<E> {
    start: usize,
    end: usize,
    kind: ErrorKind<E>,
}

/// What went wrong.
///
/// For an example, see [`Error`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E = Infallible> {
    /// No rule matches. The span is one character, or one byte for `[u8]`.
    NoMatch(Mismatch),
    /// An action gave this error. The span is the token's.
    Action(E),
    /// The input ended inside a tail, or after `more` in a mode with no `eof` rule. The span runs from the
    /// token's start to the end of the input.
    Unfinished,
    /// A rule or an action popped the only mode, which stays.
    NoModeToPop,
    /// A push would have passed the [depth limit](crate::Lexer::set_depth_limit). The mode stays.
    #[non_exhaustive]
    TooDeep {
        /// How many modes the stack may hold.
        limit: usize,
    },
    /// An action or the caller asked for a position that is inside a character or outside the
    /// input, or that would leave the token empty. The position stays.
    BadPosition,
    /// An action's helper called `remainder`, `take` or `input`: in a stream without `#[read_ahead]`, or anywhere
    /// under `#[no_read_ahead]`.
    ReadAhead,
    /// A peek ran an action that uses a state which is not `Copy`, and then its item could not be kept. The state
    /// still has what that action did. The span is empty.
    Peeked,
    /// Empty matches and `reread` went round without reading anything. The span is the character that
    /// is passed over to end that, with any text that `more` kept.
    Circle,
    /// A streamed `str` has bytes that are not UTF-8. The span is the token that holds them, or one such byte
    /// that no rule matches.
    #[non_exhaustive]
    InvalidUtf8 {
        /// Where the first of them is.
        offset: usize,
        /// That byte.
        byte: u8,
    },
    /// A streamed token and its lookahead passed the stream's limit. The stream goes on after that token,
    /// unless it was an action that wanted more of the input.
    #[non_exhaustive]
    TooLong {
        /// The limit, in bytes.
        limit: usize,
    },
    /// Reading failed. After `WouldBlock` or `TimedOut` the next call tries again, and after
    /// anything else the stream ends.
    #[cfg(feature = "std")]
    Io(IoError),
}

impl<E> Error<E> {
    #[inline(always)]
    pub(crate) fn new(kind: ErrorKind<E>, span: Range<usize>) -> Self {
        Self(Held::Plain(Facts { start: span.start, end: span.end, kind }))
    }

    /// The same error, with the source that `cause` finds in an action's. Without an allocator it gets none.
    #[inline(always)]
    pub(crate) fn with_source(self, _cause: Cause<E>) -> Self {
        #[cfg(feature = "alloc")]
        if matches!(self.kind(), ErrorKind::Action(error) if _cause(error).is_some()) {
            return Self(Held::Caused(alloc::boxed::Box::new((self.into_facts(), _cause))));
        }
        self
    }

    #[inline(always)]
    fn facts(&self) -> &Facts<E> {
        match &self.0 {
            Held::Plain(facts) => facts,
            #[cfg(feature = "alloc")]
            Held::Caused(caused) => &caused.0,
        }
    }

    #[inline(always)]
    fn facts_mut(&mut self) -> &mut Facts<E> {
        match &mut self.0 {
            Held::Plain(facts) => facts,
            #[cfg(feature = "alloc")]
            Held::Caused(caused) => &mut caused.0,
        }
    }

    #[inline(always)]
    fn into_facts(self) -> Facts<E> {
        match self.0 {
            Held::Plain(facts) => facts,
            #[cfg(feature = "alloc")]
            Held::Caused(caused) => caused.0,
        }
    }

    /// The same error, with its span from `start` on.
    #[inline(always)]
    pub(crate) fn starting_at(mut self, start: usize) -> Self {
        self.facts_mut().start = start;
        self
    }

    /// The same error, `distance` bytes further on. That wraps, so it can also move back.
    #[cfg(feature = "alloc")]
    pub(crate) fn moved(mut self, distance: usize) -> Self {
        let Facts { start, end, kind } = self.facts_mut();
        (*start, *end) = (start.wrapping_add(distance), end.wrapping_add(distance));
        if let ErrorKind::NoMatch(mismatch) = kind {
            mismatch.reach = mismatch.reach.wrapping_add(distance);
        }
        self
    }

    /// The bytes of the input at fault.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.facts().start..self.facts().end
    }

    /// What went wrong.
    #[inline]
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.facts().kind
    }

    /// What went wrong, by value: the way to get an action's error back.
    pub fn into_kind(self) -> ErrorKind<E> {
        self.into_facts().kind
    }
}

impl<E> Error<E> {
    /// The same error, with what `change` makes of an action's.
    pub(crate) fn map<'a, F>(&'a self, change: impl FnOnce(&'a E) -> F) -> Error<F> {
        let kind = match *self.kind() {
            ErrorKind::NoMatch(ref mismatch) => ErrorKind::NoMatch(*mismatch),
            ErrorKind::Action(ref error) => ErrorKind::Action(change(error)),
            ErrorKind::Unfinished => ErrorKind::Unfinished,
            ErrorKind::NoModeToPop => ErrorKind::NoModeToPop,
            ErrorKind::TooDeep { limit } => ErrorKind::TooDeep { limit },
            ErrorKind::BadPosition => ErrorKind::BadPosition,
            ErrorKind::ReadAhead => ErrorKind::ReadAhead,
            ErrorKind::Peeked => ErrorKind::Peeked,
            ErrorKind::Circle => ErrorKind::Circle,
            ErrorKind::InvalidUtf8 { offset, byte } => ErrorKind::InvalidUtf8 { offset, byte },
            ErrorKind::TooLong { limit } => ErrorKind::TooLong { limit },
            #[cfg(feature = "std")]
            ErrorKind::Io(ref error) => ErrorKind::Io(error.clone()),
        };
        Error::new(kind, self.span())
    }
}

impl<E: fmt::Display> fmt::Display for ErrorKind<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoMatch(mismatch) => mismatch.fmt(formatter),
            Self::Action(error) => error.fmt(formatter),
            Self::Unfinished => formatter.write_str("the input ends inside this token"),
            Self::NoModeToPop => formatter.write_str("there is no mode to return to"),
            Self::TooDeep { limit } => write!(formatter, "modes are nested more than {limit} deep"),
            Self::BadPosition => formatter.write_str(
                "the position is inside a character or outside the input, or leaves the token empty",
            ),
            Self::ReadAhead => formatter.write_str(
                "a helper of this action used the input after the token: give the rule `#[read_ahead]`, and no `#[no_read_ahead]`",
            ),
            Self::Peeked => formatter.write_str(
                "a peek ran an action that uses the state, and then its item was discarded; put `#[clone_on_peek]` on the lexer to have the state put back",
            ),
            Self::Circle => formatter.write_str("the rules go round here without reading anything"),
            Self::InvalidUtf8 { byte, .. } => write!(
                formatter,
                "0x{byte:02X} is not valid UTF-8; decode the input first, or lex bytes with `type Input = [u8];`"
            ),
            Self::TooLong { limit } => {
                write!(formatter, "a token and its lookahead pass the limit of {limit} bytes")
            }
            #[cfg(feature = "std")]
            Self::Io(error) => write!(formatter, "cannot read the input: {}", **error),
        }
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Facts { start, kind, .. } = self.facts();
        let place = if let ErrorKind::InvalidUtf8 { offset, .. } = kind { offset } else { start };
        write!(formatter, "at byte {place}: {kind}")
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Facts { start, end, kind } = self.facts();
        formatter
            .debug_struct("Error")
            .field("start", start)
            .field("end", end)
            .field("kind", kind)
            .finish()
    }
}

impl<E: PartialEq> PartialEq for Error<E> {
    fn eq(&self, other: &Self) -> bool {
        self.facts() == other.facts()
    }
}

impl<E: Eq> Eq for Error<E> {}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match (self.kind(), &self.0) {
            #[cfg(feature = "alloc")]
            (ErrorKind::Action(error), Held::Caused(caused)) => caused.1(error),
            #[cfg(feature = "std")]
            (ErrorKind::Io(error), _) => error.source(),
            _ => None,
        }
    }
}
