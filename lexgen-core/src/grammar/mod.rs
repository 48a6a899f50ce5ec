//! A lexer with its names resolved, its regexes parsed and its rules checked.
//!
//! Before: a [`Spec`], with any mistakes. After: each rule has patterns over numbered sets of symbols, each
//! mode lists its rules by priority, and every mistake that needs no automaton has been reported.

mod captures;
#[cfg(feature = "logos")]
pub(crate) mod derived;
mod expand;
mod folding;
mod groups;
mod line_ends;
mod modes;
mod pattern;
mod regex;
mod regex_error;
mod sets;
mod tail;
mod validate;

use lexgen_tables::BYTE_ORDER_MARK;
pub use lexgen_tables::{ModeId, RuleId};
pub use pattern::{Around, Label, Pattern, Product, Repeat, Width};
pub use regex_error::{explain_angles, raw_literal};
pub use regex_syntax::hir::Look;
pub use sets::{Listed, Symbols, SymbolsId, common_width, utf8_width};

use crate::diagnostic::{Diagnostic, Site, shorten};
use crate::limits;
use crate::syntax::{self, Action, Change, Context, Expression, Spec, Tail, Trigger};

/// All that the automata are built from.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// Whether the input is `str`.
    pub utf8: bool,
    /// See [`Spec::is_verbatim`].
    pub is_verbatim: bool,
    /// Whether the input starts after its byte order mark, and whether the first item's span has that all the same.
    pub ignores_bom: bool,
    pub spans_bom: bool,
    /// By rule, for an enum that derives `Logos`. Its errors are long: see [`Automaton::has_long_errors`].
    ///
    /// [`Automaton::has_long_errors`]: lexgen_tables::Automaton::has_long_errors
    pub priorities: Option<Vec<usize>>,
    /// See [`Spec::search`].
    pub search: bool,
    /// By [`SymbolsId`].
    pub sets: Vec<Symbols>,
    /// By [`RuleId`].
    pub rules: Vec<Rule>,
    /// By [`ModeId`].
    pub modes: Vec<Mode>,
}

/// The rules that compete while the lexer is in it.
#[derive(Clone, Debug)]
pub struct Mode {
    pub name: String,
    /// With each `use` written out, the highest priority first, and without `eof` and `_`.
    pub rules: Vec<RuleId>,
    pub eof: Option<RuleId>,
    /// The rule `_`.
    pub fallback: Option<RuleId>,
    pub first_match: bool,
}

/// Its `head` matches the token, which its `context` may have to follow.
#[derive(Clone, Debug)]
pub struct Rule {
    pub site: Site,
    /// Its source, on one line.
    pub text: String,
    /// Matches nothing for `eof` and `_`, and for a rule with a mistake.
    pub head: Pattern,
    pub context: Context<Pattern>,
    pub tail: Option<Tail<usize>>,
    /// If its closer has patterns: what stands before the pieces of the `tail`, and after them.
    pub closer: Option<[Pattern; 2]>,
    /// Whether it stands in a mode with `#[first_match]`, and in one without.
    pub in_first_match: bool,
    pub in_longest_match: bool,
    /// In order of first appearance.
    pub captures: Vec<Capture>,
    pub eof: bool,
    pub fallback: bool,
    pub lazy: bool,
    pub posix: bool,
    /// Whether it writes `\r`, and whether it loses a tie to such a rule where it takes a CR as a line end.
    pub writes_return: bool,
    pub yields_return: bool,
    pub allow_unreachable: bool,
    pub change: Option<Change<ModeId>>,
    /// See [`syntax::Rule::further_changes`].
    pub further_changes: Vec<Change<ModeId>>,
    pub action: Action,
    /// See [`syntax::Rule::is_plain`].
    pub is_plain: bool,
    /// See [`syntax::Rule::takes_text`].
    pub takes_text: bool,
    /// See [`syntax::Rule::rereads`].
    pub rereads: bool,
    /// See [`syntax::Rule::decides_freely`].
    pub decides_freely: bool,
}

/// A name that the rule's action gets.
#[derive(Clone, Debug)]
pub struct Capture {
    pub label: Label,
    /// Whether every match sets it.
    pub certain: bool,
    /// Whether the name stands in more than one branch.
    pub shared: bool,
}

/// A token or an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// Missing for an error.
    pub rule: Option<RuleId>,
    pub span: std::ops::Range<usize>,
    /// Each capture that is set, by its index in the rule, with each iteration of a `name[]`.
    pub captures: Vec<(usize, std::ops::Range<usize>)>,
}

impl Grammar {
    /// Whether any rule has a `name[]` capture.
    pub fn has_histories(&self) -> bool {
        self.rules.iter().flat_map(|rule| &rule.captures).any(|capture| capture.label.history)
    }

    /// Whether the lazy repeats of `rule` decide for themselves, in a mode without `#[first_match]`.
    pub fn minds_laziness(&self, rule: &Rule) -> bool {
        !self.search && (self.priorities.is_none() || rule.lazy)
    }

    /// Where the first token of `input` starts.
    pub fn first_position(&self, input: &[u8]) -> usize {
        if self.ignores_bom && input.starts_with(BYTE_ORDER_MARK) {
            BYTE_ORDER_MARK.len()
        } else {
            0
        }
    }

    /// How many matches in a row may leave a lexer where it was, before that counts as a circle.
    ///
    /// If the mode alone decides what comes next, a way out takes no mode twice.
    pub fn most_stalls(&self) -> u8 {
        let stalls = |rule: &Rule| rule.rereads || rule.head.can_be_empty();
        let is_free = |rule: &Rule| rule.decides_freely && stalls(rule);
        match () {
            () if self.rules.iter().any(is_free) => u8::MAX,
            () if self.rules.iter().any(stalls) => self.modes.len().try_into().unwrap_or(u8::MAX),
            () => 0,
        }
    }
}

impl Rule {
    /// Its head, its context, and those of its closer.
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        [&self.head].into_iter().chain(self.context.pattern()).chain(self.closer.iter().flatten())
    }

    /// Whether text after a match's end can decide if it counts.
    pub fn has_context(&self) -> bool {
        let is_open = |part: &Pattern| part.looks_ahead() || matches!(part, Pattern::Part(_));
        self.lazy || self.context.pattern().is_some() || self.head.has(is_open)
    }

    /// Whether its tokens need nothing done, so that the scanners can pass over them.
    pub fn is_dropped(&self) -> bool {
        self.action == Action::Skip && self.change.is_none() && self.tail.is_none()
    }

    /// Whether it needs nodes of its own for the modes with `#[first_match]`.
    pub fn is_built_twice(&self) -> bool {
        self.in_first_match && self.in_longest_match
    }

    /// Whether it is neither `eof` nor `_`.
    pub fn has_pattern(&self) -> bool {
        !self.eof && !self.fallback
    }

    /// Its source, short enough for a message.
    pub fn excerpt(&self) -> String {
        shorten(&self.text, 60)
    }

    /// The index of the capture with this label.
    pub fn capture(&self, label: &Label) -> usize {
        let found = self.captures.iter().position(|capture| capture.label.name == label.name);
        found.expect("every label of a checked rule is listed")
    }
}

/// A rule with a mistake stays, matching nothing, so that later passes can find further mistakes.
pub fn resolve(spec: &Spec, errors: &mut Vec<Diagnostic>) -> Grammar {
    let mut grammar = Grammar {
        utf8: !spec.bytes,
        is_verbatim: spec.is_verbatim(),
        ignores_bom: spec.ignores_bom,
        spans_bom: false,
        priorities: None,
        search: spec.search,
        sets: Vec::new(),
        rules: Vec::new(),
        modes: Vec::new(),
    };
    let counts =
        [(spec.rules.len(), limits::RULES, "rules"), (spec.modes.len(), limits::MODES, "modes")];
    if let Some((count, limit, what)) = counts.into_iter().find(|(count, limit, _)| count > limit) {
        let message = format!("this lexer has {count} {what}, and the limit is {limit}");
        errors.push(Diagnostic::new(spec.site, message));
        return grammar;
    }
    if spec.rules.is_empty() && errors.is_empty() && spec.derived.is_none() {
        let error = Diagnostic::new(spec.site, "this lexer has no rules");
        errors.push(error.help(r#"a rule looks like `r"[0-9]+" => Token::Number,`"#));
    }

    grammar.modes = modes::resolve(spec, errors);
    let mut stands_in = vec![[false; 2]; spec.rules.len()];
    for mode in &grammar.modes {
        mode.rules
            .iter()
            .for_each(|rule| stands_in[rule.index()][usize::from(mode.first_match)] = true);
    }
    let mut expander = expand::Expander::new(spec, errors);
    for (written, [in_longest_match, in_first_match]) in spec.rules.iter().zip(stands_in) {
        let mut rule =
            Rule { in_longest_match, in_first_match, ..blank_rule(spec, written, expander.errors) };
        if !rule.has_pattern() {
            expander.errors.extend(validate::needs_pattern(written));
        }
        if let Some(Expression::Capture { name, history, .. }) = spec.fallback(written) {
            let label = Label {
                name: name.text.as_str().into(),
                history: *history,
                spot: name.site.into(),
            };
            expander.errors.extend(validate::check_fallback(&label));
            rule.captures.push(Capture { label, certain: true, shared: false });
        }
        let patterns = match &written.trigger {
            _ if rule.fallback => None,
            Trigger::Match(head, context) => expander.rule(written, head, context),
            _ => None,
        };
        if let Some((head, context)) = patterns {
            let complete = Rule { head, context, ..rule.clone() };
            #[cfg(feature = "logos")]
            let complete =
                derived::keep_groups(complete, spec, grammar.rules.len(), expander.errors);
            let checked = validate::check(complete, spec, expander.sets());
            let checked = checked.map_err(|errors| expander.errors.extend(errors)).ok();
            if let Some(checked) =
                checked.and_then(|it| tail::check(it, written, spec, &mut expander))
            {
                let allow_unreachable =
                    spec.flags.allow_unreachable || written.flags.allow_unreachable;
                rule = Rule { allow_unreachable, ..checked };
            }
        }
        // At run time, only an action can name a token's captures, or change the mode.
        rule.is_plain &= spec.engine != syntax::Engine::Either
            || rule.captures.is_empty() && rule.change.is_none();
        grammar.rules.push(rule);
    }
    grammar.sets = expander.finish();
    keep_rare_gotos_in_actions(&mut grammar.rules);
    if !grammar.is_verbatim {
        line_ends::rank(&mut grammar);
        pass_byte_order_mark(&mut grammar, spec);
    }
    #[cfg(feature = "logos")]
    derived::rank(&mut grammar, spec);
    grammar
}

/// With a plain `#[goto]`, the scanner looks the next mode up after every token. That beats a jump to an action only where
/// most tokens have one.
fn keep_rare_gotos_in_actions(rules: &mut [Rule]) {
    let count = |changes: bool| {
        rules.iter().filter(|it| it.is_plain && it.change.is_some() == changes).count()
    };
    if count(true) < count(false) {
        rules.iter_mut().for_each(|rule| rule.is_plain &= rule.change.is_none());
    }
}

/// A mark is passed over unless a rule writes it. A lexer that skips nothing must lose no byte, even so.
fn pass_byte_order_mark(grammar: &mut Grammar, spec: &Spec) {
    if spec.ignores_bom || grammar.sets.iter().any(|set| set.listed.byte_order_mark) {
        return;
    }
    let skips = |(rule, written): (&Rule, &syntax::Rule)| {
        (rule.action == Action::Skip || written.may_skip)
            && (rule.fallback || rule.tail.is_some() || !rule.head.is_always_empty())
    };
    grammar.ignores_bom = true;
    grammar.spans_bom = !grammar.rules.iter().zip(&spec.rules).any(skips);
}

fn blank_rule(spec: &Spec, written: &syntax::Rule, errors: &mut Vec<Diagnostic>) -> Rule {
    let mut resolve = |change: &Change<syntax::Name>| match change {
        Change::Push(name) => modes::find(spec, name, errors).map(Change::Push),
        Change::Goto(name) => modes::find(spec, name, errors).map(Change::Goto),
        Change::Pop => Some(Change::Pop),
    };
    Rule {
        site: written.site,
        text: crate::diagnostic::printable(&written.text),
        head: Pattern::Choice(Vec::new()),
        context: Context::Any,
        tail: None,
        closer: None,
        in_first_match: false,
        in_longest_match: false,
        captures: Vec::new(),
        eof: matches!(written.trigger, Trigger::Eof),
        fallback: spec.fallback(written).is_some(),
        lazy: false,
        writes_return: false,
        yields_return: false,
        posix: spec.flags.posix || written.flags.posix,
        allow_unreachable: true,
        change: written.change.as_ref().and_then(&mut resolve),
        further_changes: written.further_changes.iter().filter_map(resolve).collect(),
        action: written.action,
        is_plain: written.is_plain && written.tail.is_none(),
        takes_text: written.takes_text,
        rereads: written.rereads,
        decides_freely: written.decides_freely,
    }
}
