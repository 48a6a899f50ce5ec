//! Finds a closer that has patterns: one before the text from the captures, and one after it.
//!
//! Both patterns are simulated side by side, and of two threads on a node the one that started sooner stays. A thread
//! that gets through the first goes on in the second if the *middle* text stands there. The two-way search tells where
//! it does, and lets the simulation pass over all that is far from there.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::closer::{Closer, Search};
use crate::format::{Alphabet, RuleId};
use crate::input::is_continuation;
use crate::scan::{Closing, Window};
use crate::threads::{Node, NodeId, Oracle, SetId, Text, Tnfa};

/// Once a closer has been found, threads that cannot make it longer are dropped every so many bytes. The oracle
/// remembers them, so that not each token follows them again.
const PRUNING: usize = 64;

/// A node, and where its thread started. They are kept in the order of those starts.
type Thread = (NodeId, usize);

/// All that lasts from one search to the next.
pub(super) struct Closings {
    tnfa: Tnfa,
    oracle: Oracle,
    /// The offset of the window in which the positions count.
    base: usize,
    /// The index of the first of the closer's two rules in the TNFA.
    rule: usize,
    middle: Vec<u8>,
    has_lines: bool,
    progress: Option<Progress>,
}

/// One search.
struct Progress {
    /// Where the tail starts, and from where the `search` counts.
    start: usize,
    search: Search,
    position: usize,
    /// Up to here, there is nothing to pass over.
    busy_until: usize,
    reach: usize,
    /// The threads in the first pattern, and in the second.
    threads: [Vec<Thread>; 2],
    /// Those in the middle: where that ends, and where they started.
    crossing: VecDeque<(usize, usize)>,
    best: Option<Range<usize>>,
    is_over: bool,
}

impl Closings {
    #[inline]
    pub(super) fn new(words: &[u32]) -> Self {
        let (oracle, base, rule, middle, has_lines, progress) = Default::default();
        Self { tnfa: Tnfa::decode(words), oracle, base, rule, middle, has_lines, progress }
    }
}

impl Closing for Closings {
    #[inline]
    fn begin(&mut self, rule: RuleId, middle: Vec<u8>, has_lines: bool) {
        self.rule = self.tnfa.rules.partition_point(|it| it.rule < rule);
        (self.middle, self.has_lines, self.progress) = (middle, has_lines, None);
    }

    #[inline]
    fn find(
        &mut self,
        alphabet: &Alphabet<'_>,
        window: Window<'_>,
        base: usize,
        start: usize,
    ) -> Option<Range<usize>> {
        if core::mem::replace(&mut self.base, base) != base {
            (self.oracle, self.progress) = Default::default();
        }
        let (pieces, rules) = ([&self.middle[..]], &self.tnfa.rules[self.rule..]);
        let middle = Closer(&pieces, self.has_lines);
        let progress = self.progress.get_or_insert_with(|| {
            self.oracle.reach = start;
            Progress::new(start, Search::new(middle))
        });
        let text = Text { tnfa: &self.tnfa, alphabet, window };
        // The first rule starts with a node that is never entered, and only has that set.
        let Node::Symbol { set: read, next } = self.tnfa.nodes[rules[0].start.index()] else {
            crate::impossible()
        };
        let starts = [next, rules[1].start];
        let mut finder = Finder {
            text,
            middle,
            starts,
            read,
            oracle: &mut self.oracle,
            it: progress,
            may_prune: true,
        };
        while !finder.it.is_over {
            finder.pass_idle();
            finder.step()?;
        }
        progress.best.clone()
    }

    #[inline]
    fn extent(&self) -> Range<usize> {
        let Some(it) = &self.progress else { return 0..0 };
        let starts =
            it.threads.iter().flatten().map(|it| it.1).chain(it.crossing.iter().map(|it| it.1));
        let first = starts.chain(it.best.as_ref().map(|it| it.start)).fold(it.position, usize::min);
        first..it.reach.max(it.position).max(self.oracle.reach)
    }
}

impl Progress {
    #[inline]
    fn new(start: usize, search: Search) -> Self {
        let (threads, crossing, best, is_over) = Default::default();
        Self {
            start,
            search,
            position: start,
            busy_until: start,
            reach: start,
            threads,
            crossing,
            best,
            is_over,
        }
    }

    #[inline]
    fn is_idle(&self) -> bool {
        self.threads.iter().all(Vec::is_empty) && self.crossing.is_empty()
    }
}

/// A search, with the text at hand.
struct Finder<'a> {
    text: Text<'a>,
    middle: Closer<'a>,
    /// Of the two patterns.
    starts: [NodeId; 2],
    /// All that the first can read.
    read: SetId,
    oracle: &'a mut Oracle,
    it: &'a mut Progress,
    may_prune: bool,
}

impl Finder<'_> {
    /// The first place of the middle from the position on that lies before `limit`, or else where it may yet be.
    #[inline]
    fn next_middle(&mut self, limit: usize) -> Result<Range<usize>, usize> {
        let (Window { bytes, complete }, Progress { start, search, position, reach, .. }) =
            (self.text.window, &mut *self.it);
        let end = limit.min(bytes.len());
        loop {
            match search.find(self.middle, &bytes[*start..end], !complete || end < bytes.len()) {
                Some(found) if *start + found.start < *position => search.pass_match(),
                Some(found) => {
                    *reach = (*start + found.end).max(*reach);
                    return Ok(*start + found.start..*start + found.end);
                }
                None => {
                    *reach = end.max(*reach);
                    return Err(if complete && end == bytes.len() {
                        usize::MAX
                    } else {
                        *start + search.place()
                    });
                }
            }
        }
    }

    /// With no thread alive, moves on to the first place from which the first pattern could reach the next middle.
    #[inline]
    fn pass_idle(&mut self) {
        let Text { tnfa, alphabet, window: Window { bytes, .. } } = self.text;
        if self.it.position < self.it.busy_until || !self.it.is_idle() || self.middle.length() == 0
        {
            return;
        }
        let next = self.next_middle(usize::MAX).map_or_else(|place| place, |found| found.start);
        let (mut position, first) = (next.clamp(self.it.position, bytes.len()), self.it.position);
        self.it.busy_until = position + 1;
        let is_inside = |position: usize| {
            alphabet.utf8 && bytes.get(position).is_some_and(|&it| is_continuation(it))
        };
        while next != usize::MAX && position > first {
            let before = if is_inside(position) {
                position - 1
            } else {
                alphabet.step_back(bytes, position, 1, |_| false)
            };
            if !is_inside(position) && !tnfa.contains(self.read, alphabet.symbol(bytes, before).0) {
                break;
            }
            position = before;
        }
        self.it.position = position;
    }

    /// Reads a symbol. Gives nothing, and changes nothing, if the window is too short.
    #[inline]
    fn step(&mut self) -> Option<()> {
        crate::self_check::count_steps(1);
        let (text, position, mut best) = (self.text, self.it.position, self.it.best.clone());
        let (symbol, mark) = (text.symbol(position), self.oracle.mark(text.tnfa));
        let is_inside = text.alphabet.utf8
            && text.window.bytes.get(position).is_some_and(|&it| is_continuation(it));
        let new = (best.is_none() && !is_inside).then_some((self.starts[0], position));
        // The first start of a thread whose fate the window cannot tell.
        let (mut later, mut in_doubt, mut through) = ([Vec::new(), Vec::new()], usize::MAX, None);
        for (node, start) in self.it.threads[0].iter().copied().chain(new) {
            let explored = self
                .oracle
                .explore(text, node, mark, symbol, &mut |next| later[0].push((next, start)));
            in_doubt = if explored.is_starved { in_doubt.min(start) } else { in_doubt };
            through = through.or(explored.accepts.then_some(start));
        }
        let mut crossing = None;
        if let Some(start) = through {
            // Each line end in it can be two bytes.
            match self.next_middle(position + 2 * self.middle.length() + 1) {
                Ok(found) if found.start == position => crossing = Some((found.end, start)),
                Err(place) if place <= position => in_doubt = in_doubt.min(start),
                _ => {}
            }
        }
        let has_crossed = |it: &&(usize, usize)| it.0 == position;
        let crossed = self
            .it
            .crossing
            .iter()
            .take_while(has_crossed)
            .chain(crossing.iter().filter(has_crossed));
        let (earlier, new) = (&self.it.threads[1], crossed.map(|it| it.1).min());
        let (before, after) = earlier.split_at(earlier.partition_point(|it| Some(it.1) <= new));
        for &(node, start) in
            before.iter().chain(&new.map(|start| (self.starts[1], start))).chain(after)
        {
            let explored = self
                .oracle
                .explore(text, node, mark, symbol, &mut |next| later[1].push((next, start)));
            in_doubt = if explored.is_starved { in_doubt.min(start) } else { in_doubt };
            if explored.accepts && best.as_ref().is_none_or(|best| start <= best.start) {
                best = Some(start..position);
            }
        }
        let last_start = best.as_ref().map_or(usize::MAX - 1, |best| best.start);
        if in_doubt <= last_start || symbol.class.is_none() && best.is_none() {
            return None;
        }
        self.it.crossing.extend(crossing);
        while self.it.crossing.front().is_some_and(|it| it.0 == position) {
            self.it.crossing.pop_front();
        }
        later.iter_mut().for_each(|threads| threads.retain(|it| it.1 <= last_start));
        (self.it.threads, self.it.position) = (later, position + symbol.width);
        if best.is_some() && position / PRUNING != self.it.position / PRUNING {
            self.prune();
        }
        self.oracle.move_to(self.it.start);
        // With a closer found, a later middle only counts for a thread that started no later.
        while self.it.crossing.back().is_some_and(|it| it.1 > last_start) {
            self.it.crossing.pop_back();
        }
        self.it.is_over = symbol.width == 0 || best.is_some() && self.it.is_idle();
        self.it.best = best;
        Some(())
    }

    #[inline]
    fn prune(&mut self) {
        let Self { text, oracle, may_prune, it: Progress { threads, position, .. }, .. } = self;
        for threads in threads {
            threads.retain(|&(node, _)| {
                let can_match = may_prune.then(|| oracle.starts(*text, node, *position)).flatten();
                *may_prune = can_match.is_some();
                can_match != Some(false)
            });
        }
    }
}
