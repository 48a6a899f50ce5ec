//! `#[after]` and `#[not_after]`: sorts characters into kinds by the rules that they allow after them.
//!
//! See [`Lineups`](lexgen_runtime::format::Lineups).

use std::collections::BTreeSet;

use super::{Grammar, Pattern, RuleId, Symbols};
use crate::diagnostic::Diagnostic;
use crate::interner::Interner;
use crate::limits;

/// One such attribute.
#[derive(Clone, Debug)]
pub struct After {
    /// In order, and apart.
    pub ranges: Vec<(u32, u32)>,
    pub negated: bool,
}

/// The kinds of character before a token.
#[derive(Clone, Debug)]
pub struct Kinds {
    /// Each run of characters, or of bytes: its first, and its kind.
    pub runs: Vec<(u32, usize)>,
    /// By kind: a member. Kind 0 is in no attribute's set, and may only be the start of the input.
    pub members: Vec<Option<u32>>,
}

impl Default for Kinds {
    fn default() -> Self {
        Self { runs: vec![(0, 0)], members: vec![None] }
    }
}

impl After {
    /// Nothing unless each match of `pattern` is one character, or one byte where the input is not `utf8`.
    pub(super) fn new(
        pattern: &Pattern,
        negated: bool,
        sets: &[Symbols],
        utf8: bool,
    ) -> Option<Self> {
        let points = members(pattern, sets, utf8)?;
        Some(Self {
            ranges: points.ranges().iter().map(|it| (it.start().into(), it.end().into())).collect(),
            negated,
        })
    }

    /// Whether it holds after `before`, which is missing at the start of the input.
    pub fn holds(&self, before: Option<u32>) -> bool {
        before.is_some_and(|point| self.has(point)) != self.negated
    }

    pub(super) fn has(&self, point: u32) -> bool {
        let range = self.ranges.get(self.ranges.partition_point(|it| it.1 < point));
        range.is_some_and(|it| it.0 <= point)
    }
}

/// A byte stands as the character with its number.
fn members(
    pattern: &Pattern,
    sets: &[Symbols],
    utf8: bool,
) -> Option<regex_syntax::hir::ClassUnicode> {
    use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
    let of = |part: &Pattern| members(part, sets, utf8);
    match pattern {
        Pattern::Symbol(set) => {
            let set = Some(&sets[set.index()]).filter(|set| utf8 || set.width() == Some(1))?;
            let point = |point: u32, surrogate: char| char::from_u32(point).unwrap_or(surrogate);
            Some(ClassUnicode::new(set.ranges.iter().map(|it| {
                ClassUnicodeRange::new(point(it.0, '\u{E000}'), point(it.1, '\u{D7FF}'))
            })))
        }
        Pattern::Sequence(parts) => {
            // A flag such as `(?i)` leaves an empty sequence.
            let mut parts = parts
                .iter()
                .filter(|it| !matches!(it, Pattern::Sequence(inner) if inner.is_empty()));
            of(parts.next()?).filter(|_| parts.next().is_none())
        }
        Pattern::Choice(branches) => {
            branches.iter().try_fold(ClassUnicode::empty(), |mut all, branch| {
                all.union(&of(branch)?);
                Some(all)
            })
        }
        Pattern::Repeat(repeat) if (repeat.min, repeat.max) == (1, Some(1)) => of(&repeat.body),
        Pattern::Product(product) => {
            let (mut left, right) = (of(&product.left)?, of(&product.right)?);
            if product.negated {
                left.difference(&right)
            } else {
                left.intersect(&right)
            }
            Some(left)
        }
        _ => None,
    }
}

pub(super) fn sort(grammar: &Grammar, site: crate::diagnostic::Site) -> Result<Kinds, Diagnostic> {
    let mut all: Vec<&After> = grammar.rules.iter().flat_map(|rule| &rule.after).collect();
    all.sort_by_key(|it| &it.ranges);
    all.dedup_by_key(|it| &it.ranges);
    // Each point at which one of `all` starts or stops holding.
    let edges = |(index, after): (u32, &&After)| {
        after.ranges.iter().flat_map(|it| [(it.0, index), (it.1 + 1, index)]).collect::<Vec<_>>()
    };
    let mut edges: Vec<(u32, u32)> = (0..).zip(&all).flat_map(edges).collect();
    edges.sort_unstable();
    let (mut known, mut inside, mut kinds) =
        (Interner::default(), BTreeSet::new(), Kinds::default());
    known.intern(&[]);
    for edges in edges.chunk_by(|one, other| one.0 == other.0) {
        for (_, index) in edges {
            if !inside.remove(index) {
                inside.insert(*index);
            }
        }
        let (first, (kind, is_new)) =
            (edges[0].0, known.intern(&Vec::from_iter(inside.iter().copied())));
        kinds.members.extend(is_new.then_some(Some(first)));
        if kinds.members.len() * grammar.modes.len() > limits::LINEUPS {
            let message = format!(
                "`#[after]` and `#[not_after]` make more than {} different ways for a token to start",
                limits::LINEUPS
            );
            return Err(
                Diagnostic::new(site, message).help("let more of those rules share one class")
            );
        }
        kinds.runs.truncate(if first == 0 { 0 } else { usize::MAX });
        kinds.runs.push((first, kind));
    }
    Ok(kinds)
}

impl Kinds {
    fn run_of(&self, point: u32) -> usize {
        self.runs.partition_point(|run| run.0 <= point) - 1
    }

    pub fn of(&self, point: u32) -> usize {
        self.runs[self.run_of(point)].1
    }

    /// Those after which all of `attributes` hold.
    fn allowing(&self, attributes: &[After]) -> Vec<usize> {
        let runs = |&(first, last): &(u32, u32)| &self.runs[self.run_of(first)..=self.run_of(last)];
        let mut kinds: Vec<usize> = match attributes.iter().find(|it| !it.negated) {
            Some(after) => after.ranges.iter().flat_map(runs).map(|run| run.1).collect(),
            None => (0..self.members.len()).collect(),
        };
        kinds.sort_unstable();
        kinds.dedup();
        kinds.retain(|&kind| attributes.iter().all(|it| it.holds(self.members[kind])));
        kinds
    }
}

impl Grammar {
    /// By lineup: its mode's index, and its rules.
    pub fn lineups(&self) -> impl Iterator<Item = (usize, Vec<RuleId>)> {
        let mut lineups = vec![Vec::new(); self.kinds.members.len() * self.modes.len()];
        for (index, mode) in self.modes.iter().enumerate() {
            for &rule in &mode.rules {
                for kind in self.kinds.allowing(&self.rules[rule.index()].after) {
                    lineups[kind * self.modes.len() + index].push(rule);
                }
            }
        }
        (0..self.modes.len()).cycle().zip(lineups)
    }
}
