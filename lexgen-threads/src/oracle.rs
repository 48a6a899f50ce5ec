//! Decides lookarounds by reading the input around them.
//!
//! A look-behind is matched from as far back as it can reach. A lookahead is run until it matches or fails. What that
//! shows is recorded at evenly spaced *posts*: all its nodes there fail, or one of them matches. So each run that passes a
//! post learns of one more node, and time stays linear.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Debt, Judge, Node, NodeId, Tnfa};
use lexgen_tables::Window;
use lexgen_tables::{Alphabet, Class, Neighbor};

/// The bytes between posts.
const SPACING: usize = 64;
/// The position of the line feed before a later line, which is lexed without it.
const BEFORE: usize = usize::MAX - 1;
/// The position of a symbol that is in no text.
const ANYWHERE: usize = usize::MAX;

/// An automaton, and the text that it runs on.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "their types say it")]
pub struct Text<'a> {
    pub tnfa: &'a Tnfa,
    pub alphabet: &'a Alphabet<'a>,
    pub window: Window<'a>,
}

/// What comes next at some position.
#[derive(Clone, Copy)]
pub struct Symbol {
    pub position: usize,
    /// Nothing where a window ends and the input may not.
    pub class: Option<Class>,
    pub width: usize,
    pub around: u64,
}

/// Where the ε-edges from some nodes lead.
#[derive(Clone, Copy, Default)]
pub struct Explored {
    pub accepts: bool,
    /// Whether the text at hand was too short to follow them all.
    pub is_starved: bool,
}

/// What is known of one text.
#[derive(Debug, Default)]
pub struct Oracle {
    /// The position of the last symbol that a lookahead has looked at.
    pub reach: usize,
    pub marks: Marks,
    waiting: Vec<NodeId>,
    /// By post and node: whether there is a match from there, and the reach of the run that found out.
    records: BTreeMap<(usize, NodeId), (bool, usize)>,
    /// The runs that wait for more input.
    paused: Vec<Run>,
    /// By position and start, while an outer look-behind is being decided.
    behinds: BTreeMap<(usize, NodeId), bool>,
}

/// Room for searches, in any text.
#[derive(Debug, Default)]
pub struct Marks {
    /// By node: the mark of the last search that got there.
    visited: Vec<u64>,
    last: u64,
}

/// A lookahead that is being decided.
#[derive(Debug)]
struct Run {
    question: (NodeId, usize),
    position: usize,
    /// Each with the entry of the `trail` that it comes from, counted from 1.
    nodes: Vec<(NodeId, usize)>,
    /// The nodes at each post so far: the post, the node, and the entry that it comes from.
    trail: Vec<(usize, NodeId, usize)>,
}

/// The oracle as the judge of one position.
pub struct Hearing<'a> {
    oracle: &'a mut Oracle,
    text: Text<'a>,
    position: usize,
    /// Whether the text at hand was too short for some lookaround.
    pub is_starved: bool,
    pub was_asked: bool,
}

impl Symbol {
    /// One with no text around it, so that any lookaround starves.
    #[inline]
    pub fn anywhere(class: Class, around: u64) -> Self {
        Self { position: ANYWHERE, class: Some(class), width: 0, around }
    }
}

impl Text<'_> {
    /// The class and the width of the symbol at `position`. Nothing where the window ends and the input may not.
    #[inline(always)]
    pub fn class(&self, position: usize) -> Option<(Class, usize)> {
        match position < self.window.bytes.len() {
            true => Some(self.alphabet.symbol(self.window.bytes, position)),
            false => self.window.complete.then_some((Class::END, 0)),
        }
    }

    #[inline]
    pub fn symbol(&self, position: usize) -> Symbol {
        if position == BEFORE {
            let class = self.alphabet.symbol(b"\n", 0).0;
            let around = Neighbor::pair(Neighbor::Edge, self.alphabet.seen_from_before(class));
            return Symbol { position, class: Some(class), width: 2, around };
        }
        let Some((class, width)) = self.class(position) else {
            return Symbol { position, class: None, width: 0, around: 0 };
        };
        let behind = self.alphabet.behind(self.window.bytes, position);
        let around = Neighbor::pair(behind, self.alphabet.seen_from_before(class));
        Symbol { position, class: Some(class), width, around }
    }
}

impl Judge for Hearing<'_> {
    #[inline]
    fn pass(&mut self, test: Node, owes: Debt) -> Option<Debt> {
        let holds = self.oracle.holds(self.text, test, self.position);
        (self.is_starved, self.was_asked) = (self.is_starved || holds.is_none(), true);
        holds?.then_some(owes)
    }
}

impl Hearing<'_> {
    /// Whether the nodes from `start` have a match that begins before `symbol`, if that alone tells.
    #[inline]
    pub fn foresee(&mut self, start: NodeId, symbol: Symbol) -> Option<bool> {
        let (tnfa, mut reads, mut completes) = (self.text.tnfa, false, false);
        let mark = self.oracle.mark(tnfa);
        let explored = self.oracle.explore(self.text, start, mark, symbol, &mut |next| {
            (reads, completes) = (true, completes || tnfa.nodes[next.index()] == Node::Accept);
        });
        let matches = explored.accepts || completes;
        (matches || !reads && !explored.is_starved).then_some(matches)
    }
}

impl Oracle {
    /// The judge for `position`.
    #[inline]
    pub fn at<'a>(&'a mut self, text: Text<'a>, position: usize) -> Hearing<'a> {
        Hearing { oracle: self, text, position, is_starved: false, was_asked: false }
    }

    /// The text has moved or changed.
    #[inline]
    pub fn forget(&mut self) {
        *self = Self { marks: core::mem::take(&mut self.marks), ..Self::default() };
    }

    /// Nothing before `position` will be asked for a while.
    #[inline]
    pub fn move_to(&mut self, position: usize) {
        self.paused.clear();
        while let Some(old) =
            self.records.first_entry().filter(|it| it.key().0 < position / SPACING)
        {
            old.remove();
        }
    }

    /// Whether a lookaround holds at `position`. Nothing if the window is too short to tell.
    #[inline]
    pub fn holds(&mut self, text: Text<'_>, test: Node, position: usize) -> Option<bool> {
        match test {
            _ if position == ANYWHERE => None,
            Node::Ahead { start, negated, .. } => {
                Some(self.starts(text, start, position)? != negated)
            }
            Node::Behind { start, length, negated, .. } => {
                Some(self.ends(text, start, length, position)? != negated)
            }
            _ => Some(true),
        }
    }

    /// A mark for [`explore`](Self::explore) that no node has.
    #[inline]
    pub fn mark(&mut self, tnfa: &Tnfa) -> u64 {
        self.marks.visited.resize(tnfa.nodes.len(), 0);
        self.marks.last += 1;
        self.marks.last
    }

    /// Follows the ε-edges from `from` to the nodes without this `mark`. `read` gets each node after the symbol.
    /// A lookaround has nodes of its own, so deciding one leaves these marks alone.
    #[inline]
    pub fn explore(
        &mut self,
        text: Text<'_>,
        from: NodeId,
        mark: u64,
        symbol: Symbol,
        read: &mut dyn FnMut(NodeId),
    ) -> Explored {
        let (mut explored, others) = (Explored::default(), self.waiting.len());
        self.waiting.push(from);
        while let Some(id) = (self.waiting.len() > others).then(|| self.waiting.pop()).flatten() {
            if core::mem::replace(&mut self.marks.visited[id.index()], mark) == mark {
                continue;
            }
            match (text.tnfa.nodes[id.index()], symbol.class) {
                (Node::Accept, _) => explored.accepts = true,
                (Node::Symbol { .. } | Node::Look { .. }, None) => explored.is_starved = true,
                (Node::Symbol { set, next }, Some(class)) if text.tnfa.contains(set, class) => {
                    read(next)
                }
                (Node::Symbol { .. }, _) => {}
                (Node::Look { allowed, .. }, _) if allowed & symbol.around == 0 => {}
                (Node::Split { first, second }, _) => self.waiting.extend([first, second]),
                (test @ (Node::Ahead { next, .. } | Node::Behind { next, .. }), _) => {
                    let holds = self.holds(text, test, symbol.position);
                    explored.is_starved |= holds.is_none();
                    self.waiting.extend((holds == Some(true)).then_some(next));
                }
                (
                    Node::Look { next, .. }
                    | Node::Tag { next, .. }
                    | Node::Open { next }
                    | Node::Close { next }
                    | Node::Yield { next }
                    | Node::Empty { next },
                    _,
                ) => self.waiting.push(next),
            }
        }
        explored
    }

    /// Whether the nodes from `start` have a match that ends at `end`.
    #[inline]
    fn ends(&mut self, text: Text<'_>, start: NodeId, length: u16, end: usize) -> Option<bool> {
        if let Some(&known) = self.behinds.get(&(end, start)) {
            return Some(known);
        }
        // This entry tells the inner ones that they are.
        let is_inner =
            self.behinds.insert((usize::MAX, start), false).is_some() || self.behinds.len() > 1;
        let step_back =
            || text.alphabet.step_back(text.window.bytes, end, length.into(), |_| false);
        let mut position = if end == BEFORE { end } else { step_back() };
        if position == 0 && text.alphabet.before_start == Neighbor::LineFeed {
            position = BEFORE;
        }
        let (mut nodes, mut later) = (Vec::new(), Vec::new());
        let last = loop {
            lexgen_tables::self_check::count_steps(1);
            let (symbol, mark, mut all) =
                (text.symbol(position), self.mark(text.tnfa), Explored::default());
            for node in nodes.drain(..).chain([start]) {
                all.add(self.explore(text, node, mark, symbol, &mut |next| later.push(next)));
            }
            if position == end || (end..BEFORE).contains(&position) {
                break all;
            }
            core::mem::swap(&mut nodes, &mut later);
            position = position.wrapping_add(symbol.width);
        };
        let holds = (last.accepts || !last.is_starved).then_some(last.accepts);
        match holds {
            Some(holds) if is_inner => _ = self.behinds.insert((end, start), holds),
            None if is_inner => {}
            _ => self.behinds.clear(),
        }
        holds
    }

    /// Whether the nodes from `start` have a match that begins at `position`.
    #[inline]
    pub fn starts(&mut self, text: Text<'_>, start: NodeId, position: usize) -> Option<bool> {
        let question = (start, position);
        let mut run = match self.paused.iter().position(|run| run.question == question) {
            Some(index) => self.paused.swap_remove(index),
            None => Run { question, position, nodes: alloc::vec![(start, 0)], trail: Vec::new() },
        };
        let mut later = Vec::new();
        let matched = 'reading: loop {
            lexgen_tables::self_check::count_steps(1);
            let (symbol, mark, mut is_starved) =
                (text.symbol(run.position), self.mark(text.tnfa), false);
            self.reach = self.reach.max(run.position);
            for &(node, from) in &run.nodes {
                let explored =
                    self.explore(text, node, mark, symbol, &mut |next| later.push((next, from)));
                if explored.accepts {
                    break 'reading Some(from);
                }
                is_starved |= explored.is_starved;
            }
            if is_starved {
                self.paused.push(run);
                return None;
            }
            run.nodes.clear();
            run.position += symbol.width;
            let post = run.position / SPACING;
            if post == symbol.position / SPACING {
                core::mem::swap(&mut run.nodes, &mut later);
            }
            for (node, from) in later.drain(..) {
                let Some(&(holds, reach)) = self.records.get(&(post, node)) else {
                    run.trail.push((post, node, from));
                    run.nodes.push((node, run.trail.len()));
                    continue;
                };
                self.reach = self.reach.max(reach);
                if holds {
                    break 'reading Some(from);
                }
            }
            if run.nodes.is_empty() {
                break None;
            }
        };
        self.record(&run.trail, matched);
        Some(matched.is_some())
    }

    /// `matched` is the entry of the `trail` from which a match was found, if one was.
    #[inline]
    fn record(&mut self, trail: &[(usize, NodeId, usize)], matched: Option<usize>) {
        let Some(mut entry) = matched else {
            let failures = trail.iter().map(|&(post, node, _)| ((post, node), (false, self.reach)));
            return self.records.extend(failures);
        };
        while let Some(&(post, node, from)) = entry.checked_sub(1).map(|index| &trail[index]) {
            self.records.insert((post, node), (true, self.reach));
            entry = from;
        }
    }
}

impl Explored {
    #[inline]
    fn add(&mut self, other: Self) {
        self.accepts |= other.accepts;
        self.is_starved |= other.is_starved;
    }
}
