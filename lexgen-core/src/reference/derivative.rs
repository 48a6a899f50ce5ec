//! Matching by partial derivatives (Sulzmann and Lu, §4).
//!
//! A term is what is left to match. Its partial derivatives by a byte are the terms left after
//! that byte, in order of preference, and of two equal terms only the first is kept. The order is
//! the `regex` crate's, which differs from the paper's where an iteration can be empty.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::symbols;
use crate::grammar::{Around, Grammar, Pattern, Product, Repeat, Rule};
use crate::syntax::Context;

/// What a path notes, with its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Event {
    Open(usize),
    Close(usize),
    /// A POSIX iteration starts, and this capture is inside it.
    Clear(usize),
    /// The token ends.
    Cut,
    /// A CR is read as a line end.
    Return,
}

/// One part of a term.
#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Match(&'a Pattern),
    /// The rest of a repeat, after so many iterations.
    Again(&'a Repeat, u32),
    /// A further byte of a character that has been matched.
    Byte,
    Mark(Event),
    /// The left side has matched from this position, and the right is to be asked.
    Check(&'a Product, usize),
    /// Any bytes, until the pattern has a match from this position.
    Until(&'a Pattern, usize),
    /// Nothing, where the pattern has no match.
    Unless(&'a Pattern),
    /// An iteration that began at this position ends. If it was empty, so does its loop.
    Since(usize),
    /// The end of an atomic group, and that of a [`Pattern::Part`].
    Atomic,
    Part,
    /// The end of a rule's pattern, whose lazy repeats look on into this context.
    Whole(&'a Context<Pattern>),
}

impl<'a> Item<'a> {
    /// What `context` asks for.
    pub(super) fn of_context(context: &'a Context<Pattern>) -> Option<Self> {
        context.positive().map(Item::Match).or(context.negative().map(Item::Unless))
    }

    fn can_be_empty(self) -> bool {
        match self {
            Item::Match(pattern) => pattern.can_be_empty(),
            Item::Again(repeat, done) => done >= repeat.min || repeat.body.can_be_empty(),
            _ => true,
        }
    }
}

/// The last item comes first.
pub(super) type Term<'a> = Vec<Item<'a>>;

/// Matches one rule against one input.
pub(super) struct Matcher<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) rule: &'a Rule,
    input: &'a [u8],
    /// Whether lazy repeats decide for themselves.
    minds_laziness: Cell<bool>,
    /// By filter and start: how far matching it has got.
    filters: RefCell<HashMap<(*const Pattern, usize), Progress<'a>>>,
}

/// A match of a filter, which goes on when more is asked.
struct Progress<'a> {
    terms: Vec<(Term<'a>, usize)>,
    position: usize,
    matches: Matches,
}

/// All matches from one start.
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
    pub(super) fn new(
        grammar: &'a Grammar,
        rule: &'a Rule,
        input: &'a [u8],
        takes_first: bool,
    ) -> Self {
        let minds_laziness = Cell::new(!takes_first && grammar.minds_laziness(rule));
        Self { grammar, rule, input, minds_laziness, filters: RefCell::default() }
    }

    fn has_match(&self, term: Term<'a>, mut position: usize) -> bool {
        let (mut matches, mut terms) = (Matches::default(), vec![(term, 0)]);
        while !terms.is_empty() && matches.ends.is_empty() {
            terms = self.derive(terms, position, false, &mut matches);
            position += 1;
        }
        !matches.ends.is_empty()
    }

    fn holds(&self, around: &'a Around, position: usize) -> bool {
        if !around.behind {
            return self.has_match(vec![Item::Match(&around.body)], position) != around.negated;
        }
        let first = position.saturating_sub(around.body.longest(&self.grammar.sets, true));
        let first = first.max(self.grammar.first_position(self.input).min(position));
        let outer = self.minds_laziness.replace(false);
        let has_match = (first..=position).any(|start| self.passes(&around.body, start, position));
        self.minds_laziness.set(outer);
        has_match != around.negated
    }

    /// If the choice `first` is final, what must match after a way for that to be taken.
    fn stretch(&self, rest: &[Item<'a>], first: Item<'a>) -> Option<Term<'a>> {
        let (mut is_lazy, mut can_be_empty) = (false, true);
        for (index, &item) in [rest, &[first]].concat().iter().enumerate().rev() {
            let before_it = || rest[index + 1..].iter().copied();
            match item {
                Item::Atomic => return Some(before_it().collect()),
                Item::Again(repeat, _) if !is_lazy => {
                    is_lazy = !repeat.greedy && self.minds_laziness.get()
                }
                _ if !is_lazy => {}
                Item::Part if !can_be_empty => return Some(before_it().collect()),
                Item::Whole(context) => {
                    return Some(
                        Item::of_context(context).into_iter().chain(before_it()).collect(),
                    );
                }
                _ => can_be_empty &= item.can_be_empty(),
            }
        }
        None
    }

    /// The ways of a choice or a repeat that may be taken.
    fn choose(&self, rest: &[Item<'a>], first: Item<'a>, position: usize) -> Vec<Term<'a>> {
        let (mut ways, stretch) = (self.ways(first, position), self.stretch(rest, first));
        if let Item::Again(repeat, done) = first {
            let is_loop =
                repeat.max.is_none() && done + 1 >= repeat.min && repeat.body.can_be_empty();
            if is_loop && (stretch.is_some() || self.minds_laziness.get() && repeat.body.is_lazy())
            {
                ways.iter_mut()
                    .filter(|way| !way.is_empty())
                    .for_each(|way| way.insert(1, Item::Since(position)));
            }
        }
        match stretch.filter(|_| ways.len() > 1) {
            Some(stretch) => Vec::from_iter(
                ways.into_iter().find(|way| self.has_match([&stretch[..], way].concat(), position)),
            ),
            None => ways,
        }
    }

    /// Whether `filter` matches from `start` to `end`. It reads no further than that.
    fn passes(&self, filter: &'a Pattern, start: usize, end: usize) -> bool {
        let key = (std::ptr::from_ref(filter), start);
        let known = self.filters.borrow_mut().remove(&key);
        let mut it = known.unwrap_or_else(|| Progress {
            terms: vec![(vec![Item::Match(filter)], 0)],
            position: start,
            matches: Matches::default(),
        });
        while it.position <= end && !it.terms.is_empty() {
            it.terms = self.derive(it.terms, it.position, false, &mut it.matches);
            it.position += 1;
        }
        let passes = it.matches.ends.binary_search_by_key(&end, |found| found.0).is_ok();
        self.filters.borrow_mut().insert(key, it);
        passes
    }

    /// If `lazy`, a match ends all that it is preferred to.
    pub(super) fn matches(&self, term: Term<'a>, start: usize, lazy: bool) -> Matches {
        let (mut matches, mut terms, mut position) = (Matches::default(), vec![(term, 0)], start);
        while !terms.is_empty() {
            terms = self.derive(terms, position, lazy, &mut matches);
            position += 1;
        }
        matches
    }

    /// The terms that are left after the byte at `position`. Those that have matched before it go to `matches`.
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
            if !seen.insert(rest.iter().map(|item| identity(item, position)).collect::<Vec<_>>()) {
                continue;
            }
            let Some(first) = rest.pop() else {
                matches.ends.push((position, path));
                if lazy { break } else { continue }
            };
            match first {
                Item::Byte => derived.push((rest, path)),
                Item::Match(Pattern::Symbol(set)) => {
                    if let Some(width) =
                        symbols::read(&self.grammar.sets[set.index()], self.input, position)
                    {
                        if self.grammar.sets[set.index()].starts_line_end() {
                            rest.push(Item::Mark(Event::Return));
                        }
                        rest.extend(vec![Item::Byte; width - 1]);
                        derived.push((rest, path));
                    }
                }
                Item::Mark(event) => {
                    matches.paths.push((path, event, position));
                    terms.push((rest, matches.paths.len()));
                }
                Item::Since(start) => {
                    rest.truncate(rest.len() - usize::from(start == position));
                    terms.push((rest, path));
                }
                _ => {
                    let is_choice =
                        matches!(first, Item::Again(..) | Item::Match(Pattern::Choice(_)));
                    let ways = if is_choice {
                        self.choose(&rest, first, position)
                    } else {
                        self.ways(first, position)
                    };
                    let ways = ways.into_iter().rev();
                    terms.extend(ways.map(|way| ([&rest[..], &way].concat(), path)));
                }
            }
        }
        derived
    }

    /// What `item` can stand for at `position` without reading, the preferred way first.
    fn ways(&self, item: Item<'a>, position: usize) -> Vec<Term<'a>> {
        match item {
            Item::Match(Pattern::Look(look, _)) => {
                let first = self.grammar.first_position(self.input).min(position);
                vec![vec![]; symbols::holds(*look, &self.input[first..], position - first).into()]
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
            Item::Match(Pattern::Product(product)) => {
                vec![vec![Item::Check(product, position), Item::Match(&product.left)]]
            }
            Item::Check(product, start) => {
                vec![
                    vec![];
                    (self.passes(&product.right, start, position) != product.negated).into()
                ]
            }
            Item::Match(Pattern::Shortest(body)) => vec![vec![Item::Until(body, position)]],
            Item::Until(body, start) if self.passes(body, start, position) => vec![vec![]],
            Item::Until(..) => {
                vec![vec![item, Item::Byte]; (position < self.input.len()).into()]
            }
            Item::Unless(context) => {
                vec![vec![]; (!self.has_match(vec![Item::Match(context)], position)).into()]
            }
            Item::Match(Pattern::Around(around)) => {
                vec![vec![]; self.holds(around, position).into()]
            }
            Item::Match(Pattern::Atomic(body)) => vec![vec![Item::Atomic, Item::Match(body)]],
            Item::Match(Pattern::Part(body)) => vec![vec![Item::Part, Item::Match(body)]],
            Item::Atomic | Item::Part | Item::Whole(_) => vec![vec![]],
            Item::Again(repeat, done) => iterate(repeat, done),
            Item::Byte | Item::Mark(_) | Item::Since(_) | Item::Match(Pattern::Symbol(_)) => {
                vec![vec![item]]
            }
        }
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
fn identity<'a>(item: &Item<'a>, position: usize) -> impl Eq + Hash + use<'a> {
    fn address<T>(part: &T) -> usize {
        std::ptr::from_ref(part).addr()
    }
    let details = match *item {
        Item::Match(pattern) | Item::Unless(pattern) => (address(pattern), 0, None),
        Item::Again(repeat, done) => (address(repeat), done as usize, None),
        Item::Check(product, start) => (address(product), start, None),
        Item::Until(body, start) => (address(body), start, None),
        Item::Since(start) => (0, usize::from(start == position), None),
        Item::Byte | Item::Atomic | Item::Part | Item::Whole(_) => (0, 0, None),
        Item::Mark(event) => (0, 0, Some(event)),
    };
    (std::mem::discriminant(item), details)
}
