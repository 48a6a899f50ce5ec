//! Lines and columns, for those who ask.

use core::fmt;

use crate::format::BYTE_ORDER_MARK;
use crate::input::is_continuation;

/// A place in UTF-8 text. Lines and columns count from 1. [`Locator`] finds them.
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

    /// The location after `text`, which starts here. Only `\n` ends a line in it, since it may stop inside a CRLF.
    #[must_use]
    pub fn after(self, text: impl AsRef<[u8]>) -> Self {
        let text = text.as_ref();
        self.after_bytes(text, text.len(), false)
    }

    /// The location after the first `length` bytes of `text`.
    fn after_bytes(mut self, text: &[u8], length: usize, lone_cr_ends_line: bool) -> Self {
        crate::self_check::count_steps(length);
        let is_end = move |byte: u8, next: u8| {
            (byte == b'\n') | lone_cr_ends_line & (byte == b'\r') & (next != b'\n')
        };
        let ends_line =
            |&index: &usize| is_end(text[index], text.get(index + 1).copied().unwrap_or(0));
        let mut line = &text[..length];
        let Some(last) = length.checked_sub(1) else { return self };
        self.offset += length;
        if let ends @ 1.. = count(&line[..last], &line[1..], is_end) + usize::from(ends_line(&last))
        {
            self = Self { offset: self.offset, line: self.line + ends, ..Self::START };
            line = &line[(0..length).rfind(ends_line).map_or(0, |index| index + 1)..];
        }
        let (continuations, pairs) = match line.is_ascii() {
            true => (0, 0),
            false => (
                count(line, line, |byte, _| is_continuation(byte)),
                count(line, line, |byte, _| byte >= 0xF0),
            ),
        };
        self.column += line.len() - continuations;
        self.byte_column += line.len();
        self.utf16_column += line.len() - continuations + pairs;
        self
    }
}

/// How often `test` holds for one of `bytes` and the one of `others` at the same index.
fn count(bytes: &[u8], others: &[u8], test: impl Fn(u8, u8) -> bool) -> usize {
    crate::vector::widely(
        #[inline(always)]
        || count_in_lanes(bytes, others, test),
    )
}

/// With sums of one byte each, side by side, so that the optimizer uses vectors on any processor.
#[inline(always)]
fn count_in_lanes(bytes: &[u8], others: &[u8], test: impl Fn(u8, u8) -> bool) -> usize {
    const LANES: usize = 64;
    const BLOCK: usize = LANES * u8::MAX as usize;
    let (whole, rest) = bytes.split_at(bytes.len() / LANES * LANES);
    let mut total = rest.iter().zip(&others[whole.len()..]).filter(|it| test(*it.0, *it.1)).count();
    for (block, others) in whole.chunks(BLOCK).zip(others.chunks(BLOCK)) {
        let mut sums = [0u8; LANES];
        for (row, others) in block.chunks_exact(LANES).zip(others.chunks_exact(LANES)) {
            for lane in 0..LANES {
                sums[lane] += u8::from(test(row[lane], others[lane]));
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
/// A line ends at LF, CRLF or a lone CR, and a byte order mark at the start takes no column.
/// Offsets in rising order cost one pass in all. Going back reads at most 4 KB, from landmarks left
/// on the way. Without the `alloc` feature there are 32 of them, spread over the text.
///
/// ```
/// use lexgen_tdfa::Locator;
///
/// assert_eq!(Locator::new("a\rb").locate(2).to_string(), "2:1");
/// assert_eq!(Locator::new("\u{FEFF}a").locate(3).to_string(), "1:1");
///
/// assert_eq!(Locator::verbatim("a\rb").locate(2).to_string(), "1:3");
/// assert_eq!(Locator::verbatim("a\rb").lone_cr_ends_line().locate(2).to_string(), "2:1");
/// assert_eq!(Locator::verbatim("\u{FEFF}a").ignore_bom().locate(3).to_string(), "1:1");
/// ```
#[derive(Clone, Debug)]
pub struct Locator<'src> {
    text: &'src [u8],
    lines: Lines,
}

impl<'src> Locator<'src> {
    /// Reads nothing yet.
    pub fn new(text: &'src (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::verbatim(text).lone_cr_ends_line().ignore_bom()
    }

    /// One for which only LF ends a line, and a byte order mark is a character like any other.
    pub fn verbatim(text: &'src (impl AsRef<[u8]> + ?Sized)) -> Self {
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
        // In a stream, an LF may yet follow a CR at the end. So no answer after it is kept.
        let is_open = offset - self.first.offset == text.len() && text.last() == Some(&b'\r');
        let near = self.locate_and_keep(text, offset - usize::from(is_open));
        self.advance(text, near, offset)
    }

    fn locate_and_keep(&mut self, text: &[u8], offset: usize) -> Location {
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
        at.after_bytes(&text[at.offset - base..], offset - at.offset, self.style.lone_cr_ends_line)
    }
}
