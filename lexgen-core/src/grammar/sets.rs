//! The sets of characters or bytes that patterns read, each stored once.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange};

use crate::syntax::Folding;
use lexgen_threads::Interner;

lexgen_tables::indexes! {
    /// One of a grammar's sets.
    SymbolsId(u32);
}

/// What one step of a pattern can read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbols {
    /// Inclusive, in order and apart.
    pub ranges: Vec<(u32, u32)>,
    /// Whether the ranges are of bytes, some of them not ASCII, rather than of code points.
    pub raw: bool,
    pub listed: Listed,
}

/// Which of some characters a set names in so many words, whether to have them or to leave them out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Listed {
    /// Alone, or in a range.
    pub carriage_return: bool,
    /// Alone.
    pub byte_order_mark: bool,
    /// U+10FFFF, alone or in a range.
    pub last_character: bool,
}

impl Listed {
    pub const NONE: Self =
        Self { carriage_return: false, byte_order_mark: false, last_character: false };

    pub(super) fn add(&mut self, first: char, last: char) {
        self.carriage_return |= (first..=last).contains(&'\r');
        self.byte_order_mark |= (first, last) == ('\u{FEFF}', '\u{FEFF}');
        self.last_character |= last == char::MAX;
    }
}

impl Symbols {
    pub fn from_class(class: &Class) -> Self {
        match class {
            Class::Unicode(class) => Self {
                ranges: class
                    .iter()
                    .map(|range| (range.start().into(), range.end().into()))
                    .collect(),
                raw: false,
                listed: Listed::NONE,
            },
            Class::Bytes(class) => Self {
                ranges: class
                    .iter()
                    .map(|range| (range.start().into(), range.end().into()))
                    .collect(),
                raw: !class.is_ascii(),
                listed: Listed::NONE,
            },
        }
    }

    pub fn contains(&self, point: u32) -> bool {
        let index = self.ranges.partition_point(|&(_, last)| last < point);
        self.ranges.get(index).is_some_and(|&(first, _)| first <= point)
    }

    /// Whether it is `.` or a negated class, which match a stream's bytes that are not UTF-8.
    pub fn has_invalid(&self) -> bool {
        self.contains(char::MAX.into()) != self.listed.last_character
    }

    /// The same set, with or without an ASCII character.
    pub(super) fn with(&self, point: u32, is_member: bool) -> Self {
        let range = |first: u32, last: u32| {
            Some(ClassUnicodeRange::new(char::from_u32(first)?, char::from_u32(last)?))
        };
        let mut class = ClassUnicode::new(self.ranges.iter().filter_map(|it| range(it.0, it.1)));
        let one = ClassUnicode::new(range(point, point));
        if is_member {
            class.union(&one)
        } else {
            class.difference(&one)
        }
        Self { listed: self.listed, ..Self::from_class(&Class::Unicode(class)) }
    }

    /// How many bytes a member has, if all have the same number.
    pub fn width(&self) -> Option<usize> {
        let (first, last) = (self.ranges.first()?.0, self.ranges.last()?.1);
        if self.raw { Some(1) } else { common_width(first, last) }
    }
}

/// How many bytes each character from `first` to `last` has. A stream may read one invalid byte as U+10FFFF.
pub fn common_width(first: u32, last: u32) -> Option<usize> {
    Some(utf8_width(first)).filter(|&it| it == utf8_width(last) && last < char::MAX.into())
}

pub fn utf8_width(point: u32) -> usize {
    char::from_u32(point).map_or(3, char::len_utf8)
}

/// Numbers each different set.
pub(super) struct Sets {
    pub(super) all: Vec<Symbols>,
    interner: Interner,
    /// Keywords are mostly ASCII, and folding a letter is slow.
    ascii: [[Option<SymbolsId>; 128]; 3],
}

impl Sets {
    pub(super) fn new() -> Self {
        Self { all: Vec::new(), interner: Interner::default(), ascii: [[None; 128]; 3] }
    }

    pub(super) fn add(&mut self, symbols: Symbols) -> SymbolsId {
        let Listed { carriage_return, byte_order_mark, last_character } = symbols.listed;
        let mut key = Vec::from(
            [symbols.raw, carriage_return, byte_order_mark, last_character].map(u32::from),
        );
        for &(first, last) in &symbols.ranges {
            key.extend_from_slice(&[first, last]);
        }
        let (index, is_new) = self.interner.intern(&key);
        if is_new {
            self.all.push(symbols);
        }
        SymbolsId::new(index)
    }

    pub(super) fn byte(&mut self, byte: u8) -> SymbolsId {
        let ranges = vec![(byte.into(), byte.into())];
        self.add(Symbols { ranges, raw: !byte.is_ascii(), listed: Listed::NONE })
    }

    pub(super) fn character(&mut self, character: char, case: Option<Folding>) -> SymbolsId {
        let cache = case.map_or(0, |folding| 1 + folding as usize);
        if let Some(&Some(known)) = self.ascii[cache].get(character as usize) {
            return known;
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        match case {
            Some(Folding::Unicode) => class.case_fold_simple(),
            Some(Folding::Ascii) => fold_ascii(&mut class),
            None => {}
        }
        let mut symbols = Symbols::from_class(&Class::Unicode(class));
        symbols.listed.add(character, character);
        let set = self.add(symbols);
        if let Some(place) = self.ascii[cache].get_mut(character as usize) {
            *place = Some(set);
        }
        set
    }
}

/// Adds the other case of each ASCII letter.
pub(super) fn fold_ascii(class: &mut ClassUnicode) {
    let range = ClassUnicodeRange::new;
    let mut letters = ClassUnicode::new([range('A', 'Z'), range('a', 'z')]);
    letters.intersect(class);
    let other = |letter: char| char::from(letter as u8 ^ 0x20);
    class.union(&ClassUnicode::new(
        letters.iter().map(|it| range(other(it.start()), other(it.end()))),
    ));
}

pub(super) fn first_character(bytes: &[u8]) -> Option<char> {
    std::str::from_utf8(bytes).ok()?.chars().next()
}
