//! Puts a spec together from strings.

use super::error::BuildError;
use super::lexer::Lexer;
use super::wording::reworded;
use crate::compile;
use lexgen_core::diagnostic::Site;
use lexgen_core::grammar::raw_literal;
use lexgen_core::syntax::{
    self, Action, Change, Context, Engine, Expression, Extent, Flags, Folding, Member, Mode, Name,
    Size, Spec, Tail, Trigger,
};
use lexgen_core::{Options, limits, lints};

/// A part of the closer that [`Rule::tail_until`] looks for.
///
/// For an example, see [For a highlighter](index.html#for-a-highlighter).
#[derive(Clone, Copy, Debug)]
pub enum Piece<'a> {
    /// This very text.
    Text(&'a str),
    /// The text of the rule's capture with this name.
    Capture(&'a str),
    /// A regex, which can stand before the first capture or after the last.
    Regex(&'a str),
}

/// Collects rules in order of priority, and builds a [`Lexer`] for `str` input.
///
/// ```
/// use lexgen_tdfa::dynamic::{Builder, Rule};
///
/// let lexer = Builder::new()
///     .ignore_bom()
///     .max_states(1000)
///     .first_match()
///     .rule(Rule::literal("a"))
///     .include("Shared")
///     .mode("Shared")
///     .rule(Rule::regex("[a-z]+"))
///     .build()?;
///
/// let tokens: Vec<_> = lexer.tokens("\u{FEFF}abc").flatten().map(|(_, token, _)| (token.rule(), token.text())).collect();
/// assert_eq!(tokens, [(0, "a"), (1, "bc")]);
/// # Ok::<(), lexgen_tdfa::dynamic::BuildError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    spec: Spec,
    mode: usize,
}

/// One rule for a [`Builder`]. Its methods mean what the same words do in `lexer!`.
///
/// ```
/// use lexgen_tdfa::dynamic::{Builder, Rule};
///
/// /// The texts that a rule takes from an input.
/// fn taken(rule: Rule, input: &str) -> Vec<&str> {
///     let lexer = Builder::new().rule(rule).rule(Rule::fallback().skip()).build().unwrap();
///     lexer.tokens(input).flatten().map(|(_, token, _)| token.text()).collect()
/// }
///
/// assert_eq!(taken(Rule::literal("if").ignore_case(), "IF if"), ["IF", "if"]);
/// assert_eq!(taken(Rule::regex("[a-c]").except("b"), "abc"), ["a", "c"]);
/// assert_eq!(taken(Rule::regex("[a-z]+").and(".."), "a bc"), ["bc"]);
/// assert_eq!(taken(Rule::literal("<").until(">"), "<a>b>"), ["<a>"]);
/// assert_eq!(taken(Rule::regex("[a-z]").followed_by("="), "a=b"), ["a"]);
/// assert_eq!(taken(Rule::regex("[a-z]").not_followed_by("="), "a=b"), ["b"]);
/// assert_eq!(taken(Rule::regex("[a-z]").after("="), "a=b"), ["b"]);
/// assert_eq!(taken(Rule::regex("[a-z]").not_after("="), "a=b"), ["a"]);
/// assert_eq!(taken(Rule::literal("%").tail_take("code", 2), "%20a"), ["%20"]);
/// assert_eq!(taken(Rule::regex("(?<size>[0-9]):").tail_take_captured("body", "size"), "2:abc"), ["2:ab"]);
/// ```
///
/// A rule can also keep its text, and change the mode more than once:
///
/// ```
/// use lexgen_tdfa::dynamic::{Builder, Rule};
///
/// let lexer = Builder::new()
///     .rule(Rule::literal("$").more())
///     .rule(Rule::literal("{").push("Block").then_push("Block"))
///     .rule(Rule::literal("{").allow_unreachable())
///     .mode("Block")
///     .rule(Rule::literal("}").pop().then_pop())
///     .rule(Rule::literal("!").goto("Main"))
///     .build()?;
///
/// let mut tokens = lexer.tokens("${}");
/// assert_eq!((tokens.next().unwrap()?.1.text(), tokens.depth()), ("${", 3));
/// assert_eq!((tokens.next().unwrap()?.1.text(), tokens.depth()), ("}", 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// For an example with `tail_until`, see [For a highlighter](index.html#for-a-highlighter). For one with `posix`, see
/// [`Token`](crate::Token).
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    /// Of the head. Past the limit, which `build` reports, that grows no deeper.
    depth: usize,
    head: Expression,
    /// The head, as `lexer!` would have it.
    text: String,
    context: Context<String>,
    flags: Flags,
    /// Each regex, and whether it is that of a `#[not_after]`.
    after: Vec<(String, bool)>,
    tail: Option<(String, Extent<String, Expression>)>,
    changes: Vec<Change<String>>,
    action: Action,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// No rules yet. Those added go to mode `Main`.
    pub fn new() -> Self {
        Self { spec: Spec { engine: Engine::Either, ..Spec::new() }, mode: 0 }
    }

    /// Adds a rule to the present mode. Rules are numbered from 0 in the order added.
    pub fn rule(mut self, rule: Rule) -> Self {
        let site = Site::new(self.spec.rules.len() + 1);
        self.spec.add_rule(self.mode, rule.into_syntax(site));
        self
    }

    /// Makes `name` the mode that later rules go to.
    pub fn mode(mut self, name: &str) -> Self {
        let modes = &mut self.spec.modes;
        self.mode = modes.iter().position(|mode| mode.name.text == name).unwrap_or_else(|| {
            modes.push(Mode {
                name: Name { text: name.into(), site: Site(0) },
                members: Vec::new(),
                first_match: false,
            });
            modes.len() - 1
        });
        self
    }

    /// `use name;`: adds another mode's rules at this place in the present one.
    pub fn include(mut self, name: &str) -> Self {
        self.spec.modes[self.mode]
            .members
            .push(Member::Use(Name { text: name.into(), site: Site(0) }));
        self
    }

    /// `#[first_match]` on the present mode: its first rule that matches wins, however short.
    pub fn first_match(mut self) -> Self {
        self.spec.modes[self.mode].first_match = true;
        self
    }

    /// `#[verbatim]`: a carriage return and a byte order mark are characters like any other.
    ///
    /// ```
    /// use lexgen_tdfa::dynamic::{Builder, Rule};
    ///
    /// let lines = Builder::new().rule(Rule::regex(".+")).rule(Rule::literal("\n").skip());
    /// assert_eq!(lines.build()?.tokens("a\r\n").next().unwrap()?.1.text(), "a");
    /// assert_eq!(lines.verbatim().build()?.tokens("a\r\n").next().unwrap()?.1.text(), "a\r");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn verbatim(mut self) -> Self {
        self.spec.verbatim = true;
        self
    }

    /// `#[ignore_bom]`: leaves a byte order mark at the start of the input out of every span.
    pub fn ignore_bom(mut self) -> Self {
        self.spec.ignores_bom = true;
        self
    }

    /// Tries for tables of up to this many states, however long that takes. Otherwise [`build`](Self::build) gives up
    /// on tables after some milliseconds. Without them, states are made while lexing.
    pub fn max_states(mut self, states: usize) -> Self {
        self.spec.max_states = Some(states.min(limits::MOST_STATES));
        self
    }

    /// Runs the compiler.
    ///
    /// # Errors
    ///
    /// For the mistakes that `lexer!` refuses, other than an automaton that is too large.
    pub fn build(&self) -> Result<Lexer, BuildError> {
        let compiled = compile(&self.spec, Options::default()).map_err(BuildError::new)?;
        Ok(Lexer::new(compiled, &self.spec))
    }

    /// What `lexer!` would warn of: rules that build, but are seldom meant. Each has the index of its rule, and
    /// the message. This runs the compiler again.
    ///
    /// ```
    /// use lexgen_tdfa::dynamic::{Builder, Rule};
    ///
    /// let warnings = Builder::new().rule(Rule::regex("^#.*")).warnings();
    /// assert_eq!(warnings[0].0, 0);
    /// assert!(warnings[0].1.starts_with("`^` is the start of the whole input"));
    /// ```
    #[must_use]
    pub fn warnings(&self) -> Vec<(usize, String)> {
        let warnings =
            lints::warnings(&self.spec, compile(&self.spec, Options::default()).as_deref().ok());
        warnings
            .into_iter()
            .map(|it| (it.site.index().saturating_sub(1), reworded(it).to_string()))
            .collect()
    }
}

impl Rule {
    /// Matches `text` itself.
    pub fn literal(text: &str) -> Self {
        let head = Expression::Literal { bytes: text.into(), unicode: true, site: Site(0) };
        Self::new(head, format!("{text:?}"))
    }

    /// Matches a regex. Its named groups are captures.
    pub fn regex(regex: &str) -> Self {
        Self::new(expression(regex), quoted(regex))
    }

    /// `_`: the longest stretch of characters at none of which another rule of the mode matches.
    pub fn fallback() -> Self {
        Self::new(Expression::Name(Name { text: "_".into(), site: Site(0) }), "_".into())
    }

    fn new(head: Expression, text: String) -> Self {
        let (context, flags, action) = (Context::Any, Flags::default(), Action::Expression);
        Self {
            head,
            depth: 0,
            text,
            context,
            flags,
            after: Vec::new(),
            tail: None,
            changes: Vec::new(),
            action,
        }
    }

    /// `- regex`: keeps those of the matches so far that `regex` does not match.
    pub fn except(self, regex: &str) -> Self {
        self.product(regex, true)
    }

    /// `& regex`: keeps those of the matches so far that `regex` matches too.
    pub fn and(self, regex: &str) -> Self {
        self.product(regex, false)
    }

    /// `~regex`: goes on with any text, up to and including the first match of `regex`.
    pub fn until(mut self, regex: &str) -> Self {
        let closer = Expression::Until(Box::new(expression(regex)));
        if self.depth > limits::NESTING {
            return self;
        } else if let Expression::Product { .. } = self.head {
            self.text = format!("({})", self.text);
        }
        self.text += &format!(" ~{}", quoted(regex));
        Self { head: Expression::Sequence(vec![self.head, closer]), depth: self.depth + 1, ..self }
    }

    fn product(mut self, regex: &str, negated: bool) -> Self {
        self.text += &format!(" {} {}", if negated { '-' } else { '&' }, quoted(regex));
        let right = Box::new(expression(regex));
        match &mut self.head {
            // A list of exceptions is one choice, so that it can be long.
            Expression::Product { right: earlier, negated: true, .. } if negated => {
                match &mut **earlier {
                    Expression::Choice(branches) => branches.push(*right),
                    first => *first = Expression::Choice(vec![first.clone(), *right]),
                }
                self
            }
            _ if self.depth > limits::NESTING => self,
            _ => {
                let head = Expression::Product {
                    left: Box::new(self.head),
                    right,
                    negated,
                    site: Site(0),
                };
                Self { head, depth: self.depth + 1, ..self }
            }
        }
    }

    /// `/ regex`, in place of any earlier context.
    pub fn followed_by(self, regex: &str) -> Self {
        Self { context: Context::Positive(regex.into()), ..self }
    }

    /// `/ !regex`, in place of any earlier context.
    pub fn not_followed_by(self, regex: &str) -> Self {
        Self { context: Context::Negative(regex.into()), ..self }
    }

    /// `=> skip`.
    pub fn skip(self) -> Self {
        Self { action: Action::Skip, ..self }
    }

    /// `=> more`.
    pub fn more(self) -> Self {
        Self { action: Action::More, ..self }
    }

    /// `#[push(mode)]`.
    pub fn push(self, mode: &str) -> Self {
        Self { changes: vec![Change::Push(mode.into())], ..self }
    }

    /// `#[pop]`.
    pub fn pop(self) -> Self {
        Self { changes: vec![Change::Pop], ..self }
    }

    /// `#[goto(mode)]`.
    pub fn goto(self, mode: &str) -> Self {
        Self { changes: vec![Change::Goto(mode.into())], ..self }
    }

    /// Pushes `mode` after the rule's other changes of mode.
    pub fn then_push(mut self, mode: &str) -> Self {
        self.changes.push(Change::Push(mode.into()));
        self
    }

    /// Pops a mode after the rule's other changes of mode.
    pub fn then_pop(mut self) -> Self {
        self.changes.push(Change::Pop);
        self
    }

    /// `#[after(regex)]`: a match of `regex` must end where the token starts.
    pub fn after(mut self, regex: &str) -> Self {
        self.after.push((regex.into(), false));
        self
    }

    /// `#[not_after(regex)]`: no match of `regex` may end where the token starts.
    pub fn not_after(mut self, regex: &str) -> Self {
        self.after.push((regex.into(), true));
        self
    }

    /// `.. name @ until(pieces)`, in place of any earlier tail. [`until`](Self::until) is another thing: `~`.
    pub fn tail_until(self, name: &str, pieces: &[Piece<'_>]) -> Self {
        let pieces = pieces.iter().map(|piece| match *piece {
            Piece::Text(text) => Self::literal(text).head,
            Piece::Capture(name) => Expression::Name(Name { text: name.into(), site: Site(0) }),
            Piece::Regex(regex) => expression(regex),
        });
        Self { tail: Some((name.into(), Extent::Until(pieces.collect()))), ..self }
    }

    /// `.. name @ take(size)`, in place of any earlier tail.
    pub fn tail_take(self, name: &str, size: usize) -> Self {
        Self { tail: Some((name.into(), Extent::Take(Size::Fixed(size)))), ..self }
    }

    /// `.. name @ take(size.parse()?)`, in place of any earlier tail. If the capture `size` is no decimal number,
    /// the item is a `BadPosition` error.
    pub fn tail_take_captured(self, name: &str, size: &str) -> Self {
        Self { tail: Some((name.into(), Extent::Take(Size::Decimal(size.into())))), ..self }
    }

    /// `#[ignore_case]`.
    pub fn ignore_case(self) -> Self {
        Self { flags: Flags { case: Some(Folding::Unicode), ..self.flags }, ..self }
    }

    /// `#[posix]`.
    pub fn posix(self) -> Self {
        Self { flags: Flags { posix: true, ..self.flags }, ..self }
    }

    /// `#[allow(unreachable_rule)]`.
    pub fn allow_unreachable(self) -> Self {
        Self { flags: Flags { allow_unreachable: true, ..self.flags }, ..self }
    }

    pub(super) fn into_syntax(self, site: Site) -> syntax::Rule {
        let regex = |text: &str| Expression::Regex { text: text.into(), unicode: true, site };
        let (mut head, text) = (self.head, self.text);
        place(&mut head, site);
        let (context, text) = match &self.context {
            Context::Any => (Context::Any, text),
            Context::Positive(it) => {
                (Context::Positive(regex(it)), format!("{text} / {}", quoted(it)))
            }
            Context::Negative(it) => {
                (Context::Negative(regex(it)), format!("{text} / !{}", quoted(it)))
            }
        };
        let name = |text: String| Name { text, site };
        let mut changes = self.changes.into_iter().map(|change| match change {
            Change::Push(mode) => Change::Push(name(mode)),
            Change::Goto(mode) => Change::Goto(name(mode)),
            Change::Pop => Change::Pop,
        });
        let tail = self.tail.map(|(capture, extent)| {
            let extent = match extent {
                Extent::Until(mut pieces) => {
                    pieces.iter_mut().for_each(|piece| place(piece, site));
                    Extent::Until(pieces)
                }
                Extent::Take(Size::Fixed(size)) => Extent::Take(Size::Fixed(size)),
                Extent::Take(Size::Decimal(capture) | Size::Code(capture)) => {
                    Extent::Take(Size::Decimal(name(capture)))
                }
            };
            Tail { site, capture: Some(name(capture)), extent }
        });
        syntax::Rule {
            site,
            text,
            trigger: Trigger::Match(head, context),
            tail,
            after: self.after.iter().map(|(text, negated)| (site, regex(text), *negated)).collect(),
            flags: self.flags,
            decides_freely: changes.len() > 1,
            change: changes.next(),
            further_changes: changes.collect(),
            action: self.action,
            is_plain: self.action == Action::Expression,
            takes_text: true,
            ..syntax::Rule::default()
        }
    }
}

/// A regex as messages show it. Some highlighters have ones of many pages, which would be slow to escape.
fn quoted(regex: &str) -> String {
    match regex.char_indices().nth(500) {
        Some((cut, _)) => raw_literal(&format!("{}…", &regex[..cut])),
        None => raw_literal(regex),
    }
}

fn expression(regex: &str) -> Expression {
    Expression::Regex { text: regex.into(), unicode: true, site: Site(0) }
}

/// Gives all of a head the site of its rule.
fn place(head: &mut Expression, at: Site) {
    let mut waiting = vec![head];
    while let Some(part) = waiting.pop() {
        match part {
            Expression::Literal { site, .. }
            | Expression::Regex { site, .. }
            | Expression::Name(Name { site, .. }) => *site = at,
            Expression::Sequence(parts) | Expression::Choice(parts) => waiting.extend(parts),
            Expression::Repeat { body, .. }
            | Expression::Capture { body, .. }
            | Expression::Until(body)
            | Expression::Not(body, _) => waiting.push(body),
            Expression::Product { left, right, site, .. } => {
                *site = at;
                waiting.extend([&mut **left, right]);
            }
        }
    }
}
