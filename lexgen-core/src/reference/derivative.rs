//! Matching by partial derivatives (Sulzmann and Lu, §4).
//!
//! A term is what is left to match. Its partial derivatives by a byte are the terms left after
//! that byte, in order of preference, and of two equal terms only the first is kept. The order is
//! the `regex` crate's, which differs from the paper's where an iteration can be empty.

use std::collections::HashSet;

use super::symbols;
use crate::grammar::{Grammar, Pattern, Repeat, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Event {
    Open(usize),
    Close(usize),
    /// A POSIX iteration starts, and this capture is inside it.
    Clear(usize),
    /// The token ends.
    Cut,
}

#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Match(&'a Pattern),
    /// The rest of a repeat, after so many iterations.
    Again(&'a Repeat, u32),
    /// A further byte of a character that has been matched.
    Byte,
    Mark(Event),
}

/// The last item comes first.
pub(super) type Term<'a> = Vec<Item<'a>>;

pub(super) struct Matcher<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) rule: &'a Rule,
    pub(super) input: &'a [u8],
}

#[derive(Default)]
pub(super) struct Matches {
    /// Every end of a match, in order, with the preferred path to it.
    pub(super) ends: Vec<(usize, usize)>,
    /// A path is 0, or one more than the index of its last event here, beside the path before.
    paths: Vec<(usize, Event, usize)>,
}

impl Matches {
    pub(super) fn events(&self, mut path: usize) -> Vec<(Event, usize)> {
        let mut events = Vec::new();
        while let Some(&(before, event, position)) =
            path.checked_sub(1).map(|index| &self.paths[index])
        {
            events.push((event, position));
            path = before;
        }
        events.reverse();
        events
    }
}

impl<'a> Matcher<'a> {
    /// If `lazy`, a match ends all that it is preferred to.
    pub(super) fn matches(&self, term: Term<'a>, start: usize, lazy: bool) -> Matches {
        let (mut matches, mut terms, mut position) = (Matches::default(), vec![(term, 0)], start);
        while !terms.is_empty() {
            terms = self.derive(terms, position, lazy, &mut matches);
            position += 1;
        }
        matches
    }

    fn derive(
        &self,
        mut terms: Vec<(Term<'a>, usize)>,
        position: usize,
        lazy: bool,
        matches: &mut Matches,
    ) -> Vec<(Term<'a>, usize)> {
        let (mut derived, mut seen) = (Vec::new(), HashSet::new());
        terms.reverse();
        while let Some((mut rest, path)) = terms.pop() {
            if !seen.insert(rest.iter().map(identity).collect::<Vec<_>>()) {
                continue;
            }
            let Some(first) = rest.pop() else {
                matches.ends.push((position, path));
                if lazy { break } else { continue }
            };
            // What `first` can stand for, the preferred way first.
            let ways: Vec<Term<'a>> = match first {
                Item::Byte => {
                    derived.push((rest, path));
                    continue;
                }
                Item::Match(Pattern::Symbol(set)) => {
                    if let Some(width) =
                        symbols::read(&self.grammar.sets[set.index()], self.input, position)
                    {
                        rest.extend(vec![Item::Byte; width - 1]);
                        derived.push((rest, path));
                    }
                    continue;
                }
                Item::Mark(event) => {
                    matches.paths.push((path, event, position));
                    terms.push((rest, matches.paths.len()));
                    continue;
                }
                Item::Match(Pattern::Look(look, _)) => {
                    vec![vec![]; symbols::holds(*look, self.input, position).into()]
                }
                Item::Match(Pattern::Sequence(parts)) => {
                    vec![parts.iter().rev().map(Item::Match).collect()]
                }
                Item::Match(Pattern::Choice(branches)) => {
                    branches.iter().map(|it| vec![Item::Match(it)]).collect()
                }
                Item::Match(Pattern::Capture(captured)) => {
                    let capture = self.rule.capture(&captured.0);
                    vec![vec![
                        Item::Mark(Event::Close(capture)),
                        Item::Match(&captured.1),
                        Item::Mark(Event::Open(capture)),
                    ]]
                }
                Item::Match(Pattern::Repeat(repeat)) => {
                    // `x*` is its own loop, unless `x` can be empty: then it is `(x+)?`.
                    let is_loop =
                        repeat.min == 0 && repeat.max.is_none() && !repeat.body.can_be_empty();
                    vec![vec![Item::Again(repeat, is_loop.into())]]
                }
                Item::Again(repeat, done) => iterate(repeat, done),
            };
            terms.extend(ways.into_iter().rev().map(|way| ([&rest[..], &way].concat(), path)));
        }
        derived
    }
}

fn iterate(repeat: &Repeat, done: u32) -> Vec<Term<'_>> {
    // Without a maximum, further iterations need no counting.
    let counted = (done + 1).min(repeat.max.unwrap_or(repeat.min.max(1)));
    let once_more = vec![Item::Again(repeat, counted), Item::Match(&repeat.body)];
    match () {
        () if done < repeat.min => vec![once_more],
        () if Some(done) == repeat.max => vec![vec![]],
        () if repeat.greedy => vec![once_more, vec![]],
        () => vec![vec![], once_more],
    }
}

/// Terms are equal if they hold the same parts of the pattern, not only parts written alike.
fn identity(item: &Item<'_>) -> (usize, Option<u32>, Option<Event>) {
    match *item {
        Item::Match(pattern) => (std::ptr::from_ref(pattern).addr(), None, None),
        Item::Again(repeat, done) => (std::ptr::from_ref(repeat).addr(), Some(done), None),
        Item::Byte => (0, None, None),
        Item::Mark(event) => (0, None, Some(event)),
    }
}
