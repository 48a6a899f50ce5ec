//! `#[cfg]` and `#[cfg_attr]`. The parser cannot evaluate a condition, so it lists those that it has
//! no answer for, and whoever called it tries again with the answers.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::Parsed;
use super::tokens::{flatten, group, is_punct, render, unwrapped};

/// What stands in the parentheses of `cfg(…)`.
#[derive(Clone, Debug)]
pub struct Condition {
    /// The same for the same tokens, however they are spaced.
    pub text: String,
    pub tokens: TokenStream,
}

impl Condition {
    pub fn new(tokens: &[TokenTree]) -> Self {
        let tokens = unwrapped(tokens);
        Self {
            text: render(&tokens, lexgen_syntax::limits::NESTING),
            tokens: tokens.into_iter().collect(),
        }
    }

    /// For `all(…)`, `any(…)` and `not(…)`: that word, and the conditions inside.
    pub fn parts(&self) -> Option<(String, Vec<Self>)> {
        let [TokenTree::Ident(word), list] = &flatten(self.tokens.clone())[..] else { return None };
        let list = flatten(group(Some(list), Delimiter::Parenthesis)?.stream());
        Some((word.to_string(), split_list(&list).map(Self::new).collect()))
    }
}

/// The parts between commas.
pub(super) fn split_list(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split(|token| is_punct(Some(token), ',')).filter(|part| !part.is_empty())
}

impl Parsed {
    pub(super) fn holds(&mut self, tokens: &[TokenTree]) -> bool {
        let condition = Condition::new(tokens);
        let answer = self.surroundings.conditions.get(&condition.text).copied();
        if answer.is_none() && self.undecided.iter().all(|known| known.text != condition.text) {
            self.undecided.push(condition);
        }
        answer.unwrap_or(false)
    }
}
