//! The command runs no Rust code. This says where that matters.

use lexgen_core::diagnostic::shorten;
use lexgen_core::grammar::{Rule, RuleId};
use lexgen_core::syntax::{Extent, Size};
use lexgen_parse::any_token;
use lexgen_runtime::Location;
use proc_macro2::TokenTree;

use crate::input::Source;
use crate::outcome::{Failure, Outcome};
use crate::spec::Lexer;
use crate::terminal;

/// The size of the rule's `take`, if that cannot be evaluated.
pub fn size_in_code(rule: &Rule) -> Option<&str> {
    if let Extent::Take(Size::Code(code)) = &rule.tail.as_ref()?.extent { Some(code) } else { None }
}

impl Lexer {
    /// Fails if `rule` has won, and where its token ends is unknown.
    pub fn check_size(
        &self,
        rule: Option<RuleId>,
        source: &Source,
        place: impl FnOnce() -> Location,
    ) -> Outcome<()> {
        let code = |rule: RuleId| {
            Some((rule.0, size_in_code(&self.compiled.grammar.rules[rule.index()])?))
        };
        let Some((rule, code)) = rule.and_then(code) else { return Ok(()) };
        Err(Failure::Unusable(format!(
            "{}:{}: cannot go on, since `take({})` of rule {rule} is Rust code, which the command cannot evaluate\n\
             help: it evaluates a number, and `name.parse()?`",
            source.name,
            place(),
            shorten(code, 60)
        )))
    }

    /// Says so if an action could drop its token, fail, or move the lexer.
    pub fn note_actions(&self) {
        let diverts = |tokens: &[TokenTree]| match &tokens[0] {
            TokenTree::Ident(word) => word == "continue" || word == "return",
            TokenTree::Punct(mark) => mark.as_char() == '?',
            _ => false,
        };
        let actions = self.parsed.actions.iter().enumerate();
        let rules: Vec<String> = actions
            .filter(|&(rule, code)| match &self.parsed.derived {
                Some(derived) => derived.targets[rule].callback.is_some(),
                None => code.handle.is_some() || any_token(code.body.clone(), diverts),
            })
            .map(|(rule, _)| rule.to_string())
            .collect();
        let (which, more) =
            (rules[..rules.len().min(8)].join(", "), if rules.len() > 8 { ", …" } else { "" });
        let actions = if self.parsed.derived.is_some() { "callbacks" } else { "actions" };
        match rules.len() {
            0 => {}
            1 => terminal::say(
                "note",
                &format!(
                    "{actions} are not run, and that of rule {which} could change the outcome"
                ),
            ),
            _ => terminal::say(
                "note",
                &format!(
                    "{actions} are not run, and those of rules {which}{more} could change the outcome"
                ),
            ),
        }
    }
}
