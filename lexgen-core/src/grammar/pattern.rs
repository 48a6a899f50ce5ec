//! Patterns. They keep the structure that was written, which POSIX captures depend on.

use std::sync::Arc;

use super::{Look, Symbols, SymbolsId, utf8_width};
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
    Around(Box<Around>),
    /// The first way in which the body matches, as in Perl.
    Atomic(Box<Pattern>),
    /// A definition, or a branch of the macro's `|`, that has a lazy repeat. That looks no further than its end.
    Part(Box<Pattern>),
}

/// A lookahead, or a look-behind.
#[derive(Clone, Debug)]
pub struct Around {
    pub body: Pattern,
    pub behind: bool,
    pub negated: bool,
    pub spot: Spot,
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
            Self::Symbol(_) | Self::Look(..) | Self::Shortest(_) | Self::Around(_) => &[],
            Self::Atomic(body) | Self::Part(body) => std::slice::from_ref(body),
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
            Self::Around(around) => Some(&around.body),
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
            Self::Shortest(body) | Self::Atomic(body) | Self::Part(body) => body.rewrite(change),
            Self::Around(around) => around.body.rewrite(change),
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

    /// Whether `test` holds for anything within it, filters included.
    pub fn has(&self, test: impl Fn(&Pattern) -> bool) -> bool {
        let mut found = false;
        self.walk_all(&mut |part| found |= test(part));
        found
    }

    /// Whether it is a lookahead, or an atomic group, which is made of those.
    pub fn looks_ahead(&self) -> bool {
        matches!(self, Self::Atomic(_)) || matches!(self, Self::Around(around) if !around.behind)
    }

    /// As a [`Part`](Self::Part), if that makes a difference.
    pub(super) fn into_part(self) -> Self {
        if self.is_lazy() && !matches!(self, Self::Part(_)) {
            Self::Part(Box::new(self))
        } else {
            self
        }
    }

    /// Leaves only the bodies of its captures.
    pub fn strip_captures(&mut self, note: &mut dyn FnMut(Label)) {
        self.rewrite(&mut |part| {
            if let Self::Capture(capture) = part {
                note(capture.0.clone());
                *part = std::mem::replace(&mut capture.1, Self::Sequence(Vec::new()));
            }
        });
    }

    /// No match has more characters, or more bytes if `in_bytes`. [`usize::MAX`] if there is no bound.
    pub fn longest(&self, sets: &[Symbols], in_bytes: bool) -> usize {
        let children = self.children().iter().map(|child| child.longest(sets, in_bytes));
        match self {
            Self::Symbol(set) => {
                let set = &sets[set.index()];
                set.ranges
                    .last()
                    .map_or(0, |it| if in_bytes && !set.raw { utf8_width(it.1) } else { 1 })
            }
            Self::Shortest(_) => usize::MAX,
            Self::Choice(_) => children.max().unwrap_or(0),
            Self::Repeat(repeat) => children
                .sum::<usize>()
                .saturating_mul(repeat.max.map_or(usize::MAX, |max| max as usize)),
            Self::Product(product) if !product.negated => {
                children.sum::<usize>().min(product.right.longest(sets, in_bytes))
            }
            _ => children.fold(0, usize::saturating_add),
        }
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
            Self::Look(..) | Self::Around(_) => looks_hold,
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

    /// A text that it is likely to match.
    pub fn sample(&self, sets: &[Symbols]) -> Vec<u8> {
        match self {
            Self::Symbol(set) => match &sets[set.index()] {
                set if set.ranges.is_empty() => Vec::new(),
                set => crate::alphabet::example(&set.ranges, !set.raw),
            },
            Self::Choice(branches) => branches.first().map_or(Vec::new(), |it| it.sample(sets)),
            Self::Repeat(repeat) => repeat.body.sample(sets).repeat(repeat.min as usize),
            Self::Shortest(body) => body.sample(sets),
            _ => self.children().iter().flat_map(|part| part.sample(sets)).collect(),
        }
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
