//! Patterns. They keep the structure that was written, which POSIX captures depend on.

use std::sync::Arc;

use super::{Look, Symbols, SymbolsId};
use crate::diagnostic::Spot;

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
}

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
    pub fn children(&self) -> &[Pattern] {
        match self {
            Self::Symbol(_) | Self::Look(..) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(repeat) => std::slice::from_ref(&repeat.body),
            Self::Capture(capture) => std::slice::from_ref(&capture.1),
        }
    }

    /// Calls `visit` on this pattern and all within it, in the order written.
    pub fn walk<'p>(&'p self, visit: &mut dyn FnMut(&'p Pattern)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// Whether it matches the empty string, if its assertions hold.
    pub fn can_be_empty(&self) -> bool {
        match self {
            Self::Symbol(_) => false,
            Self::Choice(branches) => branches.iter().any(Self::can_be_empty),
            Self::Repeat(repeat) if repeat.min == 0 => true,
            _ => self.children().iter().all(Self::can_be_empty),
        }
    }

    /// Whether it never reads a symbol.
    pub fn is_always_empty(&self) -> bool {
        !matches!(self, Self::Symbol(_)) && self.children().iter().all(Self::is_always_empty)
    }

    pub fn width(&self, sets: &[Symbols]) -> Width {
        let fixed = |pattern: &Pattern| match pattern.width(sets) {
            Width::Fixed(width) => Some(width),
            Width::Varies => None,
        };
        let width = match self {
            Self::Symbol(set) => sets[set.index()].width(),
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
        let inside =
            self.children().iter().fold(0, |sum: usize, child| sum.saturating_add(child.size()));
        let copies = match self {
            Self::Repeat(repeat) => repeat.max.unwrap_or(repeat.min).max(1),
            _ => 1,
        };
        inside.saturating_mul(copies as usize).saturating_add(1)
    }

    pub fn depth(&self) -> usize {
        1 + self.children().iter().map(Self::depth).max().unwrap_or(0)
    }
}
