//! Why no rule matched: all of it known from the state in which the scan stopped.

use core::fmt::{self, Write};

use crate::format::Expected;
use crate::input::is_continuation;

/// How far the best attempt at a token got, and what could have come next.
///
/// Its `Display` tells a stray character from a token that was begun and not finished.
///
/// ```
/// lexgen_tdfa::lexer! { Binary -> (); r"0b[01]+" => () }
///
/// let error = Binary::new("0b2").find_map(Result::err).unwrap();
/// let lexgen_tdfa::ErrorKind::NoMatch(mismatch) = error.kind() else { unreachable!() };
/// assert_eq!(mismatch.reach(), 2);
/// assert!(mismatch.expected().eq(['0', '1']) && !mismatch.expects_non_ascii());
/// ```
// It is `Copy` and borrows nothing, so it holds its facts itself. `first` has values to spare,
// which tell the kinds of error, and an error from a token, at no cost in size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mismatch {
    pub(super) reach: usize,
    ascii: [u64; 2],
    /// The error's symbol, which stands for a byte if `rest` has [`Self::FIRST_IS_BYTE`].
    first: char,
    /// From bit 0: the [`Symbol`] at `reach`, the closer, and two flags.
    rest: u32,
}

/// What a message names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Symbol {
    Character(char),
    Byte(u8),
    /// A byte that is not UTF-8, and whether the input is `[u8]`.
    Invalid(u8, bool),
    End,
}

impl Symbol {
    const BITS: u32 = 22;
    const FIRST_BYTE: u32 = char::MAX as u32 + 1;
    const END: u32 = Self::FIRST_BYTE + 256;
    /// For the symbol at `reach`, where that is the first.
    const SAME: u32 = Self::END + 1;
    /// From here on: the invalid bytes of a `str`, and then those of a `[u8]`.
    const FIRST_INVALID: u32 = Self::END + 256;

    /// The bits for what `bytes` start with. Under `utf8` they are known to start with a character.
    #[inline(never)]
    fn pack(bytes: &[u8], utf8: bool) -> u32 {
        match *bytes {
            [] => Self::END,
            [byte @ ..0x80, ..] => byte.into(),
            [byte, ..] if !utf8 => Self::FIRST_BYTE + u32::from(byte),
            [byte, ref rest @ ..] => {
                let width = byte.leading_ones();
                let mut point = u32::from(byte) & 0x7F >> width;
                for &next in rest.iter().take_while(|&&next| is_continuation(next)) {
                    point = point << 6 | u32::from(next & 0x3F);
                }
                point
            }
        }
    }

    fn unpack(bits: u32) -> Option<Self> {
        match bits & ((1 << Self::BITS) - 1) {
            Self::END => Some(Self::End),
            byte @ Self::FIRST_BYTE..Self::END => Some(Self::Byte(byte as u8)),
            bits @ Self::FIRST_INVALID.. => {
                Some(Self::Invalid(bits as u8, bits >= Self::FIRST_INVALID + 256))
            }
            point => char::from_u32(point).map(Self::Character),
        }
    }
}

impl Mismatch {
    const NON_ASCII: u32 = 1 << 30;
    const FIRST_IS_BYTE: u32 = 1 << 31;

    /// For a scan that failed between two ASCII characters, or at the first if there is no `stopper`.
    #[inline(always)]
    pub(crate) fn in_ascii(
        first: u8,
        stopper: Option<u8>,
        reach: usize,
        expected: Expected,
    ) -> Self {
        let stopper = if let Some(stopper) = stopper { stopper as u32 } else { Symbol::SAME };
        Self::pack(first as char, stopper, reach, expected)
    }

    #[inline(always)]
    fn pack(first: char, rest: u32, reach: usize, expected: Expected) -> Self {
        let non_ascii = if expected.non_ascii { Self::NON_ASCII } else { 0 };
        let rest = rest | (expected.closer as u32) << Symbol::BITS | non_ascii;
        Self { reach, ascii: expected.ascii, first, rest }
    }

    /// For a scan of `bytes`, which start at the offset `start`, that failed after `length` of them.
    #[inline(always)]
    pub(crate) fn new(
        bytes: &[u8],
        utf8: bool,
        start: usize,
        mut length: usize,
        expected: Expected,
    ) -> Self {
        while utf8 && length > 0 && bytes.get(length).is_some_and(|&byte| is_continuation(byte)) {
            length -= 1;
        }
        let rest = bytes.get(length..).unwrap_or_default();
        let stopper = if length > 0 { Symbol::pack(rest, utf8) } else { Symbol::SAME };
        let bits = Symbol::pack(bytes, utf8);
        let (first, flag) = match char::from_u32(bits) {
            Some(first) => (first, 0),
            None => (char::from(bits as u8), Self::FIRST_IS_BYTE),
        };
        Self::pack(first, stopper | flag, start + length, expected)
    }

    /// The same, for an attempt that has stopped because the `byte` at `offset` is not UTF-8.
    pub(crate) fn at_invalid(self, offset: usize, byte: u8, is_bytes: bool) -> Self {
        let stopper = Symbol::FIRST_INVALID + 256 * u32::from(is_bytes) + u32::from(byte);
        Self { reach: offset, rest: self.rest >> Symbol::BITS << Symbol::BITS | stopper, ..self }
    }

    fn first(&self) -> Symbol {
        match self.rest & Self::FIRST_IS_BYTE {
            0 => Symbol::Character(self.first),
            _ => Symbol::Byte(self.first as u8),
        }
    }

    /// The offset at which the best attempt stopped. It is the error's start if no token can start
    /// there, and the input's end for a string that is never closed.
    pub fn reach(&self) -> usize {
        self.reach
    }

    /// The ASCII characters that could have stood at [`reach`](Self::reach), in order.
    pub fn expected(&self) -> impl Iterator<Item = char> + use<> {
        let this = *self;
        (0..128).filter(move |&byte| this.expects(byte)).map(char::from)
    }

    /// Whether something other than ASCII could have stood at [`reach`](Self::reach).
    pub fn expects_non_ascii(&self) -> bool {
        self.rest & Self::NON_ASCII != 0
    }

    fn expects(&self, byte: u8) -> bool {
        byte < 128 && self.ascii[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }

    fn ranges(&self) -> impl Iterator<Item = (u8, u8)> {
        let firsts =
            (0..128).filter(|&byte| self.expects(byte) && !self.expects(byte.wrapping_sub(1)));
        firsts.zip((0..128).filter(|&byte| self.expects(byte) && !self.expects(byte + 1)))
    }
}

impl fmt::Debug for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Mismatch").field(&format_args!("{self}")).finish()
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = self.first();
        let Some(stopper) = Symbol::unpack(self.rest) else {
            return write!(formatter, "unexpected {first}");
        };
        if let Symbol::Invalid(_, is_bytes) = stopper {
            write!(formatter, "no rule reads on at byte {}, where {stopper}", self.reach)?;
            let advice = r#"; `r"…"` only matches UTF-8, and `br"…"` matches any bytes"#;
            return formatter.write_str(if is_bytes { advice } else { "" });
        }
        write!(formatter, "the token that starts with {first} is unfinished: ")?;
        let ascii = |byte: u8| Symbol::Character(byte.into());
        let count = self.ranges().count();
        match Some((self.rest >> Symbol::BITS) as u8).filter(u8::is_ascii) {
            Some(closer) if count > 4 || self.expected().count() > 64 => {
                write!(formatter, "expected a closing {}, ", ascii(closer))?;
            }
            _ if (1..=6).contains(&count) && self.expected().count() <= 64 => {
                for (index, (first, last)) in self.ranges().enumerate() {
                    let joint = if index + 1 == count { " or " } else { ", " };
                    formatter.write_str(if index == 0 { "expected " } else { joint })?;
                    ascii(first).fmt(formatter)?;
                    if last > first {
                        write!(formatter, " to {}", ascii(last))?;
                    }
                }
                formatter.write_str(if self.expects_non_ascii() {
                    " or certain other characters, "
                } else {
                    ", "
                })?;
            }
            _ => {}
        }
        write!(formatter, "found {stopper} at byte {}", self.reach)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::End => formatter.write_str("the end of the input"),
            Self::Byte(byte) => write!(formatter, "byte 0x{byte:02X}"),
            Self::Invalid(byte, _) => write!(formatter, "0x{byte:02X} is not valid UTF-8"),
            Self::Character(character) => match invisible_name(character) {
                Some(name) => write!(formatter, "{name} (U+{:04X})", u32::from(character)),
                None => {
                    write!(formatter, "`{character}`")?;
                    if !character.is_ascii() {
                        write!(formatter, " (U+{:04X}", u32::from(character))?;
                        formatter.write_char(')')?;
                    }
                    Ok(())
                }
            },
        }
    }
}

/// A name for a character that would not show, or would disturb the terminal.
fn invisible_name(character: char) -> Option<&'static str> {
    Some(match character {
        '\0' => "null character",
        '\t' => "tab",
        '\n' => "line feed",
        '\r' => "carriage return",
        '\x0C' => "form feed",
        '\x1B' => "escape character",
        ' ' => "space",
        '\u{A0}' => "no-break space",
        '\u{AD}' => "soft hyphen",
        '\u{200B}' => "zero-width space",
        '\u{200C}' => "zero-width non-joiner",
        '\u{200D}' => "zero-width joiner",
        '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            "text direction control"
        }
        '\u{2028}' => "line separator",
        '\u{2029}' => "paragraph separator",
        '\u{202F}' => "narrow no-break space",
        '\u{2060}' => "word joiner",
        '\u{3000}' => "ideographic space",
        '\u{FE00}'..='\u{FE0F}' => "variation selector",
        '\u{FEFF}' => "byte order mark",
        '\u{115F}' | '\u{1160}' | '\u{3164}' | '\u{FFA0}' => "Hangul filler",
        _ if character.is_control() => "control character",
        _ if character.is_whitespace() => "white space",
        _ if !character.is_ascii() && character.escape_debug().len() > 1 => {
            "combining or invisible character"
        }
        _ => return None,
    })
}
