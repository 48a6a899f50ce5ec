//! Tells UTF-16 and UTF-32 from UTF-8 by a text's first bytes, and reads UTF-16 that says what it is.

use std::collections::VecDeque;
use std::io::{self, Read};

use lexgen_runtime::format::BYTE_ORDER_MARK;

/// So many bytes always decide.
pub const ENOUGH: usize = 64;

/// What some first bytes show.
pub enum Guess {
    /// UTF-8, or a code page.
    Narrow,
    /// UTF-16 with a byte order mark, and how to read a unit.
    Marked(fn([u8; 2]) -> u16),
    /// With the name that `iconv` has for it.
    Wide(&'static str),
    /// More bytes are needed.
    Open,
}

const MARKS: [(&[u8], &str); 4] = [
    (b"\xFF\xFE\0\0", "UTF-32"),
    (b"\0\0\xFE\xFF", "UTF-32"),
    (b"\xFF\xFE", "UTF-16"),
    (b"\xFE\xFF", "UTF-16"),
];

/// Without a mark: each encoding's name, and the most that each byte of a unit is in plain text.
/// NUL is UTF-8 too, as between the names of `find -print0`, so every unit has to fit.
const UNITS: [(&str, &[u8]); 4] = [
    ("UTF-32LE", &[0xFF, 0xFF, 1, 0]),
    ("UTF-32BE", &[0, 1, 0xFF, 0xFF]),
    ("UTF-16LE", &[0xFF, 6]),
    ("UTF-16BE", &[6, 0xFF]),
];

pub fn guess(head: &[u8], has_ended: bool) -> Guess {
    let is_short = |whole: &[u8]| !has_ended && head.len() < whole.len() && whole.starts_with(head);
    if is_short(BYTE_ORDER_MARK) || MARKS.iter().any(|(mark, _)| is_short(mark)) {
        return Guess::Open;
    } else if let Some((_, name)) = MARKS.iter().find(|(mark, _)| head.starts_with(mark)) {
        return match (*name, head[0]) {
            ("UTF-16", 0xFF) => Guess::Marked(u16::from_le_bytes),
            ("UTF-16", _) => Guess::Marked(u16::from_be_bytes),
            _ => Guess::Wide(name),
        };
    }
    let head = &head[..head.len().min(ENOUGH)];
    let fits = |most: &[u8]| {
        let is_character =
            |unit: &[u8]| unit.len() < most.len() || unit.iter().any(|&byte| byte > 6);
        head.iter().zip(most.iter().cycle()).all(|(byte, most)| byte <= most)
            && head.chunks(most.len()).all(is_character)
    };
    let mut possible = UNITS.iter().filter(|(_, most)| fits(most));
    if !has_ended && head.len() < ENOUGH {
        return possible.next().map_or(Guess::Narrow, |_| Guess::Open);
    }
    let whole = possible.find(|(_, most)| head.len() >= 4 && head.len().is_multiple_of(most.len()));
    whole.map_or(Guess::Narrow, |(name, _)| Guess::Wide(name))
}

/// Gives the text of a reader of UTF-16 as UTF-8.
pub struct Utf16<R> {
    reader: R,
    unit: fn([u8; 2]) -> u16,
    /// The start of a character that the next read will complete.
    unfinished: Vec<u8>,
    decoded: VecDeque<u8>,
}

impl<R: Read> Utf16<R> {
    pub fn new(reader: R, unit: fn([u8; 2]) -> u16) -> Self {
        Self { reader, unit, unfinished: Vec::new(), decoded: VecDeque::new() }
    }
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let broken = || io::Error::other("it starts as UTF-16, but has half of a character");
        while self.decoded.is_empty() {
            match self.reader.read(out)? {
                0 if self.unfinished.is_empty() => return Ok(0),
                0 => return Err(broken()),
                length => self.unfinished.extend_from_slice(&out[..length]),
            }
            let mut units: Vec<u16> =
                self.unfinished.as_chunks().0.iter().copied().map(self.unit).collect();
            units.pop_if(|last| (0xD800..0xDC00).contains(last));
            self.unfinished.drain(..2 * units.len());
            self.decoded = String::from_utf16(&units).map_err(|_| broken())?.into_bytes().into();
        }
        self.decoded.read(out)
    }
}
