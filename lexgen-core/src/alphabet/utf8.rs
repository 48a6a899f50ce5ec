//! Sets of characters as sequences of byte ranges, for when symbols are bytes.

use regex_syntax::utf8::Utf8Sequences;

use super::partition::Ranges;
use crate::grammar::{Grammar, Symbols};
use crate::order;

/// Each branch reads a byte in its ranges, and then whatever its tree reads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tree(pub Vec<(Ranges, Tree)>);

impl Tree {
    pub fn new(symbols: &Symbols) -> Self {
        if symbols.raw {
            return Self(vec![(symbols.ranges.clone(), Self::default())]);
        }
        let mut tree = Self::default();
        let characters = symbols
            .ranges
            .iter()
            .filter_map(|&(first, last)| char::from_u32(first).zip(char::from_u32(last)));
        for sequence in characters.flat_map(|(first, last)| Utf8Sequences::new(first, last)) {
            let mut node = &mut tree;
            // The sequences come in order, so only the last branch can share a prefix.
            for range in sequence.as_slice() {
                let ranges = vec![(range.start.into(), range.end.into())];
                if node.0.last().is_none_or(|(last, _)| *last != ranges) {
                    node.0.push((ranges, Self::default()));
                }
                let last = node.0.len() - 1;
                node = &mut node.0[last].1;
            }
        }
        tree.merged()
    }

    /// Joins the branches that go on in the same way.
    fn merged(self) -> Self {
        let mut branches: Vec<(Ranges, Tree)> = Vec::new();
        for (ranges, rest) in self.0 {
            let rest = rest.merged();
            match branches.iter_mut().find(|(_, other)| *other == rest) {
                Some((known, _)) => known.extend(ranges),
                None => branches.push((ranges, rest)),
            }
        }
        Self(branches)
    }

    fn collect(self, all: &mut Vec<Ranges>) {
        for (ranges, rest) in self.0 {
            all.push(ranges);
            rest.collect(all);
        }
    }
}

/// Every character: what a search passes over.
pub fn any_character() -> Symbols {
    Symbols {
        ranges: vec![(0, char::MAX.into())],
        raw: false,
        listed: crate::grammar::Listed::NONE,
    }
}

/// Every set of bytes that the grammar's patterns read.
pub(super) fn byte_ranges(grammar: &Grammar) -> Vec<Ranges> {
    let mut all = Vec::new();
    for symbols in grammar.sets.iter().chain(grammar.search.then(any_character).as_ref()) {
        Tree::new(symbols).collect(&mut all);
    }
    order::distinct(all)
}
