//! The lexer's generic parameters.

use proc_macro2::{TokenStream, TokenTree};

use super::Parsed;
use super::tokens::{ident, is_operator, is_punct, is_word, next_landmark};

const SHAPE: &str =
    "write them as in Rust, with the input's lifetime first: `Name<'src, 'pool, T: Bound>`";

/// A lifetime other than the input's, a type or a constant.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// `'pool`, `T` or `N`.
    pub name: TokenStream,
    /// With its bounds, and with no default.
    pub declaration: TokenStream,
    pub is_lifetime: bool,
    pub is_constant: bool,
}

impl Parsed {
    /// `tokens` start with `<`. Gives those after the `>`.
    pub(super) fn generics<'t>(&mut self, tokens: &'t [TokenTree]) -> &'t [TokenTree] {
        let (mut depth, mut start) = (0, 1);
        for (index, token) in tokens[..next_landmark(tokens)].iter().enumerate() {
            let is_close =
                is_punct(Some(token), '>') && !is_operator(&tokens[index - 1..], '-', '>');
            if depth == 1 && (is_close || is_punct(Some(token), ',')) {
                self.parameter(&tokens[start..index], start == 1);
                start = index + 1;
            }
            depth += i32::from(is_punct(Some(token), '<')) - i32::from(is_close);
            if depth == 0 {
                return &tokens[index + 1..];
            }
        }
        self.report(&tokens[..1], "this `<` is not closed", SHAPE);
        &tokens[(0..tokens.len()).find(|&it| is_operator(&tokens[it..], '-', '>')).unwrap_or(1)..]
    }

    fn parameter(&mut self, tokens: &[TokenTree], is_first: bool) {
        let (is_lifetime, is_constant) =
            (is_punct(tokens.first(), '\''), is_word(tokens.first(), "const"));
        let end = 1 + usize::from(is_lifetime || is_constant);
        let has_bounds = is_punct(tokens.get(end), ':');
        let is_good = |name: &&proc_macro2::Ident| {
            *name != "static" && *name != "_" && (has_bounds || tokens.len() == end && !is_constant)
        };
        match ident(tokens.get(end - 1)).filter(is_good) {
            None if tokens.is_empty() => {}
            None => self.report(
                tokens,
                "expected a named lifetime, a type or a constant, with no default",
                SHAPE,
            ),
            Some(name) if is_lifetime && is_first => {
                self.header.lifetime = Some(name.clone());
                self.header.lifetime_bounds = tokens[end..].iter().cloned().collect();
            }
            Some(_)
                if is_lifetime
                    && (self.header.lifetime.is_none()
                        || self.header.parameters.iter().any(|it| !it.is_lifetime)) =>
            {
                self.report(tokens, "lifetimes come before types and constants", SHAPE);
            }
            Some(_) => {
                let name = tokens[usize::from(is_constant)..end].iter().cloned().collect();
                let declaration = tokens.iter().cloned().collect();
                self.header.parameters.push(Parameter {
                    name,
                    declaration,
                    is_lifetime,
                    is_constant,
                });
            }
        }
    }
}
