//! From input to classes.
//!
//! A `str` lexer's automaton steps once for each character, so a Unicode class costs a column and
//! no states. An ASCII character gets its class from one table, and any other from a trie.
//! In a `[u8]` lexer each byte is a symbol.

use crate::utf8::{first_character, is_continuation, last_character_start};

/// As UTF-8 writes it.
pub const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

crate::indexes! {
    /// Symbols that no rule tells apart: a column of the transition tables.
    Class(u16);
}

impl Class {
    /// The end of the input.
    pub const END: Self = Self(0);
    /// No symbol has this class. Its column holds the table of `members` that has the state's run,
    /// and in its lower byte the run's bit.
    pub const RUN: Self = Self(1);
    /// A byte that does not give the class alone: see [`Alphabet::decode`].
    pub const DECODE: Self = Self(2);
    /// The first class of real symbols.
    pub const FIRST: Self = Self(3);
}

/// All that an assertion can know about the symbol on one side of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Neighbor {
    /// The start or the end of the input.
    #[default]
    Edge,
    /// `\n`
    LineFeed,
    /// `\r`
    Return,
    /// `[0-9A-Za-z_]`
    AsciiWord,
    /// The rest of Unicode's `\w`.
    UnicodeWord,
    /// Anything else.
    Other,
}

impl Neighbor {
    /// Every neighbor, in the order of their numbers.
    pub const ALL: [Self; 6] =
        [Self::Edge, Self::LineFeed, Self::Return, Self::AsciiWord, Self::UnicodeWord, Self::Other];

    /// This pair's bit in an assertion's truth table.
    pub const fn pair(behind: Self, ahead: Self) -> u64 {
        1 << (behind as usize * Self::ALL.len() + ahead as usize)
    }
}

/// The tables that classify input.
#[derive(Clone, Copy, Debug)]
pub struct Alphabet<'t> {
    /// Whether the input is `str`.
    pub utf8: bool,
    /// Whether a symbol is a whole character rather than a byte.
    pub reads_characters: bool,
    /// Whether only LF ends a line.
    pub is_verbatim: bool,
    /// Whether the input starts after its byte order mark, if it has one.
    pub ignores_bom: bool,
    /// Whether the first item's span has that mark all the same, since the lexer skips nothing.
    pub spans_bom: bool,
    /// What a stream of `str` lets the careful scanner read for a byte that is not UTF-8: an ASCII character that
    /// only `.` and negated classes have, or else 0xFF, which has the class of U+10FFFF.
    pub stand_in: u8,
    /// Whether the input is `[u8]`, and a class of characters stops at bytes that are not UTF-8.
    pub expects_utf8: bool,
    /// What assertions see before the input: its edge, or the line feed before a later line of a text.
    pub before_start: Neighbor,
    /// The class of each byte.
    pub bytes: &'t [u8; 256],
    /// For each class: the [`Neighbor`] it is from behind in bits 0 to 2, from ahead in bits 3
    /// to 5, and in bit 6 whether it holds anything but ASCII.
    pub traits: &'t [u8],
    /// The class of all characters that are not ASCII, or [`Class::DECODE`] if the trie has several.
    pub beyond_ascii: u16,
    /// A trie over code points: the page for each 4,096, then the leaf for each 64, then the
    /// class. Past the last plane, all is as in that one. Where symbols are bytes, the trie holds 1
    /// for word characters, if it is there at all.
    pub planes: &'t [u16],
    /// The trie's second level. The first page is that of the first plane.
    pub pages: &'t [u16],
    /// The trie's third level.
    pub leaves: &'t [u8],
    /// Where symbols are bytes: two classes for each, the second for when it is the first or last
    /// byte of a word character. Empty if `bytes` says it all.
    pub escapes: &'t [[u16; 2]],
}

impl Alphabet<'_> {
    pub(crate) const STUB: Alphabet<'static> = Alphabet {
        utf8: false,
        reads_characters: false,
        is_verbatim: false,
        ignores_bom: false,
        spans_bom: false,
        stand_in: 0,
        expects_utf8: false,
        before_start: Neighbor::Edge,
        bytes: &[0; 256],
        traits: &[],
        beyond_ascii: Class::DECODE.0,
        planes: &[],
        pages: &[],
        leaves: &[],
        escapes: &[],
    };

    /// Packs what `traits` holds for one class.
    pub const fn pack_traits(behind: Neighbor, ahead: Neighbor, non_ascii: bool) -> u8 {
        behind as u8 | (ahead as u8) << 3 | (non_ascii as u8) << 6
    }

    /// How many classes there are, the reserved ones included.
    #[inline]
    pub fn columns(&self) -> usize {
        self.traits.len()
    }

    /// All that can come next.
    #[inline]
    pub fn classes_and_end(&self) -> impl Iterator<Item = Class> + use<> {
        core::iter::once(Class::END).chain((Class::FIRST.index()..self.columns()).map(Class::new))
    }

    /// Whether a byte's class can depend on the bytes after it.
    pub fn needs_whole_characters(&self) -> bool {
        self.reads_characters || !self.planes.is_empty()
    }

    /// The class of the symbol at `index`, and how many bytes it has.
    #[inline(always)]
    pub fn symbol(&self, bytes: &[u8], index: usize) -> (Class, usize) {
        match Class(self.bytes[bytes[index] as usize] as u16) {
            Class::DECODE => self.decode(bytes, index),
            class => (class, 1),
        }
    }

    /// As [`symbol`](Self::symbol), for a first byte that is [`Class::DECODE`].
    #[inline(always)]
    pub fn decode(&self, bytes: &[u8], index: usize) -> (Class, usize) {
        if !self.reads_characters {
            return (self.escape(bytes, index), 1);
        }
        if self.beyond_ascii != Class::DECODE.0 {
            return (Class(self.beyond_ascii), bytes[index].leading_ones() as usize);
        }
        let first = bytes[index] as u32;
        let second = bytes[index + 1] as u32 & 0x3F;
        if first < 0xE0 {
            let leaf = self.pages[first as usize & 0x1F] as usize;
            return (Class(self.leaves[leaf << 6 | second as usize] as u16), 2);
        }
        let point = (first & 0x0F) << 12 | second << 6 | bytes[index + 2] as u32 & 0x3F;
        match first {
            ..0xF0 => (Class(self.look_up(point) as u16), 3),
            _ => (Class(self.look_up(point << 6 | bytes[index + 3] as u32 & 0x3F) as u16), 4),
        }
    }

    /// The class of a whole character. Only for an alphabet that reads characters.
    pub fn class_of(&self, character: char) -> Class {
        self.symbol(character.encode_utf8(&mut [0; 4]).as_bytes(), 0).0
    }

    #[inline(always)]
    fn look_up(&self, point: u32) -> u8 {
        let page = self.planes[((point >> 12) as usize).min(self.planes.len() - 1)] as usize;
        let leaf = self.pages[page << 6 | (point >> 6) as usize & 63] as usize;
        self.leaves[leaf << 6 | point as usize & 63]
    }

    #[inline(never)]
    fn escape(&self, bytes: &[u8], index: usize) -> Class {
        let byte = bytes[index];
        let character = if is_continuation(byte) {
            let last = &bytes[last_character_start(&bytes[..=index])..=index];
            first_character(last).filter(|character| character.len_utf8() == last.len())
        } else {
            first_character(&bytes[index..])
        };
        let in_word = !self.planes.is_empty()
            && character.is_some_and(|character| self.look_up(character.into()) != 0);
        self.classes_of_byte(byte)[usize::from(in_word)]
    }

    /// The classes that `byte` can have. Only for an alphabet that reads bytes.
    pub fn classes_of_byte(&self, byte: u8) -> [Class; 2] {
        let plain = [self.bytes[usize::from(byte)].into(); 2];
        self.escapes.get(usize::from(byte)).unwrap_or(&plain).map(Class)
    }

    /// Whether `index` is where the input starts. A stream keeps four bytes of what it has passed, so
    /// a later byte order mark is not taken for the first.
    #[inline(always)]
    pub fn is_start(&self, bytes: &[u8], index: usize) -> bool {
        if !self.ignores_bom {
            return index == 0;
        } else if index > BYTE_ORDER_MARK.len() {
            return false;
        }
        crate::seldom();
        index == 0 || index == BYTE_ORDER_MARK.len() && bytes.starts_with(BYTE_ORDER_MARK)
    }

    /// The position `count` symbols before `index`. It stops sooner at the start of the input, and at a first byte
    /// that `is_enough`.
    #[inline]
    pub fn step_back(
        &self,
        bytes: &[u8],
        mut index: usize,
        count: usize,
        is_enough: impl Fn(u8) -> bool,
    ) -> usize {
        for _ in 0..count {
            if self.is_start(bytes, index) {
                break;
            }
            index = if self.reads_characters {
                last_character_start(&bytes[..index])
            } else {
                index - 1
            };
            if is_enough(bytes[index]) {
                break;
            }
        }
        index
    }

    /// How many bytes the symbol at `index` has.
    #[inline(always)]
    pub fn symbol_width(&self, bytes: &[u8], index: usize) -> usize {
        if self.reads_characters && bytes[index] >= 0x80 {
            crate::seldom();
            return bytes[index].leading_ones() as usize;
        }
        1
    }

    /// How many bytes an error at `index` spans.
    #[inline(always)]
    pub fn error_width(&self, bytes: &[u8], index: usize) -> usize {
        let is_long = self.utf8 && bytes[index] >= 0x80 && bytes[index] != self.stand_in;
        if is_long { bytes[index].leading_ones() as usize } else { 1 }
    }

    /// What an assertion at `index` sees behind it.
    #[inline(always)]
    pub fn behind(&self, bytes: &[u8], index: usize) -> Neighbor {
        if self.is_start(bytes, index) {
            return self.before_start;
        }
        self.seen_from_after(match Class(self.bytes[bytes[index - 1] as usize] as u16) {
            Class::DECODE => self.decode_behind(bytes, index),
            class => class,
        })
    }

    #[inline(never)]
    fn decode_behind(&self, bytes: &[u8], index: usize) -> Class {
        let previous =
            if self.reads_characters { last_character_start(&bytes[..index]) } else { index - 1 };
        self.decode(bytes, previous).0
    }

    /// What an assertion right after a symbol of `class` sees.
    #[inline(always)]
    pub fn seen_from_after(&self, class: Class) -> Neighbor {
        Neighbor::ALL[usize::from(self.traits[class.index()] & 7)]
    }

    /// What an assertion right before a symbol of `class` sees.
    pub fn seen_from_before(&self, class: Class) -> Neighbor {
        Neighbor::ALL[usize::from(self.traits[class.index()] >> 3 & 7)]
    }

    /// Whether `class` holds anything but ASCII.
    pub fn has_non_ascii(&self, class: Class) -> bool {
        self.traits[class.index()] >> 6 != 0
    }
}
