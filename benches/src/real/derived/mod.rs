//! Each workload with logos's API. This module is built twice: with logos, and with lexgen-logos.

pub mod html;
pub mod javascript;
#[path = "../parser.rs"]
mod parser;
pub mod semicolons;

#[allow(warnings, clippy::all, reason = "it is generated")]
pub mod lexers {
    use super::logos;
    include!(concat!(env!("OUT_DIR"), "/derived.rs"));
}

use std::iter::Peekable;

use lexers::json::Token as JsonToken;
use lexers::{c, escapes};
use logos::{Logos, SpannedIter};

use super::logos;
use crate::real::{Spanned, advance};

#[inline(always)]
fn spanned<T, E>((token, span): (Result<T, E>, logos::Span)) -> Spanned<T> {
    (span.start, token.ok(), span.end)
}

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

pub fn cloning<'t>(text: &'t str, out: &mut Vec<(Spanned<c::Token<'t>>, bool)>) {
    let mut lexer = c::Token::lexer(text);
    while let Some(token) = lexer.next() {
        out.push((
            spanned((token, lexer.span())),
            matches!(lexer.clone().next(), Some(Ok(c::Token::OpenParen))),
        ));
    }
}

pub fn nesting<'t>(text: &'t str, out: &mut Vec<Spanned<escapes::Token<'t>>>) {
    for token in JsonToken::lexer(text) {
        if let Ok(JsonToken::String(string)) = token {
            for item in escapes::Token::lexer(&string[1..string.len() - 1]).spanned() {
                out.push(spanned(item));
            }
        }
    }
}

pub fn collecting<'t>(text: &'t str, out: &mut Vec<Spanned<c::Token<'t>>>) {
    *out = c::Token::lexer(text).spanned().map(spanned).collect();
}

pub fn parsing<'t>(text: &'t str, nodes: &mut Vec<parser::Node<'t>>) {
    parser::parse(JsonToken::lexer(text).spanned().peekable(), nodes);
}

impl<'t> parser::Tokens<'t> for Peekable<SpannedIter<'t, JsonToken<'t>>> {
    fn look(&mut self) -> Option<&JsonToken<'t>> {
        self.peek()?.0.as_ref().ok()
    }

    fn bump(&mut self) -> Option<(usize, JsonToken<'t>)> {
        self.next().and_then(|(token, span)| Some((span.start, token.ok()?)))
    }
}
