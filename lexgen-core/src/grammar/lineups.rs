//! `#[after]` and `#[not_after]`: sorts characters into kinds by the rules that they allow after them.
//!
//! See [`Lineups`](lexgen_runtime::format::Lineups).

use super::{Grammar, Pattern, RuleId, Symbols};
use crate::diagnostic::Diagnostic;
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
        let has = |point: u32| {
            self.ranges
                .get(self.ranges.partition_point(|it| it.1 < point))
                .is_some_and(|it| it.0 <= point)
        };
        before.is_some_and(has) != self.negated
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
    let mut firsts: Vec<u32> =
        all.iter().flat_map(|it| &it.ranges).flat_map(|it| [it.0, it.1 + 1]).chain([0]).collect();
    firsts.sort_unstable();
    firsts.dedup();
    let signature = |before: Option<u32>| all.iter().map(|it| it.holds(before)).collect::<Vec<_>>();
    let (mut known, mut kinds) =
        (vec![signature(None)], Kinds { runs: Vec::new(), members: vec![None] });
    for first in firsts {
        let signature = signature(Some(first));
        let kind = known.iter().position(|it| *it == signature).unwrap_or(known.len());
        if kind == known.len() {
            known.push(signature);
            kinds.members.push(Some(first));
        }
        if known.len() * grammar.modes.len() > limits::LINEUPS {
            let message = format!(
                "`#[after]` and `#[not_after]` make more than {} different ways for a token to start",
                limits::LINEUPS
            );
            return Err(
                Diagnostic::new(site, message).help("let more of those rules share one class")
            );
        }
        kinds.runs.push((first, kind));
    }
    Ok(kinds)
}

impl Kinds {
    pub fn of(&self, point: u32) -> usize {
        self.runs[self.runs.partition_point(|run| run.0 <= point) - 1].1
    }
}

impl Grammar {
    /// By lineup: its mode's index, and its rules.
    pub fn lineups(&self) -> impl Iterator<Item = (usize, Vec<RuleId>)> {
        self.kinds.members.iter().flat_map(move |&before| {
            let is_allowed = move |rule: &RuleId| {
                self.rules[rule.index()].after.iter().all(|it| it.holds(before))
            };
            self.modes
                .iter()
                .map(move |mode| mode.rules.iter().copied().filter(is_allowed).collect())
                .enumerate()
        })
    }
}
