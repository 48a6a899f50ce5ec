//! What the builder makes.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;
use std::sync::Arc;

use lexgen_runtime::Error;

use super::interpret::{self, Interpreted};
use crate::Compiled;
use crate::grammar::Capture;

/// A lexer built at run time. It is `Send` and `Sync`, and cheap to clone.
#[derive(Clone)]
pub struct Lexer(Arc<Compiled>);

/// The items of one input, in the shape that a generated lexer gives them.
pub struct Tokens<'lexer, 'src> {
    compiled: &'lexer Compiled,
    inner: lexgen_runtime::Lexer<'src, Interpreted<'lexer, str>>,
}

/// A rule that matched, and what it captured.
#[derive(Clone)]
pub struct Token<'lexer, 'src> {
    inner: interpret::Token<'src, str>,
    captures: &'lexer [Capture],
}

impl Lexer {
    pub(super) fn new(compiled: Compiled) -> Self {
        Self(Arc::new(compiled))
    }

    /// Lexes `input`, from mode `Main`.
    pub fn tokens<'lexer, 'src>(&'lexer self, input: &'src str) -> Tokens<'lexer, 'src> {
        Tokens { compiled: &self.0, inner: self.0.lex(input) }
    }

    /// Whether the TDFA passed a limit, so that this lexer works as under `#[engine(nfa)]`.
    pub fn is_simulated(&self) -> bool {
        self.0.machine.is_none()
    }
}

impl<'lexer, 'src> Iterator for Tokens<'lexer, 'src> {
    type Item = Result<(usize, Token<'lexer, 'src>, usize), Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.inner.next()?.map(|(start, inner, end)| {
            let captures = &self.compiled.grammar.rules[inner.rule.index()].captures;
            (start, Token { inner, captures }, end)
        }))
    }
}

impl FusedIterator for Tokens<'_, '_> {}

impl<'src> Token<'_, 'src> {
    /// The rule's number.
    pub fn rule(&self) -> usize {
        self.inner.rule.index()
    }

    /// The token's text.
    pub fn text(&self) -> &'src str {
        self.inner.text
    }

    /// The text of a capture, if it is set. For `name[]`, that of the last iteration.
    pub fn capture(&self, name: &str) -> Option<&'src str> {
        self.captures().filter(|capture| capture.0 == name).last().map(|(_, _, text)| text)
    }

    /// The name, span and text of each capture that is set, and of each iteration of a `name[]`.
    pub fn captures(&self) -> impl Iterator<Item = (&str, Range<usize>, &'src str)> {
        self.inner
            .captures
            .iter()
            .map(|it| (&*self.captures[it.capture].label.name, it.span.clone(), it.text))
    }
}

impl fmt::Debug for Lexer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Lexer").field(&self.0.tables(&self.0.automaton())).finish()
    }
}

impl fmt::Debug for Tokens<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Tokens").field(&self.inner).finish()
    }
}

impl fmt::Debug for Token<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let captures: Vec<_> = self.captures().collect();
        out.debug_struct("Token")
            .field("rule", &self.rule())
            .field("text", &self.text())
            .field("captures", &captures)
            .finish()
    }
}
