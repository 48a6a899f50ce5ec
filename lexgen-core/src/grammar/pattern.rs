//! Patterns. They keep the structure that was written, which POSIX captures depend on.

use std::sync::Arc;

use super::{Look, Symbols, SymbolsId};
use crate::diagnostic::{Site, Spot};

/// A regular expression, with no names left but those of captures.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// One character or byte.
    Symbol(SymbolsId),
    Look(Look, Spot),
    /// Empty, it matches the empty string.
    Sequence(Vec<Pattern>),
    /// Empty, it matches nothing.
    Choice(Vec<Pattern>),
    Repeat(Box<Repeat>),
    Capture(Box<(Label, Pattern)>),
    Product(Box<Product>),
    /// The shortest match of the body. `~a` is that of any text followed by `a`.
    Shortest(Box<Pattern>),
}

/// The matches of `left` that `right` matches too, or if `negated`, that it does not.
#[derive(Clone, Debug)]
pub struct Product {
    pub left: Pattern,
    pub right: Pattern,
    pub negated: bool,
    pub site: Site,
}

/// From `min` to `max` iterations. If `greedy`, more are preferred to fewer.
#[derive(Clone, Debug)]
pub struct Repeat {
    pub body: Pattern,
    pub min: u32,
    pub max: Option<u32>,
    pub greedy: bool,
}

/// A capture's name. In a search, an unnamed group has its number for a name.
#[derive(Clone, Debug)]
pub struct Label {
    pub name: Arc<str>,
    pub history: bool,
    pub spot: Spot,
}

/// How many bytes a pattern's matches have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Fixed(usize),
    Varies,
}

impl Pattern {
    /// The parts through which a match takes its path.
    pub fn children(&self) -> &[Pattern] {
        match self {
            Self::Symbol(_) | Self::Look(..) | Self::Shortest(_) => &[],
            Self::Product(product) => std::slice::from_ref(&product.left),
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(repeat) => std::slice::from_ref(&repeat.body),
            Self::Capture(capture) => std::slice::from_ref(&capture.1),
        }
    }

    /// The part of which only the set of matches counts, so that it has no captures or priorities.
    pub fn filter(&self) -> Option<&Pattern> {
        match self {
            Self::Product(product) => Some(&product.right),
            Self::Shortest(body) => Some(body),
            _ => None,
        }
    }

    fn parts(&self) -> impl Iterator<Item = &Pattern> {
        self.children().iter().chain(self.filter())
    }

    /// As [`walk`](Self::walk), and also through filters.
    pub fn walk_all<'p>(&'p self, visit: &mut dyn FnMut(&'p Pattern)) {
        self.walk(&mut |part| {
            visit(part);
            if let Some(filter) = part.filter() {
                filter.walk_all(visit);
            }
        });
    }

    /// Calls `change` on all within this pattern, and then on the pattern itself.
    pub fn rewrite(&mut self, change: &mut dyn FnMut(&mut Pattern)) {
        match self {
            Self::Symbol(_) | Self::Look(..) => {}
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter_mut().for_each(|part| part.rewrite(change))
            }
            Self::Repeat(repeat) => repeat.body.rewrite(change),
            Self::Capture(capture) => capture.1.rewrite(change),
            Self::Shortest(body) => body.rewrite(change),
            Self::Product(product) => {
                product.left.rewrite(change);
                product.right.rewrite(change);
            }
        }
        change(self);
    }

    /// Whether a lazy quantifier has a say in its path.
    pub fn is_lazy(&self) -> bool {
        matches!(self, Self::Repeat(repeat) if !repeat.greedy)
            || self.children().iter().any(Self::is_lazy)
    }

    /// Calls `visit` on this pattern and its descendants, in the order written.
    pub fn walk<'p>(&'p self, visit: &mut dyn FnMut(&'p Pattern)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// Whether it matches the empty string, if its assertions hold.
    pub fn can_be_empty(&self) -> bool {
        self.matches_empty(true)
    }

    fn matches_empty(&self, looks_hold: bool) -> bool {
        let is_empty = |part: &Pattern| part.matches_empty(looks_hold);
        match self {
            Self::Symbol(_) => false,
            Self::Look(..) => looks_hold,
            Self::Choice(branches) => branches.iter().any(is_empty),
            Self::Repeat(repeat) if repeat.min == 0 => true,
            Self::Product(product) if product.negated => {
                is_empty(&product.left) && !product.right.matches_empty(!looks_hold)
            }
            _ => self.parts().all(is_empty),
        }
    }

    /// Whether it never reads a symbol.
    pub fn is_always_empty(&self) -> bool {
        !matches!(self, Self::Symbol(_) | Self::Shortest(_))
            && self.children().iter().all(Self::is_always_empty)
    }

    pub fn width(&self, sets: &[Symbols]) -> Width {
        let fixed = |pattern: &Pattern| match pattern.width(sets) {
            Width::Fixed(width) => Some(width),
            Width::Varies => None,
        };
        let width = match self {
            Self::Symbol(set) => sets[set.index()].width(),
            Self::Shortest(_) => None,
            Self::Choice(branches) => {
                let mut widths = branches.iter().map(fixed);
                let first = widths.next().flatten();
                first.filter(|_| widths.all(|width| width == first))
            }
            Self::Repeat(repeat) => fixed(&repeat.body)
                .filter(|&width| width == 0 || repeat.max == Some(repeat.min))
                .map(|width| width * repeat.min as usize),
            _ => self.children().iter().map(fixed).sum(),
        };
        width.map_or(Width::Varies, Width::Fixed)
    }

    /// How many nodes it has once its counted repeats are written out.
    pub fn size(&self) -> usize {
        let inside = self.parts().fold(0, |sum: usize, part| sum.saturating_add(part.size()));
        let copies = match self {
            Self::Repeat(repeat) => repeat.max.unwrap_or(repeat.min).max(1),
            _ => 1,
        };
        inside.saturating_mul(copies as usize).saturating_add(1)
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().map(Self::depth).max().unwrap_or(0)
    }
}
