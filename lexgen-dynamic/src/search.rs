//! Searching for a pattern.
//!
//! The TNFA has a loop in front that starts a thread at each character. Earlier starts rank higher,
//! and an accept ends the later ones, so one pass finds the leftmost-longest match and its groups.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use lexgen_runtime::format::{Automaton, ModeId, Register};
use lexgen_runtime::scan::{Histories, Scanned, Scanner, Task};

use super::approximate::{Approximate, Edits, Extent};
use super::builder::Rule;
use super::error::BuildError;
use super::in_vain::InVain;
use crate::{Compiled, compile};
use lexgen_core::Options;
use lexgen_core::diagnostic::Site;
use lexgen_core::syntax::{Engine, Spec};
use lexgen_core::tnfa::{Anchor, Layout, Place, Position};

/// A search is built each time that a program runs, so it gives up on a TDFA sooner.
const STATES: usize = 10_000;

/// A regex to search for. Its matches are leftmost and longest, as in POSIX, unless it has a lazy
/// quantifier: then they end where the `regex` crate's do. It may match the empty string.
///
/// ```
/// let search = lexgen_tdfa::dynamic::Search::new("(?<key>[a-z]+)=")?;
/// assert_eq!((search.group_name(1), search.is_simulated()), (Some("key"), false));
///
/// let found: Vec<_> = search.matches("a=1 bc=2").map(|found| (found.span(), found.named("key"))).collect();
/// assert_eq!(found, [(0..2, Some(0..1)), (4..7, Some(4..6))]);
/// # Ok::<(), lexgen_tdfa::dynamic::BuildError>(())
/// ```
///
/// For an example of POSIX groups, see [Searching](index.html#searching). For one of approximate matches, see [`Edits`].
#[derive(Clone)]
pub struct Search(Arc<Inner>);

/// The automaton for approximate matches is only built once one is asked for.
struct Inner {
    compiled: Compiled,
    approximate: OnceLock<Approximate>,
}

/// Where a [`Search`] matched, in byte offsets.
///
/// For an example, see [`Search`], and for one with edits, [`Edits`]. [Searching](index.html#searching) reads groups by number.
#[derive(Clone)]
pub struct Match<'search> {
    search: &'search Inner,
    groups: Vec<Option<Range<usize>>>,
    edits: u32,
    cost: u64,
}

/// The successive matches of a [`Search`]. They do not overlap, and an empty one never touches
/// the one before.
///
/// For an example, see [`Search`].
pub struct Matches<'search, 'text> {
    search: &'search Inner,
    automaton: Automaton<'search>,
    text: &'text str,
    edits: Option<Edits>,
    scanner: Scanner,
    in_vain: InVain,
    registers: Vec<usize>,
    lists: Vec<usize>,
    /// Past the text's end once there are no more.
    next: usize,
    last_end: Option<usize>,
}

impl Search {
    /// Groups take the path that the `regex` crate prefers, among those that make the match.
    ///
    /// # Errors
    ///
    /// If `pattern` is not a regex, or passes a limit on size.
    pub fn new(pattern: &str) -> Result<Self, BuildError> {
        search_within(Rule::regex(pattern), STATES)
    }

    /// Groups follow POSIX: earlier subexpressions are longest.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and if `pattern` has both groups and a lazy quantifier.
    pub fn posix(pattern: &str) -> Result<Self, BuildError> {
        search_within(Rule::regex(pattern).posix(), STATES)
    }

    /// Whether the TDFA would have passed 10,000 states, so that they are made while searching. That is slower, and still linear.
    pub fn is_simulated(&self) -> bool {
        self.0.compiled.machine.is_none()
    }

    /// The name of the group with this number, if it has one.
    pub fn group_name(&self, group: usize) -> Option<&str> {
        let name =
            &self.0.compiled.grammar.rules[0].captures.get(group.checked_sub(1)?)?.label.name;
        Some(&**name).filter(|name| !name.starts_with(|first: char| first.is_ascii_digit()))
    }

    /// The exact matches in `text`.
    pub fn matches<'search, 'text>(&'search self, text: &'text str) -> Matches<'search, 'text> {
        let automaton = self.0.compiled.automaton();
        let (scanner, registers) = (Scanner::default(), vec![0; automaton.registers]);
        Matches {
            search: &self.0,
            automaton,
            text,
            edits: None,
            scanner,
            in_vain: InVain::default(),
            registers,
            lists: Vec::new(),
            next: 0,
            last_end: None,
        }
    }

    /// The matches within `edits`. Each is the cheapest of those that overlap the first one found.
    pub fn approximate_matches<'search, 'text>(
        &'search self,
        text: &'text str,
        edits: Edits,
    ) -> Matches<'search, 'text> {
        Matches { edits: Some(edits), ..self.matches(text) }
    }

    /// The cheapest match within `edits` in all of `text`; of those the leftmost, and then the longest.
    pub fn cheapest(&self, text: &str, edits: Edits) -> Option<Match<'_>> {
        self.0.find_approximate(text, 0, edits, Extent::Everywhere, &mut InVain::default())
    }
}

/// A search that is lazy past `max_states`, and so always at 0.
pub fn search_within(rule: Rule, max_states: usize) -> Result<Search, BuildError> {
    let mut spec =
        Spec { search: true, engine: Engine::Either, max_states: Some(max_states), ..Spec::new() };
    spec.add_rule(0, rule.allow_unreachable().into_syntax(Site(0)));
    let compiled = compile(&spec, Options::default()).map_err(BuildError::new)?;
    Ok(Search(Arc::new(Inner { compiled, approximate: OnceLock::new() })))
}

impl Inner {
    fn find_approximate(
        &self,
        text: &str,
        from: usize,
        edits: Edits,
        extent: Extent,
        in_vain: &mut InVain,
    ) -> Option<Match<'_>> {
        let matcher = self.approximate.get_or_init(|| Approximate::new(&self.compiled.grammar));
        let found = matcher.search(text, from, edits, extent, in_vain)?;
        let tag = |tag: usize| found.tags[tag];
        let mut groups = groups(matcher.layout(), found.span.end, tag, |_| Vec::new());
        groups[0] = Some(found.span.clone());
        Some(Match { search: self, groups, edits: found.edits, cost: found.cost })
    }
}

/// The whole match first.
fn groups(
    layout: &Layout,
    end: usize,
    tag: impl Fn(usize) -> usize,
    history: impl Fn(usize) -> Vec<usize>,
) -> Vec<Option<Range<usize>>> {
    let position = |Position { anchor, distance }| {
        let anchor = if let Anchor::Tag(it) = anchor { tag(it.index()) } else { end };
        (anchor != Register::UNSET).then(|| anchor.wrapping_add_signed(distance))
    };
    let span = |&place: &Place| match place {
        Place::Span([start, end]) => Some(position(start)?..position(end)?),
        Place::Tail => None,
        Place::History(it) => history(tag(it.index())).last_chunk().map(|&[start, end]| start..end),
    };
    let (inner, whole) = layout.places.split_at(layout.places.len() - 1);
    whole.iter().chain(inner).map(span).collect()
}

impl<'search> Matches<'search, '_> {
    fn find(&mut self) -> Option<Match<'search>> {
        if let Some(edits) = self.edits {
            return self.search.find_approximate(
                self.text,
                self.next,
                edits,
                Extent::Overlapping,
                &mut self.in_vain,
            );
        }
        let Self { automaton, registers, lists, .. } = self;
        let engine = self.search.compiled.engine();
        let task = Task::in_whole(automaton, engine, ModeId(0), self.text.as_bytes(), self.next);
        let scanned = self.scanner.scan(task, registers, lists);
        let Scanned::Token { end, .. } = scanned else { return None };
        let layout = &self.search.compiled.nfa.rules[0].layout;
        let tag = |tag: usize| self.registers[Register::END.index() + tag];
        let groups =
            groups(layout, end, tag, |list| Histories::positions(&self.lists, list).to_vec());
        Some(Match { search: self.search, groups, edits: 0, cost: 0 })
    }
}

impl<'search> Iterator for Matches<'search, '_> {
    type Item = Match<'search>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.next <= self.text.len() {
            let Some(found) = self.find() else { break };
            let span = found.span();
            let step = self.text[span.end..].chars().next().map_or(1, char::len_utf8);
            self.next = span.end + if span.is_empty() { step } else { 0 };
            if self.last_end.replace(span.end) != Some(span.end) {
                return Some(found);
            }
        }
        self.next = usize::MAX;
        None
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl Match<'_> {
    /// The whole match.
    pub fn span(&self) -> Range<usize> {
        self.groups[0].clone().unwrap_or_default()
    }

    /// The whole match, and then each group in the order of its `(`, or `None` if it is not set.
    pub fn groups(&self) -> &[Option<Range<usize>>] {
        &self.groups
    }

    /// The group with this name, if it is set.
    pub fn named(&self, name: &str) -> Option<Range<usize>> {
        let captures = &self.search.compiled.grammar.rules[0].captures;
        self.groups[1 + captures.iter().position(|capture| *capture.label.name == *name)?].clone()
    }

    /// How many insertions, deletions and substitutions it took.
    pub fn edits(&self) -> u32 {
        self.edits
    }

    /// What those edits cost.
    pub fn cost(&self) -> u64 {
        self.cost
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Search({})", self.0.compiled.grammar.rules[0].text)
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Match").field("groups", &self.groups).field("edits", &self.edits).finish()
    }
}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Matches").field("last_end", &self.last_end).finish_non_exhaustive()
    }
}
