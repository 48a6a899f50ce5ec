//! Approximate matching (Laurikari 2001, §3.3.2): the TNFA is simulated with a cost as one more tag.
//!
//! There is a thread for each node and each number of edits, so that costs can differ while the
//! number of edits stays bounded. Threads are followed cheapest first, so the first to reach a node
//! is the best one there. A lookaround sees the text as it is, and an atomic group is a plain one.

use std::cmp::Reverse;

use lexgen_runtime::format::{Class, Neighbor, Register, RuleId};
use lexgen_runtime::scan::Window;
use lexgen_runtime::threads::{Effect, Node, NodeId, Oracle, Text};

use super::found::{Edit, Found};
use super::in_vain::InVain;
use lexgen_core::Options;
use lexgen_core::alphabet::Alphabet;
use lexgen_core::grammar::{Grammar, Pattern};
use lexgen_core::pack::{self, Packed};
use lexgen_core::syntax::Context;
use lexgen_core::tnfa::{self, Layout, Nfa};

/// How far an approximate match may be from an exact one, in characters.
///
/// ```
/// use lexgen_tdfa::dynamic::{Edits, Search};
///
/// let search = Search::new("colour")?;
/// let edits = Edits::at_most(1).costs(1, 5, 9);
/// let found: Vec<_> = search.approximate_matches("color, colour", edits).map(|it| (it.span(), it.edits(), it.cost())).collect();
/// assert_eq!(found, [(0..5, 1, 5), (7..13, 0, 0)]);
/// # Ok::<(), lexgen_tdfa::dynamic::BuildError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edits {
    most: u8,
    insertion: u32,
    deletion: u32,
    substitution: u32,
}

impl Edits {
    /// At most `edits` edits, each of cost 1.
    pub const fn at_most(edits: u8) -> Self {
        Self { most: edits, insertion: 1, deletion: 1, substitution: 1 }
    }

    /// Sets what it costs that the text has an extra character, lacks one, or has a wrong one.
    #[must_use]
    pub const fn costs(self, insertion: u32, deletion: u32, substitution: u32) -> Self {
        Self { insertion, deletion, substitution, ..self }
    }
}

/// Where a match may start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Everywhere,
    /// Until the best match so far has ended.
    Overlapping,
    /// Only at the first position, and with no edit there. The longest match then wins, and not the cheapest.
    Anchored,
}

/// A TNFA over characters, with a tag for every end of a capture: edits make no distance fixed.
#[derive(Debug)]
pub struct Approximate {
    pub alphabet: Alphabet,
    pub nfa: Nfa,
    /// If it has lookarounds: the same, with tables that can read a text. Those may have to go by bytes.
    exact: Option<(Nfa, Packed)>,
}

/// By number of edits.
type Layers = Vec<Vec<(NodeId, Found)>>;

impl Approximate {
    /// `grammar` has been compiled, and its input is `str`.
    pub fn new(grammar: &Grammar) -> Self {
        let (mut grammar, options) =
            (grammar.clone(), Options { optimize: false, ..Options::default() });
        for rule in &mut grammar.rules {
            rule.posix = false;
            rule.captures.iter_mut().for_each(|capture| capture.label.history = false);
            // Those choices would be made without regard to edits.
            let mut loosen = |part: &mut Pattern| match part {
                Pattern::Atomic(body) | Pattern::Part(body) => {
                    *part = std::mem::replace(body, Pattern::Choice(Vec::new()))
                }
                Pattern::Repeat(repeat) => repeat.greedy |= !grammar.search,
                _ => {}
            };
            rule.head.rewrite(&mut loosen);
            if let Context::Positive(context) | Context::Negative(context) = &mut rule.context {
                context.rewrite(&mut loosen);
            }
        }
        let alphabet = Alphabet::of_characters(&grammar, usize::MAX).expect("there is no limit");
        let nfa = tnfa::build_unlimited(&grammar, &alphabet, options);
        let exact = (!nfa.lookarounds.is_empty()).then(|| {
            let alphabet = Alphabet::new(&grammar, false);
            let nfa = tnfa::build_unlimited(&grammar, &alphabet, options);
            let packed = pack::pack(&grammar, &alphabet, &nfa, None);
            (nfa, packed)
        });
        Self { alphabet, nfa, exact }
    }

    pub(super) fn layout(&self) -> &Layout {
        &self.nfa.rules[0].layout
    }

    pub(super) fn search(
        &self,
        text: &str,
        from: usize,
        edits: Edits,
        extent: Extent,
        in_vain: &mut InVain,
    ) -> Option<Found> {
        // A search's TNFA starts with a choice between the pattern and passing over a character.
        let Node::Split { first, .. } = self.nfa.tnfa.nodes[self.nfa.tnfa.rules[0].start.index()]
        else {
            return None;
        };
        self.find(&[(RuleId(0), first)], text, from, edits, extent, in_vain)
    }

    /// The best match, in `text` from `from` on, of the rules that start at these nodes.
    pub fn find(
        &self,
        starts: &[(RuleId, NodeId)],
        text: &str,
        from: usize,
        edits: Edits,
        extent: Extent,
        in_vain: &mut InVain,
    ) -> Option<Found> {
        let class_of = |character: char| self.alphabet.class_of(character.into());
        let info = |class: Class| &self.alphabet.classes[class.index()];
        let mut behind =
            text[..from].chars().next_back().map_or(Neighbor::Edge, |it| info(class_of(it)).behind);
        let mut threads: Layers = vec![Vec::new(); usize::from(edits.most) + 1];
        let (mut best, mut visited) =
            (None::<Found>, Visited { by_node: vec![0; self.nfa.tnfa.nodes.len()], layers: 0 });
        let automaton = self.exact.as_ref().map(|(_, packed)| packed.automaton());
        let window = Window { bytes: text.as_bytes(), complete: true };
        let exact = self.exact.as_ref().zip(automaton.as_ref());
        let exact = exact
            .map(|((nfa, _), it)| (nfa, Text { tnfa: &nfa.tnfa, alphabet: &it.alphabet, window }));
        in_vain.oracle.move_to(from);
        let symbols = text[from..]
            .char_indices()
            .map(|(offset, it)| (from + offset, it.len_utf8(), class_of(it)));
        for (position, width, class) in symbols.chain([(text.len(), 0, Class::END)]) {
            lexgen_runtime::self_check::count_steps(1);
            let may_start = match extent {
                Extent::Everywhere => best.as_ref().is_none_or(|best| best.cost > 0),
                Extent::Overlapping => best.as_ref().is_none_or(|best| position < best.span.end),
                Extent::Anchored => position == from,
            };
            for &(rule, node) in starts.iter().filter(|_| may_start) {
                let tags = vec![Register::UNSET; self.nfa.tnfa.rules[rule.index()].tags.into()];
                threads[0].push((
                    node,
                    Found {
                        rule,
                        span: position..position,
                        cost: 0,
                        edits: 0,
                        last_edit: None,
                        tags,
                    },
                ));
            }
            if threads.iter().all(Vec::is_empty) {
                break;
            }
            let around = Neighbor::pair(behind, info(class).ahead);
            let mut step = Step {
                nfa: &self.nfa,
                exact,
                oracle: &mut in_vain.oracle,
                edits,
                extent,
                position,
                class,
                around,
                best,
                next: vec![Vec::new(); threads.len()],
                deleted: Vec::new(),
            };
            threads.into_iter().for_each(|layer| step.follow(layer, &mut visited));
            (threads, best, behind) = (step.next, step.best, info(class).behind);
            match best.as_ref().filter(|_| extent == Extent::Overlapping) {
                Some(best) if best.span.end == position => in_vain.note_improvement(),
                Some(best) => threads
                    .iter_mut()
                    .for_each(|layer| in_vain.pass(position, position + width, best, layer)),
                None => {}
            }
        }
        in_vain.record(best.as_ref().map_or(from, |best| best.span.end));
        best
    }
}

/// The work at one position.
struct Step<'a> {
    nfa: &'a Nfa,
    exact: Option<(&'a Nfa, Text<'a>)>,
    oracle: &'a mut Oracle,
    edits: Edits,
    extent: Extent,
    position: usize,
    class: Class,
    around: u64,
    best: Option<Found>,
    next: Layers,
    /// Threads that have passed over a symbol of the pattern, for the next layer at this position.
    deleted: Vec<(NodeId, Found)>,
}

/// For each node, the number of the last layer that had a thread on it.
struct Visited {
    by_node: Vec<usize>,
    layers: usize,
}

impl Step<'_> {
    /// Follows the threads that have one number of edits, the cheapest first.
    fn follow(&mut self, mut layer: Vec<(NodeId, Found)>, visited: &mut Visited) {
        // Of equal costs, a missing character explains more than a wrong one.
        layer.splice(..0, self.deleted.drain(..));
        layer.sort_by_key(|(_, found)| (found.cost, found.span.start));
        layer.reverse();
        visited.layers += 1;
        while let Some((node, found)) = layer.pop() {
            if std::mem::replace(&mut visited.by_node[node.index()], visited.layers)
                != visited.layers
            {
                self.visit(node, found, &mut layer);
            }
        }
    }

    fn visit(&mut self, node: NodeId, mut found: Found, waiting: &mut Vec<(NodeId, Found)>) {
        let (tnfa, position) = (&self.nfa.tnfa, self.position);
        if self.extent != Extent::Anchored
            && self.best.as_ref().is_some_and(|best| found.cost > best.cost)
        {
            return;
        }
        match tnfa.nodes[node.index()] {
            Node::Symbol { set, .. } if tnfa.sets[set.index()].is_empty() => {}
            Node::Symbol { set, next } => {
                self.deleted.extend(
                    self.edited(&found, Edit::Missing(position, set)).map(|found| (next, found)),
                );
                let extra = self.edited(&found, Edit::Extra(position));
                let read = if tnfa.contains(set, self.class) {
                    Some(found)
                } else {
                    self.edited(&found, Edit::Wrong(position, set))
                };
                self.advance(next, read);
                self.advance(node, extra);
            }
            Node::Look { allowed, next } => {
                self.advance(node, self.edited(&found, Edit::Extra(position)));
                waiting.extend((allowed & self.around != 0).then_some((next, found)));
            }
            test @ (Node::Ahead { next, .. } | Node::Behind { next, .. }) => {
                self.advance(node, self.edited(&found, Edit::Extra(position)));
                waiting.extend((self.holds(test) == Some(true)).then_some((next, found)));
            }
            Node::Split { first, second } => {
                waiting.extend([(second, found.clone()), (first, found)])
            }
            Node::Tag { tag, effect, next } => {
                found.tags[tag.index()] =
                    if effect == Effect::Clear { Register::UNSET } else { position };
                waiting.push((next, found));
            }
            Node::Open { next }
            | Node::Close { next }
            | Node::Yield { next }
            | Node::Empty { next } => waiting.push((next, found)),
            Node::Accept => {
                found.span.end = position;
                let weight = u64::from(self.extent != Extent::Anchored);

                let rank = |it: &Found| (weight * it.cost, it.span.start, Reverse(it.span.end));
                if self.best.as_ref().is_none_or(|best| rank(&found) < rank(best)) {
                    self.best = Some(found);
                }
            }
        }
    }

    fn holds(&mut self, mut test: Node) -> Option<bool> {
        let (exact, text) = self.exact?;
        let same = &exact.lookarounds[self.nfa.owner(tnfa::asked(test)?).index()];
        match &mut test {
            Node::Behind { start, length, .. } => {
                (*start, *length) = (same.start, same.reach?.try_into().unwrap_or(u16::MAX))
            }
            Node::Ahead { start, .. } => *start = same.start,
            _ => {}
        }
        self.oracle.holds(text, test, self.position)
    }

    fn edited(&self, found: &Found, edit: Edit) -> Option<Found> {
        let cost = match edit {
            Edit::Extra(_) => self.edits.insertion,
            Edit::Missing(..) => self.edits.deletion,
            Edit::Wrong(..) => self.edits.substitution,
        };
        let has_begun = self.extent != Extent::Anchored || self.position > found.span.start;
        (has_begun && found.edits < self.edits.most.into()).then(|| Found {
            cost: found.cost + u64::from(cost),
            edits: found.edits + 1,
            last_edit: Some(edit),
            ..found.clone()
        })
    }

    fn advance(&mut self, node: NodeId, found: Option<Found>) {
        if let Some(found) = found {
            self.next[found.edits as usize].push((node, found));
        }
    }
}
