//! Runs the TDFA on all stretches at once: the product of it and of what a [`Cutter`] joins.

use lexgen_tables::{ModeId, RuleId};

use super::roles::Cutter;
use super::steps::{AnyBytes, Bytes, Steps, members};
use crate::tdfa::StateId;

lexgen_tables::indexes! {
    /// A node of a [`Graph`].
    NodeId(u32);
}

/// What holds for each of some stretches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// There are none.
    Never,
    /// It is a token of the rule, unless one of those bytes follows it.
    Easy(RuleId, AnyBytes),
    Hard,
}

impl Verdict {
    /// What holds for the stretches of both.
    pub(super) fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Never, it) | (it, Self::Never) => it,
            (Self::Easy(rule, mut doubts), Self::Easy(same, more)) if rule.0 == same.0 => {
                doubts.add(more);
                Self::Easy(rule, doubts)
            }
            _ => Self::Hard,
        }
    }

    pub(super) fn rule(self) -> Option<RuleId> {
        if let Self::Easy(rule, _) = self { Some(rule) } else { None }
    }
}

/// What the bytes so far let join them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Word,
    Number,
    Sigil,
    Blanks,
    Left,
    Return,
    Quoted(u8),
    Ended,
}

/// The beginnings of stretches that have one shape, and lead to one state.
pub(super) struct Node {
    /// For those that end here.
    pub own: Verdict,
    /// For all that come through here.
    pub onward: Verdict,
    /// Whether the TDFA has stopped before here.
    pub has_stopped: bool,
    pub edges: Vec<(AnyBytes, NodeId)>,
}

/// The stretches of one mode.
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// For each state that a token can start in, by the first byte. A skipped blank has none.
    pub firsts: Vec<[Option<NodeId>; 128]>,
}

/// Numbers the nodes as it meets them.
struct Builder<'a> {
    steps: &'a Steps<'a>,
    cutter: &'a Cutter,
    /// By node. Without a state, the TDFA has stopped.
    places: Vec<(Option<StateId>, Shape)>,
    /// By state, and then for no state.
    known: Vec<Vec<(Shape, NodeId)>>,
}

impl Graph {
    pub(super) fn new(steps: &Steps<'_>, mode: ModeId, cutter: &Cutter) -> Self {
        let known = vec![Vec::new(); steps.states() + 1];
        let mut builder = Builder { steps, cutter, places: Vec::new(), known };
        let firsts = steps.starts(mode).into_iter().map(|start| {
            std::array::from_fn(|byte| {
                let shape = builder.first_shape(byte as u8)?;
                Some(builder.node(steps.after(start, byte as u8), shape))
            })
        });
        let mut graph = Self { firsts: firsts.collect(), nodes: Vec::new() };
        while let Some(&(state, shape)) = builder.places.get(graph.nodes.len()) {
            graph.nodes.push(builder.expand(state, shape));
        }
        graph.pass_verdicts_back();
        graph.add_blanks(&builder, mode);
        graph
    }

    /// A blank that the cutter gives a stretch, for another mode's sake, is skipped whatever follows it.
    fn add_blanks(&mut self, builder: &Builder<'_>, mode: ModeId) {
        let (blanks, grammar) = (builder.steps.blanks(mode), &builder.steps.compiled.grammar);
        let mut rules = grammar.modes[mode.index()].rules.iter().copied();
        let Some(skip) = rules.find(|it| grammar.rules[it.index()].is_dropped()) else { return };
        let (verdict, node) =
            (Verdict::Easy(skip, AnyBytes::default()), NodeId::new(self.nodes.len()));
        let edges = vec![(AnyBytes { ascii: blanks, beyond: false }, node)];
        self.nodes.push(Node { own: verdict, onward: verdict, has_stopped: false, edges });
        for byte in members(blanks) {
            let is_all_blank = builder.first_shape(byte).is_some_and(|shape| {
                let is_last_blank = |&(bytes, then): &(AnyBytes, Shape)| {
                    bytes.ascii & !blanks == 0 && then == Shape::Ended
                };
                builder.joining(shape).iter().all(is_last_blank)
            });
            for firsts in self.firsts.iter_mut().filter(|_| is_all_blank) {
                firsts[usize::from(byte)] = Some(node);
            }
        }
    }

    fn pass_verdicts_back(&mut self) {
        let mut sources = vec![Vec::new(); self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            node.edges.iter().for_each(|(_, target)| sources[target.index()].push(index));
        }
        let mut waiting: Vec<usize> = (0..self.nodes.len()).collect();
        while let Some(target) = waiting.pop() {
            for &source in &sources[target] {
                let joint = self.nodes[source].onward.and(self.nodes[target].onward);
                if std::mem::replace(&mut self.nodes[source].onward, joint) != joint {
                    waiting.push(source);
                }
            }
        }
    }
}

impl Builder<'_> {
    fn node(&mut self, state: Option<StateId>, shape: Shape) -> NodeId {
        let known = &mut self.known[state.map_or(self.steps.states(), StateId::index)];
        if let Some(&(_, node)) = known.iter().find(|(known, _)| *known == shape) {
            return node;
        }
        known.push((shape, NodeId::new(self.places.len())));
        self.places.push((state, shape));
        NodeId::new(self.places.len() - 1)
    }

    fn first_shape(&self, byte: u8) -> Option<Shape> {
        let (cutter, is_in) = (self.cutter, |bytes: Bytes| bytes >> byte & 1 != 0);
        Some(match () {
            () if is_in(cutter.blanks) && cutter.skips_blanks => return None,
            () if is_in(cutter.digits) => Shape::Number,
            () if is_in(cutter.words) => Shape::Word,
            () if is_in(cutter.sigils) => Shape::Sigil,
            () if is_in(cutter.blanks | cutter.lines) => Shape::Blanks,
            () if is_in(cutter.lefts) => Shape::Left,
            () if is_in(cutter.returns) => Shape::Return,
            () if is_in(cutter.quotes) => Shape::Quoted(byte),
            () => Shape::Ended,
        })
    }

    /// The bytes that join a stretch of this shape, each with the shape that it then has.
    fn joining(&self, shape: Shape) -> Vec<(AnyBytes, Shape)> {
        let (cutter, ascii) = (self.cutter, |ascii| AnyBytes { ascii, beyond: false });
        match shape {
            Shape::Word => vec![(ascii(cutter.words), shape)],
            Shape::Number => vec![(ascii(cutter.digits), shape)],
            Shape::Sigil => vec![(ascii(cutter.words & !cutter.digits), Shape::Word)],
            Shape::Blanks => vec![(ascii(cutter.blanks), shape)],
            Shape::Left | Shape::Return => {
                let bytes = if shape == Shape::Left { cutter.rights } else { cutter.feeds };
                let with_shape = |byte: u8| Some((ascii(1 << byte), self.first_shape(byte)?));
                members(bytes).filter_map(with_shape).collect()
            }
            Shape::Quoted(quote) => {
                let body = AnyBytes { ascii: cutter.body.ascii & !(1 << quote), ..cutter.body };
                vec![(body, shape), (ascii(1 << quote), Shape::Ended)]
            }
            Shape::Ended => Vec::new(),
        }
    }

    fn expand(&mut self, state: Option<StateId>, shape: Shape) -> Node {
        let everything = AnyBytes { ascii: Bytes::MAX, beyond: true };
        let stopped = || vec![super::steps::Step { bytes: everything, target: None, ends: None }];
        let steps = state.map_or_else(stopped, |state| self.steps.of(state));
        let (mut edges, mut following) = (Vec::new(), Bytes::MAX);
        for (joining, shape) in self.joining(shape) {
            following &= !joining.ascii;
            for step in &steps {
                let ascii = step.bytes.ascii & joining.ascii;
                let beyond = step.bytes.beyond && joining.beyond;
                if ascii != 0 || beyond {
                    edges.push((AnyBytes { ascii, beyond }, self.node(step.target, shape)));
                }
            }
        }
        // The rule is the one that ends here before the most bytes. All other bytes are doubts.
        let (mut rule, mut most) = (None, 0);
        for step in &steps {
            let count = (step.bytes.ascii & following).count_ones();
            if step.ends.is_some() && count > most {
                (rule, most) = (step.ends, count);
            }
        }
        let mut doubts = AnyBytes::default();
        for step in &steps {
            if step.ends != rule {
                doubts.add(AnyBytes { ascii: step.bytes.ascii & following, ..step.bytes });
            }
        }
        let own = match (shape, rule) {
            (Shape::Quoted(_), _) => Verdict::Never,
            (_, Some(rule)) => Verdict::Easy(rule, doubts),
            (_, None) => Verdict::Hard,
        };
        Node { own, onward: own, has_stopped: state.is_none(), edges }
    }
}
