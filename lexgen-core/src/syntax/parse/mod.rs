//! The parser for `lexer!`.
//!
//! It takes any tokens, since an editor sends it half-typed specs. It finds where each item ends
//! before it looks inside, so one mistake does not hide the next. It does not parse the Rust in
//! actions and types: rustc does that, with better messages.

mod action;
mod attributes;
mod fragments;
mod header;
mod items;
mod pattern;
mod tokens;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
pub use tokens::any_token;

use super::Spec;
use crate::diagnostic::{Diagnostic, Site};

/// A spec, and the Rust code in it.
#[derive(Clone, Debug)]
pub struct Parsed {
    pub spec: Spec,
    /// By [`Site`]: its first and last token.
    pub spans: Vec<(Span, Span)>,
    pub header: Header,
    /// By rule.
    pub actions: Vec<ActionCode>,
}

#[derive(Clone, Debug, Default)]
pub struct Header {
    /// The insides of the attributes that are Rust's: for the type, for every item, and for the actions.
    pub attributes: Vec<TokenStream>,
    pub conditions: Vec<TokenStream>,
    pub lints: Vec<TokenStream>,
    pub visibility: TokenStream,
    pub name: Option<Ident>,
    pub lifetime: Option<Ident>,
    pub token: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub state: Option<TokenStream>,
}

#[derive(Clone, Debug, Default)]
pub struct ActionCode {
    pub lints: Vec<TokenStream>,
    /// The closure's parameter.
    pub handle: Option<Ident>,
    /// Whether it may use the handle to look at the input after the token.
    pub reads_ahead: bool,
    /// Whether it may use the state, and whether it may queue a token.
    pub uses_state: bool,
    pub queues: bool,
    pub body: TokenStream,
}

pub fn parse(tokens: TokenStream) -> Parsed {
    let call_site = Span::call_site();
    let mut parsed = Parsed {
        spec: Spec::new(),
        spans: vec![(call_site, call_site)],
        header: Header::default(),
        actions: Vec::new(),
    };
    let tokens = tokens::flatten(tokens);
    let rest = parsed.header(&tokens);
    parsed.items(rest, None);
    parsed
}

impl Parsed {
    /// Without tokens, the site is the whole macro call.
    fn site(&mut self, tokens: &[TokenTree]) -> Site {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return Site(0) };
        self.spans.push((first.span(), last.span()));
        Site::new(self.spans.len() - 1)
    }

    fn at(&mut self, tokens: &[TokenTree], message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.site(tokens), message)
    }

    fn report(
        &mut self,
        tokens: &[TokenTree],
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        let error = self.at(tokens, message).help(help);
        self.spec.errors.push(error);
    }
}
