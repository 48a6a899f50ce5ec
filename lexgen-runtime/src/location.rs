//! Lines and columns, for those who ask.

use core::fmt;

use crate::input::is_continuation;

/// A place in UTF-8 text. Lines and columns count from 1. A line ends after `\n`, so CRLF works.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Location {
    /// The byte offset in the whole text.
    pub offset: usize,
    /// The line.
    pub line: usize,
    /// The column in characters.
    pub column: usize,
    /// The column in bytes.
    pub byte_column: usize,
    /// The column in UTF-16 code units, as JavaScript and the Language Server Protocol count.
    pub utf16_column: usize,
}

impl Location {
    /// The start of a text.
    pub const START: Self = Self { offset: 0, line: 1, column: 1, byte_column: 1, utf16_column: 1 };

    /// The location after `text`, which starts here. This is the way to follow a stream.
    #[must_use]
    pub fn after(mut self, text: impl AsRef<[u8]>) -> Self {
        let mut line = text.as_ref();
        self.offset += line.len();
        if let Some(last) = line.iter().rposition(|&byte| byte == b'\n') {
            let ends = line.iter().filter(|&&byte| byte == b'\n').count();
            self = Self { offset: self.offset, line: self.line + ends, ..Self::START };
            line = &line[last + 1..];
        }
        let characters = line.iter().filter(|&&byte| !is_continuation(byte)).count();
        self.column += characters;
        self.byte_column += line.len();
        self.utf16_column += characters + line.iter().filter(|&&byte| byte >= 0xF0).count();
        self
    }
}

/// `line:column`.
impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

/// Finds the [`Location`] of byte offsets in one text.
///
/// Offsets in rising order cost one pass in all. Going back reads at most 4 KB, from landmarks left
/// on the way. Without the `alloc` feature there are 32 of them, spread over the text.
#[derive(Clone, Debug)]
pub struct Locator<'src> {
    text: &'src [u8],
    last: Location,
    spacing: usize,
    /// The locations of the first `known` multiples of `spacing`.
    #[cfg(feature = "alloc")]
    landmarks: alloc::vec::Vec<Location>,
    #[cfg(not(feature = "alloc"))]
    landmarks: [Location; 32],
    known: usize,
}

impl<'src> Locator<'src> {
    /// Reads nothing yet.
    pub fn new(text: &'src (impl AsRef<[u8]> + ?Sized)) -> Self {
        let text = text.as_ref();
        #[cfg(feature = "alloc")]
        let (spacing, landmarks) = (4096, alloc::vec![Location::START]);
        #[cfg(not(feature = "alloc"))]
        let (spacing, landmarks) = (text.len() / 32 + 1, [Location::START; 32]);
        Self { text, last: Location::START, spacing, landmarks, known: 1 }
    }

    /// The location of `offset`, or of the text's end if it is past that.
    pub fn locate(&mut self, offset: usize) -> Location {
        let offset = offset.min(self.text.len());
        let wanted = offset / self.spacing;
        while self.known <= wanted {
            let previous = self.landmarks[self.known - 1];
            let next = previous.after(&self.text[previous.offset..][..self.spacing]);
            #[cfg(feature = "alloc")]
            self.landmarks.push(next);
            self.landmarks[self.known] = next;
            self.known += 1;
        }
        let landmark = self.landmarks[wanted];
        let from = if (landmark.offset..=offset).contains(&self.last.offset) {
            self.last
        } else {
            landmark
        };
        self.last = from.after(&self.text[from.offset..offset]);
        self.last
    }
}
