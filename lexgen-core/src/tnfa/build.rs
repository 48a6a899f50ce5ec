//! Builds each pattern backwards, onto the node that comes after it.
//!
//! Symbols with the same future then lead to the same node, which makes this the follow automaton
//! with its ε-edges left in. They are followed during determinization, only where they are needed:
//! flattening them first is quadratic for a wide choice under a star.

use lexgen_tables::{Outcome, RuleId};
use lexgen_threads::Interner;
use lexgen_threads::{Effect, Node, NodeId, RuleInfo, TagId, Tnfa};

use super::lookarounds::{Bodies, Stretch};
use super::product::{self, Fragment, Operator, Sets};
use super::symbols::Reading;
use super::{Layout, Lookaround, Nfa, RuleNodes, asked, tags};
use crate::Options;
use crate::alphabet::utf8::any_character;
use crate::alphabet::{Alphabet, truth_table};
use crate::budget::{Excess, Resource};
use crate::diagnostic::Site;
use crate::grammar::{Grammar, Look, Pattern, Rule};
use crate::limits;
use crate::order;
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

/// Adds the nodes of one rule after another.
pub(super) struct Builder<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) alphabet: &'a Alphabet,
    options: Options,
    limit: usize,
    pub(super) tnfa: Tnfa,
    rules: Vec<RuleNodes>,
    pub(super) lookarounds: Vec<Lookaround>,
    pub(super) bodies: Bodies,
    pub(super) readings: Vec<Option<Reading>>,
    /// Keyed by ranges, and numbered as the TNFA's sets.
    pub(super) sets: Interner,
    /// The nodes that can be shared, and their ids.
    shared: (Interner, Vec<NodeId>),
    /// How many loops whose body can be empty are open. Inside one, a node can be reached again
    /// while its second choice is still waiting, so sharing it would change priorities.
    pub(super) empty_loops: usize,
    has_looks: bool,
    dead_product: Option<Site>,
    /// The work that products may still take. Nothing once they have taken too much.
    allowance: Option<usize>,
}

/// Which of a rule's matches counts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Policy {
    Longest,
    First,
    /// Each, since more follows: it is the first pattern of a closer.
    Every,
}

/// The rule being built, and where in it.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub(super) id: RuleId,
    pub(super) rule: &'a Rule,
    pub(super) layout: &'a Layout,
    pub(super) posix: bool,
    /// Whether lazy repeats make final choices.
    pub(super) minds_laziness: bool,
    /// The innermost stretch, the one to whose end a lazy repeat here would look, and the one for which choices here are final.
    pub(super) stretch: Option<Stretch>,
    pub(super) lazy: Option<Stretch>,
    pub(super) choices: Option<Stretch>,
}

impl Scope<'_> {
    /// The scope in front of `pattern`.
    pub(super) fn before(self, pattern: &Pattern) -> Self {
        let is_settled = self.lazy.map(|it| it.0) == self.stretch.map(|it| it.0);
        if is_settled || pattern.can_be_empty() {
            self
        } else {
            Self { lazy: self.stretch, ..self }
        }
    }

    /// For a pattern of which only the set of matches counts.
    pub(super) fn for_filter(self) -> Self {
        Self { posix: false, stretch: None, lazy: None, choices: None, ..self }
    }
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
    let mut builder = Builder::new(grammar, alphabet, options, limit);
    // A rule that stands in both kinds of mode is built again at the end, for those with `#[first_match]`.
    let all = (0..grammar.rules.len()).map(RuleId::new);
    let twins: Vec<RuleId> =
        all.clone().filter(|it| grammar.rules[it.index()].is_built_twice()).collect();
    for mode in &grammar.modes {
        let twin = |rule: &RuleId| twins.binary_search(rule).ok().filter(|_| mode.first_match);
        let rules = mode
            .rules
            .iter()
            .map(|rule| twin(rule).map_or(*rule, |twin| RuleId::new(grammar.rules.len() + twin)));
        builder.tnfa.modes.push(rules.collect());
    }
    for (index, id) in all.clone().chain(twins).enumerate() {
        let rule = &grammar.rules[id.index()];
        let is_first_match =
            rule.in_first_match && (!rule.in_longest_match || index >= grammar.rules.len());
        builder.rule(id, rule, if is_first_match { Policy::First } else { Policy::Longest })?;
    }
    let mut closers = None;
    for (id, rule) in all.zip(&grammar.rules) {
        for (head, policy) in
            rule.closer.iter().flatten().cloned().zip([Policy::Every, Policy::Longest])
        {
            let side = Rule {
                head,
                captures: Vec::new(),
                tail: None,
                yields_return: false,
                ..rule.clone()
            };
            closers
                .get_or_insert_with(|| Builder::new(grammar, alphabet, options, limit))
                .rule(id, &side, policy)?;
        }
    }
    Ok(builder.into_nfa(closers.map(|it| Box::new(it.into_nfa(None)))))
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, alphabet: &'a Alphabet, options: Options, limit: usize) -> Self {
        Self {
            grammar,
            alphabet,
            options,
            limit,
            tnfa: Tnfa::default(),
            rules: Vec::new(),
            lookarounds: Vec::new(),
            bodies: Bodies::default(),
            readings: vec![None; grammar.sets.len()],
            sets: Interner::default(),
            shared: Default::default(),
            empty_loops: 0,
            has_looks: false,
            dead_product: None,
            allowance: Some(if limit == MOST_NODES { limits::PRODUCT_WORK } else { usize::MAX }),
        }
    }

    fn into_nfa(self, closers: Option<Box<Nfa>>) -> Nfa {
        Nfa { tnfa: self.tnfa, rules: self.rules, lookarounds: self.lookarounds, closers }
    }

    pub(super) fn is_full(&self) -> bool {
        self.tnfa.nodes.len() + self.bodies.nodes.len() > self.limit || self.allowance.is_none()
    }

    fn rule(&mut self, id: RuleId, rule: &Rule, policy: Policy) -> Result<(), Excess> {
        let (first, is_search) = (self.tnfa.nodes.len(), self.grammar.search);
        let (mut layout, cuts) = (
            tags::plan(self.grammar, rule, self.options.optimize),
            policy == Policy::First || is_search,
        );
        if cuts
            && (rule.context.negative().is_some()
                || rule.patterns().any(|it| it.has(Pattern::looks_ahead)))
        {
            // Its accept may wait for a lookahead, and read on meanwhile.
            (layout.end_distance, self.tnfa.any) =
                (None, Sets::add(self, self.alphabet.real().collect()));
        }
        self.has_looks = false;
        let minds_laziness = policy != Policy::First && self.grammar.minds_laziness(rule);
        let whole = Some(Stretch(0)).filter(|_| minds_laziness && policy == Policy::Longest);
        let posix = rule.posix && layout.tags > 1;
        let scope = Scope {
            id,
            rule,
            layout: &layout,
            posix,
            minds_laziness,
            stretch: whole,
            lazy: whole,
            choices: None,
        };
        let accept = self.push(Node::Accept);
        let context = match &rule.context {
            Context::Any => accept,
            Context::Positive(context) => self.pattern(context, accept, scope),
            Context::Negative(context) => {
                self.lookaround(context, (false, true), None, accept, scope)
            }
        };
        let (first_of_head, mut next) = (self.tnfa.nodes.len(), context);
        let has_cut = layout.end_distance.is_none();
        if has_cut {
            next = self.add(Node::Tag { tag: TagId::END, effect: Effect::Set, next });
        }
        let mut start = match if cuts { is_search && !rule.lazy } else { has_cut || posix } {
            true => self.longest(&rule.head, next, scope),
            false => self.pattern(&rule.head, next, scope),
        };
        if let Some(whole) = whole.filter(|_| rule.patterns().any(Pattern::is_lazy)) {
            self.finish(whole, accept, scope);
        }
        if is_search {
            start = self.anywhere(start, scope);
        } else if policy == Policy::Every {
            start = self.summary(first, start);
        }
        let (nodes, lookarounds) = (first..self.tnfa.nodes.len(), self.append_bodies(first));
        let Layout { end_distance, tags, .. } = layout;
        let flags = match layout.is_plain(rule) {
            _ if rule.is_dropped() => Outcome::DROPPED,
            true => 0,
            false => Outcome::ACTS,
        };
        self.tnfa.rules.push(RuleInfo {
            start,
            cuts,
            end_distance,
            tags,
            flags,
            has_looks: self.has_looks,
            writes_return: rule.writes_return && policy != Policy::First,
            rule: id,
        });
        self.rules.push(RuleNodes {
            nodes,
            first_of_head,
            guard: rule.context.negative().and(asked(self.tnfa.nodes[context.index()])),
            ordered: cuts || tags > 1 || rule.yields_return,
            has_context: rule.context.pattern().is_some()
                || !lookarounds.is_empty() && rule.has_context(),
            lookarounds,
            dead_product: self.dead_product.take(),
            layout,
        });
        self.check(id)
    }

    /// Fails if the `last` rule has passed a limit.
    fn check(&self, last: RuleId) -> Result<(), Excess> {
        let (resource, limit, rule) = match self.allowance {
            _ if !self.is_full() => return Ok(()),
            None => (Resource::ProductWork, limits::PRODUCT_WORK, last),
            Some(_) => {
                let sizes = self.rules.iter().map(|it| it.nodes.len() + it.lookarounds.len());
                let largest = self.tnfa.rules.iter().zip(sizes).max_by_key(|it| it.1);
                (Resource::Nodes, self.limit, largest.map_or(last, |it| it.0.rule))
            }
        };
        Err(Excess { resource, limit, rule, lookaround: None })
    }

    /// A node in front of `next` that has all that the nodes from `first` on can read. A closer's search passes over the rest.
    fn summary(&mut self, first: usize, next: NodeId) -> NodeId {
        let mut classes = Vec::new();
        for node in &self.tnfa.nodes[first..] {
            if let Node::Symbol { set, .. } = node {
                classes.extend_from_slice(&self.tnfa.sets[set.index()]);
            }
        }
        let set = Sets::add(self, order::distinct(classes));
        self.push(Node::Symbol { set, next })
    }

    /// Lets a match start here, or else after any character.
    fn anywhere(&mut self, start: NodeId, scope: Scope<'_>) -> NodeId {
        let first = self.mark(scope.rule.captures.len(), 0, start, scope);
        let again = self.push(Node::Accept);
        let reading = self.reading(&any_character());
        let second = self.read(&reading, again);
        self.tnfa.nodes[again.index()] = Node::Split { first, second };
        again
    }

    pub(super) fn push(&mut self, node: Node) -> NodeId {
        self.tnfa.nodes.push(node);
        NodeId::new(self.tnfa.nodes.len() - 1)
    }

    pub(super) fn add(&mut self, node: Node) -> NodeId {
        if self.options.form == Form::PartialDerivative && self.empty_loops == 0 {
            self.share(node)
        } else {
            self.push(node)
        }
    }

    pub(super) fn share(&mut self, node: Node) -> NodeId {
        let mut key = Vec::new();
        node.encode(&mut key);
        let (index, is_new) = self.shared.0.intern(&key);
        if is_new {
            let id = self.push(node);
            self.shared.1.push(id);
        }
        self.shared.1[index]
    }

    pub(super) fn pattern(
        &mut self,
        pattern: &Pattern,
        mut next: NodeId,
        scope: Scope<'_>,
    ) -> NodeId {
        if self.is_full() {
            return next;
        }
        let is_symbol = matches!(pattern, Pattern::Symbol(_));
        if self.options.form == Form::Thompson || self.options.form == Form::Position && is_symbol {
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
                    if *look == Look::End && self.options.is_line { 0 } else { truth_table(*look) };
                self.add(Node::Look { allowed, next })
            }
            Pattern::Sequence(parts) => {
                let mut scope = scope;
                for (index, part) in parts.iter().enumerate().rev() {
                    // The last part ends where the whole does.
                    next = self.part(part, next, scope, index + 1 < parts.len());
                    scope = scope.before(part);
                }
                next
            }
            Pattern::Choice(branches) => {
                let starts =
                    branches.iter().map(|branch| self.pattern(branch, next, scope)).collect();
                self.choice(starts, next, |builder, first, second| {
                    let node = builder.split(first, second, scope);
                    builder.add(node)
                })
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
            Pattern::Around(around) => self.lookaround(
                &around.body,
                (around.behind, around.negated),
                Some(&around.spot),
                next,
                scope,
            ),
            Pattern::Atomic(body) => self.stretch(body, true, next, scope),
            Pattern::Part(body) if scope.minds_laziness => self.stretch(body, false, next, scope),
            Pattern::Part(body) => self.pattern(body, next, scope),
            Pattern::Shortest(body) => self.filtered(Operator::Shortest, body, next, scope).0,
        }
    }

    /// Builds `pattern` outside the TNFA.
    pub(super) fn apart(&mut self, pattern: &Pattern, scope: Scope<'_>) -> Fragment {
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
        let filter = self.apart(filter, scope.for_filter());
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
    pub(super) fn part(
        &mut self,
        part: &Pattern,
        next: NodeId,
        scope: Scope<'_>,
        is_free: bool,
    ) -> NodeId {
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

    pub(super) fn choice(
        &mut self,
        mut starts: Vec<NodeId>,
        next: NodeId,
        split: impl Fn(&mut Self, NodeId, NodeId) -> NodeId,
    ) -> NodeId {
        let Some(last) = starts.pop() else { return self.push(Node::Look { allowed: 0, next }) };
        starts.into_iter().rev().fold(last, |second, first| split(self, first, second))
    }
}
