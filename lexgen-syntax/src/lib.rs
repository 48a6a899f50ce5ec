//! A lexer as it was written: names are unresolved and regexes are still text.
//!
//! It holds no Rust tokens, so the run-time builder can make one too.
//!
//! Depend on `lexgen-tdfa` instead: nothing here is stable.
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "public only for the compiler, the macro and the command")]

pub mod diagnostic;
pub mod limits;

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Lints, Site};

/// What the compiler starts from.
#[derive(Clone, Debug, Default)]
pub struct Spec {
    /// The lexer's name.
    pub site: Site,
    /// Whether the input is `[u8]`.
    pub bytes: bool,
    pub ignores_bom: bool,
    /// Whether it has `#[verbatim]`.
    pub verbatim: bool,
    /// Those on the lexer, which hold for every rule.
    pub flags: Flags,
    /// Whether every mode has `#[first_match]`.
    pub first_match: bool,
    pub max_states: Option<usize>,
    pub engine: Engine,
    /// Whether the one rule is a pattern to search for. It may then match anywhere, or nothing.
    pub search: bool,
    pub definitions: Vec<Definition>,
    /// The words in the items whose `#[cfg]` does not hold. Another build may need such a definition.
    pub switched_off: Vec<String>,
    /// In file order.
    pub rules: Vec<Rule>,
    /// `Main` is first.
    pub modes: Vec<Mode>,
    /// Set if the spec is an enum that derives `Logos`: what else there is to know, by rule.
    pub derived: Option<Vec<DerivedRule>>,
    /// What the parser could not make sense of.
    pub errors: Vec<Diagnostic>,
    /// What it doubts, and no `#[allow]` covers.
    pub warnings: Vec<Diagnostic>,
}

/// A pattern of an enum that derives `Logos`. It is never lazy, and may be one that cannot win.
#[derive(Clone, Debug)]
pub struct DerivedRule {
    /// It takes the place of the order. If it is missing, it follows from the pattern.
    pub priority: Option<usize>,
    /// The named groups that the callback reads. The others only group.
    pub groups: Vec<Name>,
}

/// What runs the rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    #[default]
    Tdfa,
    Nfa,
    /// The TDFA, unless it passes a limit.
    Either,
}

/// The attributes that a rule or the whole lexer can have.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flags {
    pub case: Option<Folding>,
    pub posix: bool,
    /// Set by `#[read_ahead]` and `#[no_read_ahead]`.
    pub read_ahead: Option<bool>,
    pub allow_unreachable: bool,
    pub allowed: Lints,
}

/// Which letters `#[ignore_case]` is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Folding {
    Unicode,
    Ascii,
}

/// An identifier, and where it stands.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub site: Site,
}

/// `let name = body;`
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    /// Missing if it could not be parsed.
    pub body: Option<Expression>,
    pub allowed: Lints,
    /// Whether it stands in an included file.
    pub is_included: bool,
}

/// `mode name { members }`
#[derive(Clone, Debug)]
pub struct Mode {
    pub name: Name,
    pub members: Vec<Member>,
    pub first_match: bool,
}

/// What stands in a mode, in order.
#[derive(Clone, Debug)]
pub enum Member {
    /// An index into [`Spec::rules`].
    Rule(usize),
    Use(Name),
}

/// `trigger => action`, with its attributes.
#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// All that stands between the attributes and `=>`.
    pub site: Site,
    pub text: String,
    pub trigger: Trigger,
    pub tail: Option<Tail<Name, Expression>>,
    /// Each `#[after]`, and with `true` each `#[not_after]`.
    pub after: Vec<(Site, Expression, bool)>,
    pub flags: Flags,
    pub change: Option<Change<Name>>,
    /// Those that follow it, in a lexer that is built at run time.
    pub further_changes: Vec<Change<Name>>,
    pub action: Action,
    /// Whether the action only puts constants and captures together, and so cannot fail or branch.
    pub is_plain: bool,
    /// Whether it uses its text even without a capture, as a variant with a field does in a derive.
    pub takes_text: bool,
    /// Whether the action may drop its text by `continue`.
    pub may_skip: bool,
    /// Whether the action may give its match back.
    pub rereads: bool,
    /// Whether it may go by the state or the depth, or change the mode more than once.
    pub decides_freely: bool,
}

/// What stands before `=>`.
#[derive(Clone, Debug, Default)]
pub enum Trigger {
    /// The rule `_` is written as a name, and is one if there is such a definition.
    Match(Expression, Context<Expression>),
    Eof,
    /// It could not be parsed.
    #[default]
    Broken,
}

/// What follows `..`. `C` stands for a capture, and `P` for a piece of a closer.
#[derive(Clone, Debug)]
pub struct Tail<C, P = Piece> {
    pub site: Site,
    pub capture: Option<C>,
    pub extent: Extent<C, P>,
}

/// Where a tail ends.
#[derive(Clone, Debug)]
pub enum Extent<C, P = Piece> {
    Take(Size<C>),
    Until(Vec<P>),
}

/// The size of a `take`, as far as it is known without running Rust code.
#[derive(Clone, Debug)]
pub enum Size<C> {
    Fixed(usize),
    /// The number that a capture spells.
    Decimal(C),
    Code(String),
}

/// A part of a closer that is one known text once the opener has matched.
#[derive(Clone, Debug)]
pub enum Piece {
    /// It may have [`LINE_END`](lexgen_tables::LINE_END).
    Text(Vec<u8>),
    Capture(usize),
}

/// What must, or must not, follow a token.
#[derive(Clone, Debug)]
pub enum Context<P> {
    Any,
    Positive(P),
    Negative(P),
}

/// A mode attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change<M> {
    Push(M),
    Pop,
    Goto(M),
}

/// The kind of what stands after `=>`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Action {
    Skip,
    More,
    #[default]
    Expression,
    Closure,
}

/// A pattern, as it is written.
#[derive(Clone, Debug)]
pub enum Expression {
    /// `unicode` is false for `b"…"` and `b'…'`.
    Literal {
        bytes: Vec<u8>,
        unicode: bool,
        site: Site,
    },
    /// `unicode` is false for `br"…"`.
    Regex {
        text: Arc<str>,
        unicode: bool,
        site: Site,
    },
    Name(Name),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat {
        body: Box<Expression>,
        min: u32,
        max: Option<u32>,
    },
    Capture {
        name: Name,
        history: bool,
        body: Box<Expression>,
    },
    /// `left - right` if `negated`, and otherwise `left & right`. The site is the operator's.
    Product {
        left: Box<Expression>,
        right: Box<Expression>,
        negated: bool,
        site: Site,
    },
    /// `~a`.
    Until(Box<Expression>),
    /// `!a`. The site is the operator's.
    Not(Box<Expression>, Site),
}

impl Expression {
    /// Calls `visit` on this and on all within it.
    pub fn walk<'e>(&'e self, visit: &mut dyn FnMut(&'e Self)) {
        visit(self);
        match self {
            Self::Literal { .. } | Self::Regex { .. } | Self::Name(_) => {}
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().for_each(|part| part.walk(visit))
            }
            Self::Repeat { body, .. }
            | Self::Capture { body, .. }
            | Self::Until(body)
            | Self::Not(body, _) => body.walk(visit),
            Self::Product { left, right, .. } => {
                [left, right].into_iter().for_each(|part| part.walk(visit))
            }
        }
    }
}

impl Rule {
    /// All the patterns that are written in it.
    pub fn patterns(&self) -> Vec<&Expression> {
        let Trigger::Match(head, context) = &self.trigger else { return Vec::new() };
        [head]
            .into_iter()
            .chain(context.pattern())
            .chain(self.after.iter().map(|it| &it.1))
            .chain(self.closer())
            .collect()
    }

    /// The pieces of its `until`.
    pub fn closer(&self) -> &[Expression] {
        match &self.tail {
            Some(Tail { extent: Extent::Until(pieces), .. }) => pieces,
            _ => &[],
        }
    }
}

impl Spec {
    /// A spec with no rules yet.
    pub fn new() -> Self {
        let main = Mode {
            name: Name { text: "Main".into(), site: Site(0) },
            members: Vec::new(),
            first_match: false,
        };
        Self { modes: vec![main], ..Self::default() }
    }

    /// Whether CR and the byte order mark are characters like any other.
    pub fn is_verbatim(&self) -> bool {
        self.verbatim || self.bytes || self.search || self.derived.is_some()
    }

    /// If `rule` is `_` or `name @ _`, that pattern.
    pub fn fallback<'r>(&self, rule: &'r Rule) -> Option<&'r Expression> {
        let Trigger::Match(head, Context::Any) = &rule.trigger else { return None };
        let body = if let Expression::Capture { body, .. } = head { body } else { head };
        let is_fallback = matches!(body, Expression::Name(name) if name.text == "_")
            && self.definitions.iter().all(|definition| definition.name.text != "_");
        is_fallback.then_some(head)
    }

    /// Adds `rule` at the end of the mode with the index `mode`.
    pub fn add_rule(&mut self, mode: usize, rule: Rule) {
        self.modes[mode].members.push(Member::Rule(self.rules.len()));
        self.rules.push(rule);
    }
}

impl<P> Context<P> {
    pub fn pattern(&self) -> Option<&P> {
        match self {
            Self::Any => None,
            Self::Positive(pattern) | Self::Negative(pattern) => Some(pattern),
        }
    }

    pub fn positive(&self) -> Option<&P> {
        if let Self::Positive(pattern) = self { Some(pattern) } else { None }
    }

    pub fn negative(&self) -> Option<&P> {
        if let Self::Negative(pattern) = self { Some(pattern) } else { None }
    }
}

impl Size<usize> {
    /// `text` gives that of a capture. Nothing if that is no number. Rust code counts as 0.
    pub fn evaluate<'t>(&self, text: impl Fn(usize) -> &'t [u8]) -> Option<usize> {
        match self {
            Self::Fixed(size) => Some(*size),
            Self::Decimal(capture) => std::str::from_utf8(text(*capture)).ok()?.parse().ok(),
            Self::Code(_) => Some(0),
        }
    }
}

impl Piece {
    /// Only for a lexer of `str`.
    pub fn has_line_end(&self) -> bool {
        matches!(self, Self::Text(text) if text.contains(&lexgen_tables::LINE_END))
    }

    /// `text` gives that of a capture, which is empty if that is not set.
    pub fn text<'t>(&'t self, text: impl Fn(usize) -> &'t [u8]) -> &'t [u8] {
        match self {
            Self::Text(own) => own,
            Self::Capture(capture) => text(*capture),
        }
    }
}
