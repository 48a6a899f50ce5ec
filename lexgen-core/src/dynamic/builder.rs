//! Puts a spec together from strings.

use super::error::BuildError;
use super::lexer::Lexer;
use crate::diagnostic::Site;
use crate::grammar::raw_literal;
use crate::syntax::{
    self, Action, Change, Context, Engine, Expression, Flags, Folding, Member, Mode, Name, Spec,
    Trigger,
};
use crate::{Options, compile, limits};

/// Collects rules in order of priority, and builds a [`Lexer`] for `str` input.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    spec: Spec,
    mode: usize,
}

/// One rule for a [`Builder`]. Its methods mean what the same words do in `lexer!`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    head: String,
    is_regex: bool,
    context: Context<String>,
    flags: Flags,
    change: Option<Change<String>>,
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

    /// Sets the number of states past which the TNFA is simulated. It starts at 100,000.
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
        compile(&self.spec, Options::default()).map(Lexer::new).map_err(BuildError::new)
    }
}

impl Rule {
    /// Matches `text` itself.
    pub fn literal(text: &str) -> Self {
        Self { is_regex: false, ..Self::regex(text) }
    }

    /// Matches a regex. Its named groups are captures.
    pub fn regex(regex: &str) -> Self {
        let (context, flags, action) = (Context::Any, Flags::default(), Action::Expression);
        Self { head: regex.into(), is_regex: true, context, flags, change: None, action }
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
        Self { change: Some(Change::Push(mode.into())), ..self }
    }

    /// `#[pop]`.
    pub fn pop(self) -> Self {
        Self { change: Some(Change::Pop), ..self }
    }

    /// `#[goto(mode)]`.
    pub fn goto(self, mode: &str) -> Self {
        Self { change: Some(Change::Goto(mode.into())), ..self }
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
        let (head, text) = match self.is_regex {
            true => (regex(&self.head), raw_literal(&self.head)),
            false => (
                Expression::Literal { bytes: self.head.clone().into(), unicode: true, site },
                format!("{:?}", self.head),
            ),
        };
        let (context, text) = match &self.context {
            Context::Any => (Context::Any, text),
            Context::Positive(it) => {
                (Context::Positive(regex(it)), format!("{text} / {}", raw_literal(it)))
            }
            Context::Negative(it) => {
                (Context::Negative(regex(it)), format!("{text} / !{}", raw_literal(it)))
            }
        };
        let change = self.change.map(|change| match change {
            Change::Push(text) => Change::Push(Name { text, site }),
            Change::Goto(text) => Change::Goto(Name { text, site }),
            Change::Pop => Change::Pop,
        });
        syntax::Rule {
            site,
            text,
            trigger: Trigger::Match(head, context),
            flags: self.flags,
            change,
            action: self.action,
            is_plain: false,
        }
    }
}
