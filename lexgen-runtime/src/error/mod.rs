//! Error items.

#[cfg(feature = "std")]
mod io;
mod mismatch;

use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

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
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error<E = Infallible> {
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
    /// The action of a rule with `#[no_read_ahead]` called `remainder`, `take` or `input`.
    ReadAhead,
    /// Empty matches and `reread` went round without reading anything. The span is the character that
    /// is passed over to end that, with any text that `more` kept.
    Circle,
    /// A streamed `str` has bytes that are not UTF-8. The span ends with them, and also holds the
    /// start of a token that they cut short.
    #[non_exhaustive]
    InvalidUtf8 {
        /// Where the bytes start.
        offset: usize,
        /// The first of them.
        byte: u8,
    },
    /// A streamed token and its lookahead passed the stream's limit. The stream ends here.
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
        Self { start: span.start, end: span.end, kind }
    }

    /// The same error, `distance` bytes further on. That wraps, so it can also move back.
    #[cfg(feature = "alloc")]
    pub(crate) fn moved(mut self, distance: usize) -> Self {
        (self.start, self.end) =
            (self.start.wrapping_add(distance), self.end.wrapping_add(distance));
        if let ErrorKind::NoMatch(mismatch) = &mut self.kind {
            mismatch.reach = mismatch.reach.wrapping_add(distance);
        }
        self
    }

    /// The bytes of the input at fault.
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.kind
    }

    /// What went wrong, by value: the way to get an action's error back.
    pub fn into_kind(self) -> ErrorKind<E> {
        self.kind
    }
}

#[cfg(feature = "alloc")]
impl<E> Error<E> {
    /// The same error, with what `change` makes of an action's.
    pub(crate) fn map<'a, F>(&'a self, change: impl FnOnce(&'a E) -> F) -> Error<F> {
        let kind = match self.kind {
            ErrorKind::NoMatch(ref mismatch) => ErrorKind::NoMatch(*mismatch),
            ErrorKind::Action(ref error) => ErrorKind::Action(change(error)),
            ErrorKind::Unfinished => ErrorKind::Unfinished,
            ErrorKind::NoModeToPop => ErrorKind::NoModeToPop,
            ErrorKind::TooDeep { limit } => ErrorKind::TooDeep { limit },
            ErrorKind::BadPosition => ErrorKind::BadPosition,
            ErrorKind::ReadAhead => ErrorKind::ReadAhead,
            ErrorKind::Circle => ErrorKind::Circle,
            ErrorKind::InvalidUtf8 { offset, byte } => ErrorKind::InvalidUtf8 { offset, byte },
            ErrorKind::TooLong { limit } => ErrorKind::TooLong { limit },
            #[cfg(feature = "std")]
            ErrorKind::Io(ref error) => ErrorKind::Io(error.clone()),
        };
        Error { start: self.start, end: self.end, kind }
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
                "the action used the input after its token, but its rule has `#[no_read_ahead]`",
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
        let place =
            if let ErrorKind::InvalidUtf8 { offset, .. } = self.kind { offset } else { self.start };
        write!(formatter, "at byte {place}: {}", self.kind)
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
