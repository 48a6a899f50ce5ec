//! Builds each pattern backwards, onto the node that comes after it.
//!
//! Symbols with the same future then lead to the same node, which makes this the follow automaton
//! with its ε-edges left in. They are followed during determinization, only where they are needed:
//! flattening them first is quadratic for a wide choice under a star.

use lexgen_runtime::format::{Class, RuleId};
use lexgen_runtime::threads::{Effect, Node, NodeId, OnAccept, RuleInfo, SetId, TagId, Tnfa};

use super::product::{self, Fragment, Operator};
use super::{Layout, Nfa, RuleNodes, tags};
use crate::Options;
use crate::alphabet::utf8::{Tree, any_character};
use crate::alphabet::{Alphabet, truth_table};
use crate::diagnostic::Site;
use crate::grammar::{Grammar, Look, Pattern, Repeat, Rule, Symbols, SymbolsId};
use crate::interner::Interner;
use crate::limits::{self, Excess, Resource};
use crate::syntax::Context;

const MOST_NODES: usize = 3 * limits::SIZE;

/// Which nodes are kept apart. All forms give the same tokens and captures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Every subexpression has an entry and an exit of its own.
    Thompson,
    /// Every symbol leads to a node of its own.
    Position,
    /// Symbols with the same continuation lead to the same node.
    Follow,
    /// So do symbols whose continuations are written alike.
    PartialDerivative,
}

impl Form {
    pub const ALL: [Self; 4] =
        [Self::Thompson, Self::Position, Self::Follow, Self::PartialDerivative];

    pub fn name(self) -> &'static str {
        ["Thompson", "position", "follow", "partial-derivative"][self as usize]
    }
}

/// A set of symbols, as the alphabet reads it.
#[derive(Clone)]
enum Reading {
    One(SetId),
    Bytes(std::rc::Rc<Tree>),
}

/// Adds the nodes of one rule after another.
struct Builder<'a> {
    grammar: &'a Grammar,
    alphabet: &'a Alphabet,
    form: Form,
    limit: usize,
    tnfa: Tnfa,
    readings: Vec<Option<Reading>>,
    /// Keyed by ranges, and numbered as the TNFA's sets.
    sets: Interner,
    /// The nodes that can be shared, and their ids.
    shared: (Interner, Vec<NodeId>),
    /// How many loops whose body can be empty are open. Inside one, a node can be reached again
    /// while its second choice is still waiting, so sharing it would change priorities.
    empty_loops: usize,
    /// Whether `\z` can hold.
    has_end: bool,
    has_looks: bool,
    dead_product: Option<Site>,
    /// The work that products may still take. Nothing once they have taken too much.
    allowance: Option<usize>,
}

/// The rule being built.
#[derive(Clone, Copy)]
struct Scope<'a> {
    rule: &'a Rule,
    layout: &'a Layout,
    posix: bool,
}

pub fn build(grammar: &Grammar, alphabet: &Alphabet, options: Options) -> Result<Nfa, Excess> {
    build_within(grammar, alphabet, options, MOST_NODES)
}

/// For another form of a grammar that is known to be within the limits.
pub fn build_unlimited(grammar: &Grammar, alphabet: &Alphabet, options: Options) -> Nfa {
    build_within(grammar, alphabet, options, usize::MAX).expect("there is no limit")
}

fn build_within(
    grammar: &Grammar,
    alphabet: &Alphabet,
    options: Options,
    limit: usize,
) -> Result<Nfa, Excess> {
    let mut builder = Builder {
        grammar,
        alphabet,
        form: options.form,
        limit,
        tnfa: Tnfa::default(),
        has_end: !options.is_line,
        readings: vec![None; grammar.sets.len()],
        sets: Interner::default(),
        shared: Default::default(),
        empty_loops: 0,
        has_looks: false,
        dead_product: None,
        allowance: Some(if limit == MOST_NODES { limits::PRODUCT_WORK } else { usize::MAX }),
    };
    let mut rules: Vec<RuleNodes> = Vec::new();
    // A rule that stands in both kinds of mode is built again at the end, for those with `#[first_match]`.
    let all = (0..grammar.rules.len()).map(RuleId::new);
    let twins: Vec<RuleId> =
        all.clone().filter(|it| grammar.rules[it.index()].is_built_twice()).collect();
    for (mode, mut lineup) in grammar.lineups() {
        for rule in lineup.iter_mut().filter(|_| grammar.modes[mode].first_match) {
            *rule = twins
                .binary_search(rule)
                .map_or(*rule, |twin| RuleId::new(grammar.rules.len() + twin));
        }
        builder.tnfa.modes.push(lineup);
    }
    for id in all.chain(twins) {
        let rule = &grammar.rules[id.index()];
        let is_first_match =
            rule.in_first_match && (!rule.in_longest_match || rules.len() >= grammar.rules.len());
        rules.push(builder.rule(id, tags::plan(grammar, rule, options.optimize), is_first_match));
        if builder.allowance.is_none() {
            return Err(Excess {
                resource: Resource::ProductWork,
                limit: limits::PRODUCT_WORK,
                rule: id,
            });
        } else if builder.is_full() {
            let largest = (0..rules.len()).max_by_key(|&index| rules[index].nodes.len());
            return Err(Excess {
                resource: Resource::Nodes,
                limit,
                rule: builder.tnfa.rules[largest.unwrap_or(0)].rule,
            });
        }
    }
    Ok(Nfa { tnfa: builder.tnfa, rules })
}

impl Builder<'_> {
    fn is_full(&self) -> bool {
        self.tnfa.nodes.len() > self.limit || self.allowance.is_none()
    }

    fn rule(&mut self, id: RuleId, mut layout: Layout, is_first_match: bool) -> RuleNodes {
        let (rule, first) = (&self.grammar.rules[id.index()], self.tnfa.nodes.len());
        // Where the order of the threads decides, a negative context has to be part of each thread.
        let is_ordered = is_first_match || rule.lazy;
        let unless = rule.context.negative().filter(|_| is_ordered);
        layout.end_distance = layout.end_distance.filter(|_| unless.is_none());
        self.has_looks = false;
        let scope = Scope { rule, layout: &layout, posix: rule.posix && layout.tags > 1 };
        let guard = rule.context.negative().filter(|_| !is_ordered).map(|guard| {
            let accept = self.push(Node::Accept);
            self.pattern(guard, accept, Scope { posix: false, ..scope })
        });
        let mut next = self.push(Node::Accept);
        if let Context::Positive(context) = &rule.context {
            next = self.pattern(context, next, scope);
        } else if let Some(context) = unless {
            next = self
                .filtered(
                    Operator::Unless { classes: self.alphabet.classes.len() },
                    context,
                    next,
                    scope,
                )
                .0;
            self.has_looks = true;
        }
        let first_of_head = self.tnfa.nodes.len();
        let has_cut = layout.end_distance.is_none();
        if has_cut {
            next = self.add(Node::Tag { tag: TagId::END, effect: Effect::Set, next });
        }
        let start = match (has_cut || scope.posix) && !is_ordered && !self.grammar.search {
            true => self.longest(&rule.head, next, scope),
            false => self.pattern(&rule.head, next, scope),
        };
        let start = if self.grammar.search { self.anywhere(start, scope) } else { start };
        let on_accept = match (rule.lazy, self.grammar.search) {
            _ if is_first_match => OnAccept::DropAllLower,
            (true, _) => OnAccept::DropLower,
            (false, true) => OnAccept::DropLaterGroups,
            (false, false) => OnAccept::Continue,
        };
        let Layout { end_distance, tags, .. } = layout;
        self.tnfa.rules.push(RuleInfo {
            start,
            guard,
            on_accept,
            end_distance,
            tags,
            is_dropped: rule.is_dropped(),
            writes_return: rule.writes_return && !is_first_match,
            rule: id,
        });
        RuleNodes {
            nodes: first..self.tnfa.nodes.len(),
            first_of_head,
            ordered: on_accept != OnAccept::Continue || tags > 1 || rule.yields_return,
            has_looks: self.has_looks,
            has_context: rule.context.pattern().is_some(),
            dead_product: self.dead_product.take(),
            layout,
        }
    }

    /// Lets a match start here, or else after any character. Each start is a group of its own.
    fn anywhere(&mut self, start: NodeId, scope: Scope<'_>) -> NodeId {
        let mut first = self.mark(scope.rule.captures.len(), 0, start, scope);
        if !scope.rule.lazy {
            first = self.push(Node::Open { next: first });
        }
        let again = self.push(Node::Accept);
        let reading = self.reading(&any_character());
        let second = self.read(&reading, again);
        self.tnfa.nodes[again.index()] = Node::Split { first, second };
        again
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.tnfa.nodes.push(node);
        NodeId::new(self.tnfa.nodes.len() - 1)
    }

    fn add(&mut self, node: Node) -> NodeId {
        if self.form == Form::PartialDerivative && self.empty_loops == 0 {
            self.share(node)
        } else {
            self.push(node)
        }
    }

    fn share(&mut self, node: Node) -> NodeId {
        let mut key = Vec::new();
        node.encode(&mut key);
        let (index, is_new) = self.shared.0.intern(&key);
        if is_new {
            let id = self.push(node);
            self.shared.1.push(id);
        }
        self.shared.1[index]
    }

    fn pattern(&mut self, pattern: &Pattern, mut next: NodeId, scope: Scope<'_>) -> NodeId {
        if self.is_full() {
            return next;
        }
        let is_symbol = matches!(pattern, Pattern::Symbol(_));
        if self.form == Form::Thompson || self.form == Form::Position && is_symbol {
            next = self.push(Node::Empty { next });
        }
        match pattern {
            Pattern::Symbol(set) => {
                if scope.rule.yields_return && self.grammar.sets[set.index()].starts_line_end() {
                    next = self.add(Node::Yield { next });
                }
                self.symbol(*set, next)
            }
            Pattern::Look(look, _) => {
                self.has_looks = true;
                let allowed =
                    if *look == Look::End && !self.has_end { 0 } else { truth_table(*look) };
                self.add(Node::Look { allowed, next })
            }
            Pattern::Sequence(parts) => {
                for (index, part) in parts.iter().enumerate().rev() {
                    // The last part ends where the whole does.
                    next = self.part(part, next, scope, index + 1 < parts.len());
                }
                next
            }
            Pattern::Choice(branches) => {
                let starts =
                    branches.iter().map(|branch| self.pattern(branch, next, scope)).collect();
                self.choice(starts, next, Self::add)
            }
            Pattern::Repeat(repeat) => self.repeat(repeat, next, scope),
            Pattern::Capture(captured) => {
                let capture = scope.rule.capture(&captured.0);
                let end = self.mark(capture, 1, next, scope);
                let body = self.pattern(&captured.1, end, scope);
                self.mark(capture, 0, body, scope)
            }
            Pattern::Product(product) => {
                let left = self.apart(&product.left, scope);
                let operator = if product.negated { Operator::Without } else { Operator::Both };
                let (start, is_dead) = self.filtered(operator(&left), &product.right, next, scope);
                self.dead_product = self.dead_product.or(is_dead.then_some(product.site));
                start
            }
            Pattern::Shortest(body) => self.filtered(Operator::Shortest, body, next, scope).0,
        }
    }

    /// Builds `pattern` outside the TNFA.
    fn apart(&mut self, pattern: &Pattern, scope: Scope<'_>) -> Fragment {
        let nodes = std::mem::replace(&mut self.tnfa.nodes, vec![Node::Accept]);
        let shared = std::mem::take(&mut self.shared);
        let start = self.pattern(pattern, Fragment::EXIT, scope);
        self.allowance = self
            .allowance
            .and_then(|it| it.checked_sub(self.tnfa.nodes.len()))
            .filter(|_| !self.is_full());
        self.shared = shared;
        Fragment { nodes: std::mem::replace(&mut self.tnfa.nodes, nodes), start }
    }

    /// Adds a product in front of `next`. Also tells whether it has no match.
    fn filtered(
        &mut self,
        operator: Operator<'_>,
        filter: &Pattern,
        next: NodeId,
        scope: Scope<'_>,
    ) -> (NodeId, bool) {
        let filter = self.apart(filter, Scope { posix: false, ..scope });
        let Some(mut allowance) = self.allowance.take() else { return (next, false) };
        let Some(fragment) = product::combine(operator, &filter, self, &mut allowance) else {
            return (next, false);
        };
        self.allowance = Some(allowance);
        let base = self.tnfa.nodes.len();
        let moved = |id: NodeId| NodeId::new(base + id.index());
        self.tnfa.nodes.extend(fragment.nodes.iter().map(|&node| product::redirected(node, moved)));
        self.tnfa.nodes[moved(Fragment::EXIT).index()] = Node::Empty { next };
        (moved(fragment.start), fragment.is_dead())
    }

    /// A subexpression that POSIX makes as long as it can be, if its end `is_free`.
    fn part(&mut self, part: &Pattern, next: NodeId, scope: Scope<'_>, is_free: bool) -> NodeId {
        match scope.posix && is_free && !part.children().is_empty() {
            true => self.longest(part, next, scope),
            false => self.pattern(part, next, scope),
        }
    }

    fn longest(&mut self, pattern: &Pattern, next: NodeId, scope: Scope<'_>) -> NodeId {
        let close = self.push(Node::Close { next });
        let next = self.pattern(pattern, close, scope);
        self.push(Node::Open { next })
    }

    fn mark(&mut self, capture: usize, side: usize, next: NodeId, scope: Scope<'_>) -> NodeId {
        let Some(tag) = scope.layout.sets[capture][side] else { return next };
        let is_history = scope.rule.captures.get(capture).is_some_and(|it| it.label.history);
        self.add(Node::Tag {
            tag,
            effect: if is_history { Effect::Append } else { Effect::Set },
            next,
        })
    }

    fn choice(
        &mut self,
        mut starts: Vec<NodeId>,
        next: NodeId,
        add: fn(&mut Self, Node) -> NodeId,
    ) -> NodeId {
        let Some(last) = starts.pop() else { return self.push(Node::Look { allowed: 0, next }) };
        starts
            .into_iter()
            .rev()
            .fold(last, |second, first| add(self, Node::Split { first, second }))
    }

    /// Laid out as the `regex` crate does, since that decides between paths through empty
    /// iterations: `x*` is `(x+)?` if `x` can be empty, and the optional copies of `x{m,n}` nest.
    fn repeat(&mut self, repeat: &Repeat, exit: NodeId, scope: Scope<'_>) -> NodeId {
        let split = |enter, prefer_entering: bool| match prefer_entering {
            true => Node::Split { first: enter, second: exit },
            false => Node::Split { first: exit, second: enter },
        };
        let (mut next, mut required) = (exit, repeat.min);
        if let Some(max) = repeat.max {
            for copy in (repeat.min..max).rev() {
                // Under POSIX an optional iteration may be empty only if it is the first. One that
                // reads something outranks the exit anyway, by making the repeat longer.
                let enter = self.iteration(repeat, next, scope);
                next = self.add(split(enter, repeat.greedy && !(scope.posix && copy > 0)));
            }
        } else {
            let can_be_empty = repeat.body.can_be_empty();
            let again = self.push(Node::Accept);
            self.empty_loops += usize::from(can_be_empty);
            let enter = self.iteration(repeat, again, scope);
            self.empty_loops -= usize::from(can_be_empty);
            self.tnfa.nodes[again.index()] = split(enter, repeat.greedy);
            next = match required {
                0 if can_be_empty => self.push(split(enter, repeat.greedy)),
                0 => again,
                _ => enter,
            };
            required = required.saturating_sub(1);
        }
        (0..required).fold(next, |next, _| self.iteration(repeat, next, scope))
    }

    fn iteration(&mut self, repeat: &Repeat, next: NodeId, scope: Scope<'_>) -> NodeId {
        let repeats = repeat.max != Some(1);
        let mut start = self.part(&repeat.body, next, scope, repeats);
        if scope.posix && repeats && !self.is_full() {
            repeat.body.walk(&mut |part| match part {
                Pattern::Capture(captured) if !captured.0.history => {
                    for tag in
                        scope.layout.sets[scope.rule.capture(&captured.0)].into_iter().flatten()
                    {
                        start = self.add(Node::Tag { tag, effect: Effect::Clear, next: start });
                    }
                }
                _ => {}
            });
        }
        start
    }

    fn symbol(&mut self, set: SymbolsId, next: NodeId) -> NodeId {
        let reading = match &self.readings[set.index()] {
            Some(known) => known.clone(),
            None => {
                let reading = self.reading(&self.grammar.sets[set.index()]);
                self.readings[set.index()].insert(reading).clone()
            }
        };
        self.read(&reading, next)
    }

    fn reading(&mut self, symbols: &Symbols) -> Reading {
        match self.alphabet.characters || symbols.width() == Some(1) {
            true => Reading::One(self.set(&symbols.ranges)),
            false => Reading::Bytes(Tree::new(symbols).into()),
        }
    }

    fn read(&mut self, reading: &Reading, next: NodeId) -> NodeId {
        match reading {
            Reading::One(set) => self.add(Node::Symbol { set: *set, next }),
            Reading::Bytes(tree) => self.bytes(tree, next),
        }
    }

    /// Always shares, or each first byte of `\w` would have its own copy of the later ones.
    fn bytes(&mut self, tree: &Tree, next: NodeId) -> NodeId {
        let mut starts = Vec::new();
        for (ranges, rest) in &tree.0 {
            let next = if rest.0.is_empty() { next } else { self.bytes(rest, next) };
            let set = self.set(ranges);
            starts.push(self.share(Node::Symbol { set, next }));
        }
        self.choice(starts, next, Self::share)
    }

    fn set(&mut self, ranges: &[(u32, u32)]) -> SetId {
        let key: Vec<u32> = ranges.iter().flat_map(|&(first, last)| [first, last]).collect();
        let (index, is_new) = self.sets.intern(&key);
        if is_new {
            self.tnfa.sets.push(self.alphabet.classes_in(ranges));
        }
        SetId::new(index)
    }
}

impl product::Sets for Builder<'_> {
    fn classes(&self, set: SetId) -> &[Class] {
        &self.tnfa.sets[set.index()]
    }

    fn add(&mut self, classes: Vec<Class>) -> SetId {
        // No range starts with this.
        let key: Vec<u32> =
            [u32::MAX].into_iter().chain(classes.iter().map(|it| it.0.into())).collect();
        let (index, is_new) = self.sets.intern(&key);
        self.tnfa.sets.extend(is_new.then_some(classes));
        SetId::new(index)
    }
}
