//! Why an edit was refused.

use core::fmt;
use core::ops::Range;

/// An edit that does not describe how the text has changed. The list is as it was.
///
/// ```
/// lexgen_tdfa::lexer! { Words -> (); r"\w+" => () }
///
/// let error = Words::token_list("ab").edit("abcd", 2..2, 1).unwrap_err();
/// assert!(matches!(error, lexgen_tdfa::EditError::WrongLength { expected: 3, found: 4, .. }));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The range runs backwards, or past the end of the old text.
    #[non_exhaustive]
    OutOfRange {
        /// The range that was given.
        range: Range<usize>,
        /// The old text's length.
        length: usize,
    },
    /// The new text is not as long as the edit makes it.
    #[non_exhaustive]
    WrongLength {
        /// The length after the edit.
        expected: usize,
        /// The length of the text that was given. Pieces are only counted to a mebibyte past the other.
        found: usize,
    },
    /// An end of the new part lies inside a character.
    #[non_exhaustive]
    SplitsCharacter {
        /// That end, in the new text.
        offset: usize,
    },
}

impl fmt::Display for EditError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange { range, length } => {
                write!(out, "the range {range:?} is not within the old text of {length} bytes")
            }
            Self::WrongLength { expected, found } => {
                write!(out, "the edit leaves {expected} bytes, but the new text has {found}")
            }
            Self::SplitsCharacter { offset } => {
                write!(out, "the edit splits a character at byte {offset}")
            }
        }
    }
}

impl core::error::Error for EditError {}
