//! Each workload with logos's API. This module is built twice: with logos, and with lexgen-logos.

pub mod html;
pub mod javascript;
pub mod semicolons;

pub mod lexers {
    use super::logos;
    lexers!("ascii_derived": c json toml sql sums rust python javascript);
}

/// For the races with a call for each token.
#[path = "."]
pub mod called {
    use super::logos;
    lexers!("ascii_derived": c json toml sql sums);
    pub mod javascript;
}

/// For those in which the call gives only the token.
#[path = "."]
pub mod called_for_token {
    use super::logos;
    lexers!("ascii_derived": c json toml sql sums);
    pub mod javascript;
}

use logos::Logos;

use super::logos;
use crate::real::{Spanned, advance};

#[inline(always)]
fn spanned<T, E>((token, span): (Result<T, E>, logos::Span)) -> Spanned<T> {
    (span.start, token.ok(), span.end)
}

#[inline(never)]
pub fn pushing<'t, T: Logos<'t, Source = str, Extras: Default>>(
    text: &'t str,
    out: &mut Vec<Spanned<T>>,
) {
    for item in T::lexer(text).spanned() {
        out.push(spanned(item));
    }
}

pub fn each<'t, T: Logos<'t, Source = str, Extras: Default>>(
    text: &'t str,
    out: &mut Vec<Spanned<T>>,
) {
    T::lexer(text).spanned().for_each(|item| out.push(spanned(item)));
}

pub fn calling<'t, T: Logos<'t, Source = str, Extras: Default>>(
    text: &'t str,
    out: &mut Vec<Spanned<T>>,
) {
    let mut lexer = T::lexer(text).spanned();
    while let Some(item) = advance(&mut lexer) {
        out.push(spanned(item));
    }
}

pub fn calling_for_token<'t, T: Logos<'t, Source = str, Extras: Default>>(
    text: &'t str,
    out: &mut Vec<Spanned<T>>,
) {
    let mut lexer = T::lexer(text);
    while let Some(token) = advance(&mut lexer) {
        out.push(spanned((token, lexer.span())));
    }
}

pub mod cloning {
    use super::{Logos, Spanned, logos, spanned};

    lexers!("ascii_derived": c);

    pub fn lex<'t>(text: &'t str, out: &mut Vec<(Spanned<c::Token<'t>>, bool)>) {
        let mut lexer = c::Token::lexer(text);
        while let Some(token) = lexer.next() {
            out.push((
                spanned((token, lexer.span())),
                matches!(lexer.clone().next(), Some(Ok(c::Token::OpenParen))),
            ));
        }
    }
}

pub mod nesting {
    use super::{Logos, Spanned, logos, spanned};

    lexers!("ascii_derived": json escapes);

    pub fn lex<'t>(text: &'t str, out: &mut Vec<Spanned<escapes::Token<'t>>>) {
        for token in json::Token::lexer(text) {
            if let Ok(json::Token::String(string)) = token {
                for item in escapes::Token::lexer(&string[1..string.len() - 1]).spanned() {
                    out.push(spanned(item));
                }
            }
        }
    }
}

pub fn collecting<'t>(text: &'t str, out: &mut Vec<Spanned<lexers::c::Token<'t>>>) {
    *out = lexers::c::Token::lexer(text).spanned().map(spanned).collect();
}

#[path = ".."]
pub mod parsing {
    mod parser;

    use std::iter::Peekable;

    use super::{Logos, logos};

    lexers!("ascii_derived": json);
    use json::Token as JsonToken;

    pub fn lex<'t>(text: &'t str, nodes: &mut Vec<parser::Node<'t>>) {
        parser::parse(JsonToken::lexer(text).spanned().peekable(), nodes);
    }

    impl<'t> parser::Tokens<'t> for Peekable<logos::SpannedIter<'t, JsonToken<'t>>> {
        fn look(&mut self) -> Option<&JsonToken<'t>> {
            self.peek()?.0.as_ref().ok()
        }

        fn bump(&mut self) -> Option<(usize, JsonToken<'t>)> {
            self.next().and_then(|(token, span)| Some((span.start, token.ok()?)))
        }
    }
}
