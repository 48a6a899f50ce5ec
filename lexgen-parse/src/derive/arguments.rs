//! The lists in the derive's attributes.

use proc_macro2::{Delimiter, TokenTree};

use super::super::action::closing_comma;
use super::super::tokens::{flatten, group, is_operator, is_punct, is_word, unwrapped};

/// What stands between two commas. It is never empty.
pub(super) struct Argument {
    pub(super) tokens: Vec<TokenTree>,
}

impl Argument {
    pub(super) fn is_named(&self, name: &str) -> bool {
        is_word(self.tokens.first(), name)
    }

    /// What follows the `=` that stands after so many `words`.
    pub(super) fn value(&self, words: usize) -> Option<&[TokenTree]> {
        let value = self.tokens.get(words + 1..).filter(|value| !value.is_empty());
        value.filter(|_| is_punct(self.tokens.get(words), '='))
    }

    /// The arguments of `name(…)`.
    pub(super) fn list(&self) -> Option<Vec<Self>> {
        let list =
            group(self.tokens.get(1), Delimiter::Parenthesis).filter(|_| self.tokens.len() == 2)?;
        Some(split_arguments(&flatten(list.stream())))
    }
}

/// Splits at the commas that are not in generic arguments or a closure's parameters.
pub(super) fn split_arguments(mut tokens: &[TokenTree]) -> Vec<Argument> {
    let mut arguments = Vec::new();
    while !tokens.is_empty() {
        let end = closing_comma(tokens).unwrap_or(tokens.len());
        let argument = unwrapped(&tokens[..end]);
        arguments.extend((!argument.is_empty()).then_some(Argument { tokens: argument }));
        tokens = tokens.get(end + 1..).unwrap_or_default();
    }
    arguments
}

/// Splits fields or generic parameters at their commas, up to a `>` that closes nothing.
pub(super) fn split_types(tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let (mut parts, mut start, mut end, mut depth) = (Vec::new(), 0, tokens.len(), 0usize);
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Punct(punct) = token else { continue };
        match punct.as_char() {
            '<' => depth += 1,
            '>' if is_operator(&tokens[index.saturating_sub(1)..], '-', '>') => {}
            '>' if depth > 0 => depth -= 1,
            '>' => {
                end = index;
                break;
            }
            ',' if depth == 0 => {
                parts.push(&tokens[std::mem::replace(&mut start, index + 1)..index])
            }
            _ => {}
        }
    }
    parts.push(&tokens[start..end]);
    parts.retain(|part| !part.is_empty());
    parts
}
