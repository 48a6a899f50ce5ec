//! Why no rule matched: all of it known from the state in which the scan stopped.

use core::fmt::{self, Write};

use crate::format::{Alphabet, Automaton, Class, Row};
use crate::input::first_character;
use crate::scan::{Exact, Window};

/// How far the best attempt at a token got, and what could have come next.
///
/// Its `Display` tells a stray character from a token that was begun and not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    reach: usize,
    first: Symbol,
    /// What stands at `reach`, if an attempt got past `first`.
    stopper: Option<Symbol>,
    expected: Expected,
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
    ascii: [u8; 16],
    non_ascii: bool,
    /// The only ASCII character that would complete a token.
    closer: Option<u8>,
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
        (Self { reach, first, stopper, expected: Expected::of(exact, automaton) }, start + width)
    }

    /// The offset at which the best attempt stopped. It is the error's start if no token can start
    /// there, and the input's end for a string that is never closed.
    pub fn reach(&self) -> usize {
        self.reach
    }

    /// The ASCII characters that could have stood at [`reach`](Self::reach), in order.
    pub fn expected(&self) -> impl Iterator<Item = char> + use<> {
        let expected = self.expected;
        (0..128).filter(move |&byte| expected.contains(byte)).map(char::from)
    }

    /// Whether something other than ASCII could have stood at [`reach`](Self::reach).
    pub fn expects_non_ascii(&self) -> bool {
        self.expected.non_ascii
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
                expected.ascii[usize::from(byte / 8)] |= 1 << (byte % 8);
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
        self.ascii[usize::from(byte / 8) % 16] >> (byte % 8) & 1 != 0 && byte < 128
    }

    fn ranges(&self) -> impl Iterator<Item = (u8, u8)> {
        let firsts =
            (0..128).filter(|&byte| self.contains(byte) && !self.contains(byte.wrapping_sub(1)));
        firsts.zip((0..128).filter(|&byte| self.contains(byte) && !self.contains(byte + 1)))
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(stopper) = self.stopper else {
            return write!(formatter, "unexpected {}", self.first);
        };
        write!(formatter, "the token that starts with {} is unfinished: ", self.first)?;
        let ascii = |byte: u8| Symbol::Character(byte.into());
        let count = self.expected.ranges().count();
        match self.expected.closer {
            Some(closer) if count > 4 || self.expected().count() > 64 => {
                write!(formatter, "expected a closing {}, ", ascii(closer))?;
            }
            _ if (1..=6).contains(&count) && self.expected().count() <= 64 => {
                for (index, (first, last)) in self.expected.ranges().enumerate() {
                    let joint = if index + 1 == count { " or " } else { ", " };
                    formatter.write_str(if index == 0 { "expected " } else { joint })?;
                    ascii(first).fmt(formatter)?;
                    if last > first {
                        write!(formatter, " to {}", ascii(last))?;
                    }
                }
                formatter.write_str(", ")?;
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
