//! Classes: the coarsest grouping of symbols that every pattern and assertion respects.
//!
//! In a `str` lexer a symbol is a character, so `\w` is a few classes rather than hundreds of
//! states. A symbol is a byte in a `[u8]` lexer, and wherever characters would make too many classes.
//!
//! Before: a grammar's sets, which may overlap. After: each set is a union of classes, which do not.

mod looks;
mod partition;
pub mod utf8;

use lexgen_tables::{Class, Neighbor};
pub use looks::{truth_table, word_characters};

use crate::grammar::{Grammar, common_width};
use looks::Neighbors;
use partition::{Ranges, partition};

/// The classes of characters must fit a byte, beside the reserved ones.
const MOST_CHARACTER_CLASSES: usize = 256;
/// Where symbols are bytes, a byte that starts or ends a word character is this much more.
pub const IN_WORD: u32 = 128;
const LAST_CHARACTER: u32 = char::MAX as u32;

/// A lexer's classes.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Whether symbols are characters.
    pub characters: bool,
    /// Whether there are symbols for bytes [`IN_WORD`].
    pub marks_words: bool,
    /// By [`Class`], with the reserved ones.
    pub classes: Vec<ClassInfo>,
    /// Each run of symbols in one class: its first symbol, and the class.
    pub runs: Vec<(u32, Class)>,
    /// For each [`Neighbor`], the one that stands for all that no assertion tells from it.
    pub canonical: [Neighbor; 6],
}

/// One class. The reserved ones have no ranges.
#[derive(Clone, Debug, Default)]
pub struct ClassInfo {
    pub ranges: Ranges,
    /// What an assertion sees after such a symbol, and before it.
    pub behind: Neighbor,
    pub ahead: Neighbor,
    /// Its members' length in bytes, if all have the same.
    pub width: Option<usize>,
}

impl Alphabet {
    pub fn new(grammar: &Grammar, force_bytes: bool) -> Self {
        let characters =
            || Self::of_characters(grammar, MOST_CHARACTER_CLASSES - Class::FIRST.index());
        (grammar.utf8 && !force_bytes)
            .then(characters)
            .flatten()
            .unwrap_or_else(|| Self::of_bytes(grammar))
    }

    /// Gives nothing if there would be more than `limit` classes.
    pub fn of_characters(grammar: &Grammar, limit: usize) -> Option<Self> {
        let neighbors = Neighbors::new(grammar);
        let kinds = neighbors.character_sets();
        let sets = grammar
            .sets
            .iter()
            .map(|set| &*set.ranges)
            .chain(kinds.iter().map(|(_, ranges)| &**ranges));
        let classes = partition(&sets.collect::<Vec<_>>(), LAST_CHARACTER, limit)?;
        Some(Self::describe(classes, true, false, &neighbors, &kinds, &kinds))
    }

    fn of_bytes(grammar: &Grammar) -> Self {
        let neighbors = Neighbors::new(grammar);
        let marks_words = neighbors.sees_unicode_words();
        let mut sets = utf8::byte_ranges(grammar);
        if marks_words {
            for ranges in &mut sets {
                let high = ranges.iter().filter(|&&(_, last)| last >= 0x80);
                let marked: Ranges = high
                    .map(|&(first, last)| (first.max(0x80) + IN_WORD, last + IN_WORD))
                    .collect();
                ranges.extend(marked);
            }
        }
        let (behind, ahead) = neighbors.byte_sets();
        let sets: Vec<&[_]> = sets
            .iter()
            .chain(behind.iter().chain(&ahead).map(|(_, ranges)| ranges))
            .map(|it| &**it)
            .collect();
        let classes = partition(&sets, if marks_words { 0xFF + IN_WORD } else { 0xFF }, usize::MAX);
        Self::describe(classes.unwrap_or_default(), false, marks_words, &neighbors, &behind, &ahead)
    }

    fn describe(
        members: Vec<Ranges>,
        characters: bool,
        marks_words: bool,
        neighbors: &Neighbors,
        behind: &[(Neighbor, Ranges)],
        ahead: &[(Neighbor, Ranges)],
    ) -> Self {
        let kind = |kinds: &[(Neighbor, Ranges)], point| {
            let has = |ranges: &Ranges| {
                ranges.iter().any(|&(first, last)| (first..=last).contains(&point))
            };
            kinds.iter().find(|(_, ranges)| has(ranges)).map_or(Neighbor::Other, |&(kind, _)| kind)
        };
        let (mut classes, mut runs) =
            (vec![ClassInfo::default(); Class::FIRST.index()], Vec::new());
        for ranges in members {
            let (first, last) = (ranges[0].0, ranges[ranges.len() - 1].1);
            let width = if characters { common_width(first, last) } else { Some(1) };
            runs.extend(ranges.iter().map(|&(first, _)| (first, Class::new(classes.len()))));
            classes.push(ClassInfo {
                ranges,
                behind: kind(behind, first),
                ahead: kind(ahead, first),
                width,
            });
        }
        runs.sort_unstable();
        Self { characters, marks_words, classes, runs, canonical: neighbors.canonical }
    }

    /// The classes of real symbols.
    pub fn real(&self) -> impl Iterator<Item = Class> + Clone + use<> {
        (Class::FIRST.index()..self.classes.len()).map(Class::new)
    }

    /// Whether `class` has a symbol that is not ASCII.
    pub fn has_non_ascii(&self, class: Class) -> bool {
        self.classes[class.index()].ranges.last().is_some_and(|&(_, last)| last >= 0x80)
    }

    /// The last symbol.
    pub fn last(&self) -> u32 {
        if self.characters { LAST_CHARACTER } else { 0xFF + IN_WORD * u32::from(self.marks_words) }
    }

    pub fn class_of(&self, symbol: u32) -> Class {
        self.runs[self.runs.partition_point(|&(first, _)| first <= symbol) - 1].1
    }

    /// The classes, in order, of the symbols in `ranges`.
    pub fn classes_in(&self, ranges: &[(u32, u32)]) -> Vec<Class> {
        let mut found = vec![false; self.classes.len()];
        let mut add = |first: u32, last: u32| {
            let mut index = self.runs.partition_point(|&(start, _)| start <= first) - 1;
            while index < self.runs.len() && self.runs[index].0 <= last {
                found[self.runs[index].1.index()] = true;
                index += 1;
            }
        };
        for &(first, last) in ranges {
            add(first, last);
            if self.marks_words && last >= 0x80 {
                add(first.max(0x80) + IN_WORD, last + IN_WORD);
            }
        }
        self.real().filter(|class| found[class.index()]).collect()
    }

    /// A member of `class` that reads well in a message.
    pub fn example(&self, class: Class) -> Vec<u8> {
        example(&self.classes[class.index()].ranges, self.characters)
    }
}

/// A symbol in `ranges` that reads well in a message.
pub fn example(ranges: &[(u32, u32)], characters: bool) -> Vec<u8> {
    const FAVORITES: [(char, char); 7] = [
        ('a', 'z'),
        ('0', '9'),
        ('A', 'Z'),
        ('!', '~'),
        (' ', ' '),
        ('\n', '\n'),
        ('\u{E0}', '\u{D7FF}'),
    ];
    let within = |(low, high): (char, char)| {
        let range =
            ranges.iter().find(|&&(first, last)| last >= low.into() && first <= high.into())?;
        Some(range.0.max(low.into()))
    };
    let symbol = FAVORITES.into_iter().find_map(within).unwrap_or(ranges[0].0);
    match char::from_u32(symbol) {
        Some(character) if characters => character.to_string().into_bytes(),
        _ => vec![if symbol > 0xFF { symbol - IN_WORD } else { symbol } as u8],
    }
}
