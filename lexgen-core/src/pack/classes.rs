//! The tables that turn input into classes.

use lexgen_tables::{self as format, Class};
use lexgen_threads::Interner;

use crate::alphabet::{Alphabet, IN_WORD, word_characters};
use crate::grammar::{Grammar, Symbols};

/// The owner of what a [`format::Alphabet`] borrows, whose fields describe these.
#[derive(Clone, Debug, Default)]
pub struct Classes {
    pub utf8: bool,
    pub reads_characters: bool,
    pub is_verbatim: bool,
    pub ignores_bom: bool,
    pub spans_bom: bool,
    pub stand_in: u8,
    pub expects_utf8: bool,
    pub beyond_ascii: u16,
    pub bytes: Vec<u8>,
    pub traits: Vec<u8>,
    pub planes: Vec<u16>,
    pub pages: Vec<u16>,
    pub leaves: Vec<u8>,
    pub escapes: Vec<[u16; 2]>,
}

impl Classes {
    pub(super) fn new(grammar: &Grammar, alphabet: &Alphabet) -> Self {
        let traits = alphabet.classes.iter().enumerate().map(|(index, class)| {
            let non_ascii = alphabet.has_non_ascii(Class::new(index));
            format::Alphabet::pack_traits(class.behind, class.ahead, non_ascii)
        });
        let mut classes = Self {
            utf8: grammar.utf8,
            reads_characters: alphabet.characters,
            is_verbatim: grammar.is_verbatim,
            ignores_bom: grammar.ignores_bom,
            spans_bom: grammar.spans_bom,
            expects_utf8: !grammar.utf8
                && grammar.priorities.is_none()
                && grammar.sets.iter().any(is_class_beyond_ascii),
            beyond_ascii: Class::DECODE.0,
            bytes: (0..=0xFF).map(|byte| class_of_byte(alphabet, byte).0 as u8).collect(),
            traits: traits.collect(),
            ..Self::default()
        };
        if alphabet.characters {
            match only_class(&alphabet.runs, 0x80, alphabet.last()) {
                Some(class) => classes.beyond_ascii = class.0,
                None => classes.write_trie(&alphabet.runs),
            }
        } else if classes.bytes.contains(&(Class::DECODE.0 as u8)) {
            classes.escapes =
                (0..=0xFF).map(|byte| both_classes(alphabet, byte).map(|it| it.0)).collect();
        }
        if alphabet.marks_words {
            let runs = word_characters()
                .into_iter()
                .flat_map(|(first, last)| [(first, Class(1)), (last + 1, Class(0))]);
            classes.write_trie(&[(0, Class(0))].into_iter().chain(runs).collect::<Vec<_>>());
        }
        classes
    }

    /// Chooses the byte that the fewest sets tell from one that is not UTF-8. For nearly every lexer none does.
    /// The rows must have been written, since only the careful scanner ever reads it.
    pub(super) fn add_stand_in(&mut self, grammar: &Grammar, alphabet: &Alphabet) {
        let is_other = |byte: &u8| !byte.is_ascii_alphanumeric() && !b"_\r\n".contains(byte);
        let last = alphabet.characters.then_some(char::MAX.into());
        let mut best = (usize::MAX, 0);
        for point in (0..0x80).rev().filter(is_other).map(u32::from).chain(last) {
            let differs = |set: &&Symbols| set.contains(point) != set.has_invalid();
            best = best.min((grammar.sets.iter().filter(differs).count(), point));
            if best.0 == 0 {
                break;
            }
        }
        self.stand_in = best.1.min(0xFF) as u8;
        self.bytes[usize::from(self.stand_in)] = match self.stand_in {
            0xFF => alphabet.class_of(best.1).0 as u8,
            ascii => self.bytes[usize::from(ascii)],
        };
    }

    /// The classes that `byte` can have, if it is a symbol.
    pub(super) fn of_byte(&self, byte: u8) -> [Class; 2] {
        let plain = [self.bytes[usize::from(byte)].into(); 2];
        self.escapes.get(usize::from(byte)).unwrap_or(&plain).map(Class)
    }

    /// Equal leaves are stored once, and so are equal pages.
    fn write_trie(&mut self, runs: &[(u32, Class)]) {
        let (mut leaves, mut pages) = (Interner::default(), Interner::default());
        let mut run = 0;
        let mut leaf = |first: u32| {
            while runs.get(run + 1).is_some_and(|&(start, _)| start <= first) {
                run += 1;
            }
            // Most leaves have one class, so this does not go by code points.
            let mut classes = [runs[run].1.0.into(); 64];
            while let Some(&(start, class)) = runs.get(run + 1).filter(|it| it.0 < first + 64) {
                classes[(start - first) as usize..].fill(class.0.into());
                run += 1;
            }
            leaves.intern(&classes).0 as u32
        };
        // The plane after the last change stands for all that follow.
        let last = (runs[runs.len() - 1].0 + 4096).min(char::MAX.into());
        for first in (0..=last).step_by(4096) {
            let page: [u32; 64] = match only_class(runs, first, first + 4095) {
                Some(_) => [leaf(first); 64],
                None => std::array::from_fn(|index| leaf(first + 64 * index as u32)),
            };
            self.planes.push(pages.intern(&page).0 as u16);
        }
        self.pages = pages.into_words().into_iter().map(|leaf| leaf as u16).collect();
        self.leaves = leaves.into_words().into_iter().map(|class| class as u8).collect();
    }
}

fn is_class_beyond_ascii(set: &Symbols) -> bool {
    !set.raw && set.ranges.iter().any(|&(first, last)| last >= 0x80 && first < last)
}

fn both_classes(alphabet: &Alphabet, byte: u32) -> [Class; 2] {
    let in_word = if alphabet.marks_words && byte >= 0x80 { byte + IN_WORD } else { byte };
    [alphabet.class_of(byte), alphabet.class_of(in_word)]
}

fn class_of_byte(alphabet: &Alphabet, byte: u32) -> Class {
    if !alphabet.characters {
        let [plain, in_word] = both_classes(alphabet, byte);
        return if plain == in_word && plain.0 <= 0xFF { plain } else { Class::DECODE };
    }
    if byte < 0x80 { alphabet.class_of(byte) } else { Class::DECODE }
}

fn only_class(runs: &[(u32, Class)], first: u32, last: u32) -> Option<Class> {
    let next = runs.partition_point(|&(start, _)| start <= first);
    runs.get(next).is_none_or(|&(start, _)| start > last).then_some(runs[next - 1].1)
}
