//! Why no rule matched: all of it known from the state in which the scan stopped.

use core::fmt::{self, Write};

use crate::format::{Alphabet, Automaton, Class, Row};
use crate::input::first_character;
use crate::scan::{Exact, Window};

/// How far the best attempt at a token got, and what could have come next.
///
/// Its `Display` tells a stray character from a token that was begun and not finished.
// Only whole words: the optimizer then keeps an item in registers, where it would otherwise copy
// the bytes of this variant through memory for every token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mismatch {
    reach: usize,
    low_ascii: u64,
    high_ascii: u64,
    /// From bit 0: the first symbol, the one at `reach`, the closer, and the flag for non-ASCII.
    packed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Symbol {
    Character(char),
    Byte(u8),
    End,
}

/// The symbols that a state can read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Expected {
    ascii: [u64; 2],
    non_ascii: bool,
    /// The only ASCII character that would complete a token.
    closer: Option<u8>,
}

impl Symbol {
    const BITS: u32 = 24;
    const FIRST_BYTE: u32 = char::MAX as u32 + 1;
    const END: u32 = Self::FIRST_BYTE + 256;

    fn pack(symbol: Option<Self>) -> u64 {
        u64::from(match symbol {
            Some(Self::Character(character)) => character.into(),
            Some(Self::Byte(byte)) => Self::FIRST_BYTE + u32::from(byte),
            Some(Self::End) => Self::END,
            None => Self::END + 1,
        })
    }

    fn unpack(bits: u64) -> Option<Self> {
        match bits as u32 & ((1 << Self::BITS) - 1) {
            Self::END => Some(Self::End),
            byte @ Self::FIRST_BYTE..Self::END => Some(Self::Byte(byte as u8)),
            point => char::from_u32(point).map(Self::Character),
        }
    }
}

impl Mismatch {
    /// Describes the scan at `start` that has just failed, and gives its error's end.
    pub(crate) fn new(
        exact: &mut Exact,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        start: usize,
    ) -> (Self, usize) {
        let utf8 = automaton.alphabet.utf8;
        let mut reach = exact.run.position;
        if utf8 && reach < window.end() {
            reach = window.base
                + crate::input::last_character_start(&window.bytes[..=reach - window.base]);
        }
        let symbol = |position: usize| {
            let rest = &window.bytes[position - window.base..];
            match (rest.first(), first_character(rest)) {
                (None, _) => Symbol::End,
                (_, Some(character)) if utf8 || character.is_ascii() => {
                    Symbol::Character(character)
                }
                (Some(&byte), _) => Symbol::Byte(byte),
            }
        };
        let first = symbol(start);
        let width = if let Symbol::Character(character) = first { character.len_utf8() } else { 1 };
        let stopper = (reach > start).then(|| symbol(reach));
        let Expected { ascii: [low_ascii, high_ascii], non_ascii, closer } =
            Expected::of(exact, automaton);
        let rest = u64::from(closer.unwrap_or(u8::MAX)) | u64::from(non_ascii) << 8;
        let packed = Symbol::pack(Some(first))
            | (Symbol::pack(stopper) | rest << Symbol::BITS) << Symbol::BITS;
        (Self { reach, low_ascii, high_ascii, packed }, start + width)
    }

    fn readable(&self) -> Expected {
        let rest = self.packed >> (2 * Symbol::BITS);
        Expected {
            ascii: [self.low_ascii, self.high_ascii],
            non_ascii: rest >> 8 != 0,
            closer: Some(rest as u8).filter(u8::is_ascii),
        }
    }

    /// The offset at which the best attempt stopped. It is the error's start if no token can start
    /// there, and the input's end for a string that is never closed.
    pub fn reach(&self) -> usize {
        self.reach
    }

    /// The ASCII characters that could have stood at [`reach`](Self::reach), in order.
    pub fn expected(&self) -> impl Iterator<Item = char> + use<> {
        let expected = self.readable();
        (0..128).filter(move |&byte| expected.contains(byte)).map(char::from)
    }

    /// Whether something other than ASCII could have stood at [`reach`](Self::reach).
    pub fn expects_non_ascii(&self) -> bool {
        self.readable().non_ascii
    }
}

impl Expected {
    pub(crate) fn new(
        alphabet: &Alphabet<'_>,
        reads: impl Fn(Class) -> bool,
        completes: impl Fn(Class) -> bool,
    ) -> Self {
        let (mut expected, mut closers) = (Self::default(), 0);
        let mut verdicts = [None; 256];
        for byte in 0..128 {
            let class = alphabet.bytes[usize::from(byte)];
            let verdict = |class| (reads(class), completes(class));
            let (is_read, is_closer) =
                *verdicts[usize::from(class)].get_or_insert_with(|| verdict(Class(class.into())));
            if is_read {
                expected.ascii[usize::from(byte / 64)] |= 1 << (byte % 64);
                if is_closer {
                    closers += 1;
                    expected.closer = (closers == 1).then_some(byte);
                }
            }
        }
        let mut classes = (Class::FIRST.index()..alphabet.columns()).map(Class::new);
        expected.non_ascii = classes.any(|class| alphabet.has_non_ascii(class) && reads(class));
        expected
    }

    fn of(exact: &mut Exact, automaton: &Automaton<'_>) -> Self {
        #[cfg(feature = "alloc")]
        if let Some(simulation) = &exact.simulation {
            return simulation.expected(automaton);
        }
        let row = exact.run.row;
        let cached = &mut exact.expected[row.index() / automaton.alphabet.columns() % 4];
        if let Some((_, expected)) = cached.filter(|&(known, _)| known == row) {
            return expected;
        }
        let accepts = |row: Row, class| automaton.tdfa.step(row, class).1.is_some();
        let next = |class| automaton.tdfa.step(row, class).0;
        let expected = Self::new(
            &automaton.alphabet,
            |class| accepts(row, class) || next(class).is_some(),
            |class| accepts(row, class) || next(class).is_some_and(|row| accepts(row, Class::END)),
        );
        *cached = Some((row, expected));
        expected
    }

    fn contains(&self, byte: u8) -> bool {
        byte < 128 && self.ascii[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }

    fn ranges(&self) -> impl Iterator<Item = (u8, u8)> {
        let firsts =
            (0..128).filter(|&byte| self.contains(byte) && !self.contains(byte.wrapping_sub(1)));
        firsts.zip((0..128).filter(|&byte| self.contains(byte) && !self.contains(byte + 1)))
    }
}

impl fmt::Debug for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Mismatch").field(&format_args!("{self}")).finish()
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, expected) =
            (Symbol::unpack(self.packed).unwrap_or(Symbol::End), self.readable());
        let Some(stopper) = Symbol::unpack(self.packed >> Symbol::BITS) else {
            return write!(formatter, "unexpected {first}");
        };
        write!(formatter, "the token that starts with {first} is unfinished: ")?;
        let ascii = |byte: u8| Symbol::Character(byte.into());
        let count = expected.ranges().count();
        match expected.closer {
            Some(closer) if count > 4 || self.expected().count() > 64 => {
                write!(formatter, "expected a closing {}, ", ascii(closer))?;
            }
            _ if (1..=6).contains(&count) && self.expected().count() <= 64 => {
                for (index, (first, last)) in expected.ranges().enumerate() {
                    let joint = if index + 1 == count { " or " } else { ", " };
                    formatter.write_str(if index == 0 { "expected " } else { joint })?;
                    ascii(first).fmt(formatter)?;
                    if last > first {
                        write!(formatter, " to {}", ascii(last))?;
                    }
                }
                formatter.write_str(if expected.non_ascii {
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
