//! `.. take(size)` and `.. until(pieces)`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::Parsed;
use super::tokens::{capture_sign, flatten, group, ident, is_operator, is_punct, is_word};
use lexgen_syntax::diagnostic::Diagnostic;
use lexgen_syntax::{Expression, Extent, Name, Size, Tail};

const SHAPE: &str = "a tail is `.. take(3)` or `.. until(\"*/\")`, and ends the pattern";

/// Where a rule's tail starts, at its `..`. Before a literal, those dots are a mistaken range.
pub(super) fn find(tokens: &[TokenTree]) -> Option<usize> {
    (0..tokens.len()).find(|&it| {
        is_operator(&tokens[it..], '.', '.')
            && !matches!(tokens.get(it + 2), Some(TokenTree::Literal(_) | TokenTree::Punct(_)))
    })
}

impl Parsed {
    /// `tokens` start with `..`. Also gives the expression of a `take`.
    pub(super) fn tail(
        &mut self,
        tokens: &[TokenTree],
    ) -> Result<(Tail<Name, Expression>, TokenStream), Diagnostic> {
        let sign = capture_sign(&tokens[2..]);
        let (capture, call) = (
            sign.and_then(|_| self.name(&tokens[2..])),
            &tokens[2 + sign.map_or(0, |at| at + 1)..],
        );
        let is_take = is_word(call.first(), "take");
        let inside = group(call.get(1), Delimiter::Parenthesis)
            .filter(|_| is_take || is_word(call.first(), "until"));
        let Some(inside) = inside.map(|group| group.stream()) else {
            return Err(self.at(tokens, "expected `take(…)` or `until(…)` after `..`").help(SHAPE));
        };
        let arguments = flatten(inside.clone());
        if sign == Some(2) {
            return Err(self
                .at(&tokens[2..4], "a tail has no iterations to list")
                .help("remove the brackets"));
        } else if is_punct(call.get(2), '/') {
            return Err(self
                .at(&call[2..], "a rule with a tail cannot have a `/`")
                .help("enter a mode with `#[push(Mode)]`, and match the rest there"));
        } else if call.len() > 2 {
            return Err(self
                .at(&call[2..], "nothing can follow a tail")
                .help("enter a mode with `#[push(Mode)]`, and match the rest there"));
        } else if arguments.is_empty() {
            return Err(self
                .at(call, format!("`{}` has nothing in its parentheses", call[0]))
                .help(SHAPE));
        }
        let extent = match is_take {
            true => Extent::Take(self.size(&arguments)),
            false => Extent::Until(self.closer(&arguments)?),
        };
        Ok((Tail { site: self.site(call), capture, extent }, super::fragments::protect(&arguments)))
    }

    fn closer(&mut self, tokens: &[TokenTree]) -> Result<Vec<Expression>, Diagnostic> {
        if let Some(comma) = tokens.iter().position(|it| is_punct(Some(it), ',')) {
            let error = self.at(&tokens[comma..=comma], "the pieces of `until` stand side by side");
            return Err(error.help("remove the comma"));
        }
        Ok(match self.choice(tokens, 0)? {
            Expression::Sequence(pieces) => pieces,
            piece => vec![piece],
        })
    }

    /// What a tool that runs no Rust code can make of a size.
    fn size(&mut self, tokens: &[TokenTree]) -> Size<Name> {
        let text = |tokens: &[TokenTree]| {
            tokens.iter().cloned().collect::<TokenStream>().to_string().replace(' ', "")
        };
        if let [TokenTree::Literal(number)] = tokens {
            if let syn::Lit::Int(number) = syn::Lit::new(number.clone()) {
                return number
                    .base10_parse()
                    .map_or_else(|_| Size::Code(text(tokens)), Size::Fixed);
            }
        }
        let inner = tokens
            .iter()
            .find_map(|it| group(Some(it), Delimiter::Parenthesis))
            .map(|it| flatten(it.stream()));
        let is_decimal = |name: &&[TokenTree]| {
            // A name in upper case is one of the program's constants.
            let Some(name) =
                ident(name.first()).filter(|it| !it.to_string().starts_with(char::is_uppercase))
            else {
                return false;
            };
            let written =
                text(tokens).replace("::<usize>", "").replace("std::", "").replace("core::", "");
            [format!("{name}.parse()?"), format!("str::from_utf8({name})?.parse()?")]
                .contains(&written)
        };
        let name = [tokens, inner.as_deref().unwrap_or_default()].into_iter().find(is_decimal);
        name.and_then(|name| self.name(name))
            .map_or_else(|| Size::Code(text(tokens)), Size::Decimal)
    }
}
