//! The tables that turn input into classes.

use lexgen_runtime::format::{self, Class};

use crate::alphabet::{Alphabet, IN_WORD, word_characters};
use crate::grammar::Grammar;
use crate::interner::Interner;

/// The owner of what a [`format::Alphabet`] borrows, whose fields describe these.
#[derive(Clone, Debug, Default)]
pub struct Classes {
    pub utf8: bool,
    pub reads_characters: bool,
    pub ignores_bom: bool,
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
            ignores_bom: grammar.ignores_bom,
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
