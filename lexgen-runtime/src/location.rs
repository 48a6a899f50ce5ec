//! Lines and columns, for those who ask.

use core::fmt;

use crate::format::BYTE_ORDER_MARK;
use crate::input::is_continuation;

/// A place in UTF-8 text. Lines and columns count from 1. A line ends after `\n`, so CRLF works.
///
/// ```
/// let at = lexgen_tdfa::Location::START.after("a\n🦀");
/// assert_eq!((at.offset, at.line, at.column, at.byte_column, at.utf16_column), (6, 2, 2, 5, 3));
/// assert_eq!(at.to_string(), "2:2");
/// ```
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

    /// The location after `text`, which starts here.
    #[must_use]
    pub fn after(self, text: impl AsRef<[u8]>) -> Self {
        self.after_bytes(text.as_ref())
    }

    fn after_bytes(mut self, mut line: &[u8]) -> Self {
        crate::self_check::count_steps(line.len());
        self.offset += line.len();
        if let ends @ 1.. = count(line, |byte| byte == b'\n') {
            self = Self { offset: self.offset, line: self.line + ends, ..Self::START };
            line = line.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        }
        let (continuations, pairs) = match line.is_ascii() {
            true => (0, 0),
            false => (count(line, is_continuation), count(line, |byte| byte >= 0xF0)),
        };
        self.column += line.len() - continuations;
        self.byte_column += line.len();
        self.utf16_column += line.len() - continuations + pairs;
        self
    }
}

fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    crate::vector::widely(
        #[inline(always)]
        || count_in_lanes(bytes, test),
    )
}

/// With sums of one byte each, side by side, so that the optimizer uses vectors on any processor.
#[inline(always)]
fn count_in_lanes(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    const LANES: usize = 64;
    let (whole, rest) = bytes.split_at(bytes.len() / LANES * LANES);
    let mut total = rest.iter().filter(|&&byte| test(byte)).count();
    for block in whole.chunks(LANES * usize::from(u8::MAX)) {
        let mut sums = [0u8; LANES];
        for row in block.chunks_exact(LANES) {
            for lane in 0..LANES {
                sums[lane] += u8::from(test(row[lane]));
            }
        }
        total += sums.into_iter().map(usize::from).sum::<usize>();
    }
    total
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
///
/// ```
/// use lexgen_tdfa::Locator;
///
/// assert_eq!(Locator::new("a\rb").locate(2).to_string(), "1:3");
/// assert_eq!(Locator::new("a\rb").lone_cr_ends_line().locate(2).to_string(), "2:1");
/// assert_eq!(Locator::new("\u{FEFF}a").ignore_bom().locate(3).to_string(), "1:1");
/// ```
#[derive(Clone, Debug)]
pub struct Locator<'src> {
    text: &'src [u8],
    lines: Lines,
}

impl<'src> Locator<'src> {
    /// Reads nothing yet.
    pub fn new(text: &'src (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { text: text.as_ref(), lines: Lines::new(Style::default()) }
    }

    /// Makes a carriage return end a line where no line feed follows it, as editors do.
    #[must_use]
    pub fn lone_cr_ends_line(self) -> Self {
        Self { lines: Lines::new(Style { lone_cr_ends_line: true, ..self.lines.style }), ..self }
    }

    /// Gives a byte order mark at the start no column. Offsets still count it.
    #[must_use]
    pub fn ignore_bom(self) -> Self {
        Self { lines: Lines::new(Style { ignores_bom: true, ..self.lines.style }), ..self }
    }

    /// The location of `offset`, or of the text's end if it is past that.
    pub fn locate(&mut self, offset: usize) -> Location {
        self.lines.locate(self.text, offset.min(self.text.len()))
    }
}

/// How lines and columns are counted.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Style {
    pub(crate) lone_cr_ends_line: bool,
    pub(crate) ignores_bom: bool,
}

/// What is known about the locations in some text, which the caller keeps.
#[derive(Clone, Debug)]
pub(crate) struct Lines {
    pub(crate) style: Style,
    /// Where that text starts.
    first: Location,
    /// The last answer.
    last: Location,
    /// The locations at the first `known` multiples of the spacing after `first`.
    #[cfg(feature = "alloc")]
    landmarks: alloc::vec::Vec<Location>,
    #[cfg(not(feature = "alloc"))]
    landmarks: [Location; 32],
    known: usize,
}

impl Lines {
    pub(crate) fn new(style: Style) -> Self {
        #[cfg(feature = "alloc")]
        let landmarks = alloc::vec::Vec::new();
        #[cfg(not(feature = "alloc"))]
        let landmarks = [Location::START; 32];
        Self { style, first: Location::START, last: Location::START, landmarks, known: 0 }
    }

    /// The first `length` bytes of `text` are about to be dropped.
    #[cfg(feature = "alloc")]
    pub(crate) fn pass(&mut self, text: &[u8], length: usize) {
        self.first = self.advance(text, self.first, self.first.offset + length);
        self.landmarks.clear();
        self.known = 0;
    }

    /// `offset` lies in `text`, or at its end.
    pub(crate) fn locate(&mut self, text: &[u8], offset: usize) -> Location {
        let spacing = if cfg!(feature = "alloc") { 4096 } else { text.len() / 32 + 1 };
        let wanted = (offset - self.first.offset) / spacing;
        while self.known < wanted {
            let previous = self.landmark(self.known);
            let next = self.advance(text, previous, previous.offset + spacing);
            #[cfg(feature = "alloc")]
            self.landmarks.push(next);
            self.landmarks[self.known] = next;
            self.known += 1;
        }
        let landmark = self.landmark(wanted);
        let is_nearer = (landmark.offset..=offset).contains(&self.last.offset);
        self.last = self.advance(text, if is_nearer { self.last } else { landmark }, offset);
        self.last
    }

    fn landmark(&self, number: usize) -> Location {
        number.checked_sub(1).map_or(self.first, |index| self.landmarks[index])
    }

    fn advance(&self, text: &[u8], mut at: Location, offset: usize) -> Location {
        let base = self.first.offset;
        if self.style.ignores_bom && base == 0 && text.starts_with(BYTE_ORDER_MARK) {
            at.offset = at.offset.max(BYTE_ORDER_MARK.len()).min(offset);
        }
        if self.style.lone_cr_ends_line {
            let is_lone = |&end: &usize| {
                text[end - base - 1] == b'\r' && text.get(end - base) != Some(&b'\n')
            };
            for end in (at.offset + 1..=offset).filter(is_lone) {
                let line = at.after_bytes(&text[at.offset - base..end - base]).line + 1;
                at = Location { offset: end, line, ..Location::START };
            }
        }
        at.after_bytes(&text[at.offset - base..offset - base])
    }
}
