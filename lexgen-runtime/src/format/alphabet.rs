//! From input to classes.
//!
//! A `str` lexer's automaton steps once for each character, so a Unicode class costs a column and
//! no states. The scanners still read bytes: a first byte gives the character's class, directly or
//! through a trie, and the other bytes are [`Class::STAY`]. Otherwise each byte is a symbol.

use super::{Header, Section, Words};
use crate::input::{first_character, is_continuation, last_character_start};

crate::indexes! {
    /// Symbols that no rule tells apart: a column of the transition tables.
    Class(u16);
}

impl Class {
    /// The end of the input.
    pub const END: Self = Self(0);
    /// A byte inside a character. It leaves every state as it is.
    pub const STAY: Self = Self(1);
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
    /// The class of each byte.
    pub bytes: &'t [u8; 256],
    /// Whether any byte is [`Class::DECODE`].
    pub(crate) decodes: bool,
    /// For each class: the [`Neighbor`] it is from behind in bits 0 to 2, from ahead in bits 3
    /// to 5, and in bit 6 whether it holds anything but ASCII.
    traits: &'t [u8],
    /// A trie over code points: the page for each 4,096, then the leaf for each 64, then the
    /// class. Where symbols are bytes, it holds 1 for word characters, if it is there at all.
    planes: &'t [[u8; 2]],
    pages: &'t [[u8; 2]],
    leaves: &'t [u8],
    /// Where symbols are bytes: two classes for each, the second for when it is the first or last
    /// byte of a word character.
    escapes: Words<'t>,
}

impl<'t> Alphabet<'t> {
    pub(super) const fn new(tables: &'t [u8], header: Words<'_>) -> Self {
        Self {
            utf8: header.get(Header::Utf8 as usize) != 0,
            decodes: header.get(Header::Decodes as usize) != 0,
            bytes: Section::ByteClasses.bytes(tables).first_chunk().expect("a class for each byte"),
            traits: Section::ClassTraits.bytes(tables),
            planes: Section::Planes.bytes(tables).as_chunks().0,
            pages: Section::Pages.bytes(tables).as_chunks().0,
            leaves: Section::Leaves.bytes(tables),
            escapes: Section::Escapes.words(tables),
        }
    }

    /// Packs what [`Section::ClassTraits`] holds for one class.
    pub const fn pack_traits(behind: Neighbor, ahead: Neighbor, non_ascii: bool) -> u8 {
        behind as u8 | (ahead as u8) << 3 | (non_ascii as u8) << 6
    }

    /// How many classes there are, the reserved ones included.
    #[inline]
    pub fn columns(&self) -> usize {
        self.traits.len()
    }

    /// Whether a symbol is a whole character rather than a byte.
    #[inline]
    pub fn reads_characters(&self) -> bool {
        self.escapes.0.is_empty()
    }

    /// Whether a byte's class can depend on the bytes after it.
    #[cfg(feature = "alloc")]
    pub(crate) fn needs_whole_characters(&self) -> bool {
        !self.planes.is_empty()
    }

    /// The class of the symbol at `index`.
    #[inline(always)]
    pub fn class_at(&self, bytes: &[u8], index: usize) -> Class {
        match Class(self.bytes[usize::from(bytes[index])].into()) {
            Class::DECODE => self.decode(bytes, index),
            class => class,
        }
    }

    /// The class of the symbol at `index`, whose first byte is [`Class::DECODE`].
    #[inline(always)]
    pub fn decode(&self, bytes: &[u8], index: usize) -> Class {
        if !self.reads_characters() {
            return self.escape(bytes, index);
        }
        let first = u32::from(bytes[index]);
        let more = |point: u32, offset: usize| point << 6 | u32::from(bytes[index + offset] & 0x3F);
        let point = match first {
            ..0xE0 => more(first & 0x1F, 1),
            0xE0..0xF0 => more(more(first & 0x0F, 1), 2),
            _ => more(more(more(first & 0x07, 1), 2), 3),
        };
        Class(self.look_up(point).into())
    }

    /// The class of a whole character. Only for an alphabet that reads characters.
    pub fn class_of(&self, character: char) -> Class {
        self.class_at(character.encode_utf8(&mut [0; 4]).as_bytes(), 0)
    }

    #[inline(always)]
    fn look_up(&self, point: u32) -> u8 {
        let point = point as usize;
        let page = usize::from(u16::from_le_bytes(self.planes[point >> 12]));
        let leaf = usize::from(u16::from_le_bytes(self.pages[page << 6 | (point >> 6) & 63]));
        self.leaves[leaf << 6 | point & 63]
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
        self.escapes.record::<2>(byte.into()).map(|class| Class(class as u16))
    }

    /// What an assertion at `index` sees behind it.
    pub fn behind(&self, bytes: &[u8], index: usize) -> Neighbor {
        if index == 0 {
            return Neighbor::Edge;
        }
        let previous =
            if self.reads_characters() { last_character_start(&bytes[..index]) } else { index - 1 };
        self.seen_from_after(self.class_at(bytes, previous))
    }

    /// What an assertion right after a symbol of `class` sees.
    pub fn seen_from_after(&self, class: Class) -> Neighbor {
        Neighbor::ALL[usize::from(self.traits[class.index()] & 7)]
    }

    /// What an assertion right before a symbol of `class` sees.
    pub fn seen_from_before(&self, class: Class) -> Neighbor {
        Neighbor::ALL[usize::from(self.traits[class.index()] >> 3 & 7)]
    }

    pub(crate) fn has_non_ascii(&self, class: Class) -> bool {
        self.traits[class.index()] >> 6 != 0
    }
}
