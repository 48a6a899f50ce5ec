//! The nodes that read one character or byte of a set.

use lexgen_tables::Class;
use lexgen_threads::{Node, NodeId, SetId};

use super::build::Builder;
use super::product;
use crate::alphabet::utf8::Tree;
use crate::grammar::{Symbols, SymbolsId};

/// A set of symbols, as the alphabet reads it.
#[derive(Clone)]
pub(super) enum Reading {
    One(SetId),
    Bytes(std::rc::Rc<Tree>),
}

impl Builder<'_> {
    pub(super) fn symbol(&mut self, set: SymbolsId, next: NodeId) -> NodeId {
        let reading = match &self.readings[set.index()] {
            Some(known) => known.clone(),
            None => {
                let reading = self.reading(&self.grammar.sets[set.index()]);
                self.readings[set.index()].insert(reading).clone()
            }
        };
        self.read(&reading, next)
    }

    pub(super) fn reading(&mut self, symbols: &Symbols) -> Reading {
        match self.alphabet.characters || symbols.width() == Some(1) {
            true => Reading::One(self.set(&symbols.ranges)),
            false => Reading::Bytes(Tree::new(symbols).into()),
        }
    }

    pub(super) fn read(&mut self, reading: &Reading, next: NodeId) -> NodeId {
        match reading {
            Reading::One(set) => self.add(Node::Symbol { set: *set, next }),
            Reading::Bytes(tree) => self.bytes(tree, next),
        }
    }

    /// Always shares, or each first byte of `\w` would have its own copy of the later ones.
    fn bytes(&mut self, tree: &Tree, next: NodeId) -> NodeId {
        let mut starts = Vec::new();
        for (ranges, rest) in &tree.0 {
            let next = if rest.0.is_empty() { next } else { self.bytes(rest, next) };
            let set = self.set(ranges);
            starts.push(self.share(Node::Symbol { set, next }));
        }
        self.choice(starts, next, |builder, first, second| {
            builder.share(Node::Split { first, second })
        })
    }

    fn set(&mut self, ranges: &[(u32, u32)]) -> SetId {
        let key: Vec<u32> = ranges.iter().flat_map(|&(first, last)| [first, last]).collect();
        let (index, is_new) = self.sets.intern(&key);
        if is_new {
            self.tnfa.sets.push(self.alphabet.classes_in(ranges));
        }
        SetId::new(index)
    }
}

impl product::Sets for Builder<'_> {
    fn classes(&self, set: SetId) -> &[Class] {
        &self.tnfa.sets[set.index()]
    }

    fn add(&mut self, classes: Vec<Class>) -> SetId {
        // No range starts with this.
        let key: Vec<u32> =
            [u32::MAX].into_iter().chain(classes.iter().map(|it| it.0.into())).collect();
        let (index, is_new) = self.sets.intern(&key);
        self.tnfa.sets.extend(is_new.then_some(classes));
        SetId::new(index)
    }
}
