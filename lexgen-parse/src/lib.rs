//! The parser for `lexer!`.
//!
//! It takes any tokens, since an editor sends it half-typed specs. It finds where each item ends
//! before it looks inside, so one mistake does not hide the next. It does not parse the Rust in
//! actions and types: rustc does that, with better messages.
//!
//! Depend on `lexgen-tdfa` instead: nothing here is stable.
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "public only for the macro and the command")]

mod action;
mod attributes;
mod conditions;
#[cfg(feature = "logos")]
pub mod derive;
mod files;
mod flow;
mod fragments;
mod generics;
mod handle;
mod header;
mod items;
mod pattern;
mod tail;
mod tokens;
mod uses;

use std::collections::HashMap;
use std::path::PathBuf;

pub use conditions::Condition;
pub use files::File;
pub use generics::Parameter;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
pub use tokens::{any_token, is_operator, is_punct, is_word, map_leaves};

use lexgen_syntax::diagnostic::{Diagnostic, Site};
use lexgen_syntax::{Name, Spec};

/// What a spec can ask of the build that it is part of.
#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    /// Where the paths of `include` start.
    pub root: PathBuf,
    /// Whether rustc reads the spec. An included file's tokens then get the span of its path.
    pub is_macro: bool,
    /// By [`Condition::text`]. One that is missing does not hold, and is listed as undecided.
    pub conditions: HashMap<String, bool>,
}

/// A spec, and the Rust code in it.
#[derive(Clone, Debug)]
pub struct Parsed {
    pub spec: Spec,
    /// By [`Site`].
    pub places: Vec<Place>,
    pub header: Header,
    /// By rule.
    pub actions: Vec<ActionCode>,
    /// By mode: the insides of its `doc` attributes, if it has any.
    pub mode_docs: HashMap<usize, Vec<TokenStream>>,
    /// For an editor: each name in a pattern, also in one with a mistake, and each mode's name where it is written again.
    pub named_patterns: Vec<Name>,
    pub repeated_modes: Vec<Name>,
    /// Those that it includes.
    pub files: Vec<File>,
    pub undecided: Vec<Condition>,
    /// Set if the spec is an enum that derives `Logos`.
    #[cfg(feature = "logos")]
    pub derived: Option<derive::Enum>,
    surroundings: Surroundings,
    /// The included files that are being read, the innermost last.
    open: Vec<files::Reading>,
    /// Each file that has been read, with the index of the mode that included it.
    included: Vec<(PathBuf, usize)>,
    changing_uses: Vec<uses::ChangingUse>,
    /// The names of the `type` settings so far.
    settings: Vec<String>,
}

/// Where some tokens stand.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub first: Span,
    pub last: Span,
    /// If they are in an included file: its index, and about where in its text.
    pub included: Option<(usize, usize)>,
}

/// The Rust code before the rules.
#[derive(Clone, Debug, Default)]
pub struct Header {
    /// Whether a `#[cfg]` on the lexer does not hold.
    pub is_off: bool,
    /// Whether it has `#[clone_on_peek]`.
    pub clones_on_peek: bool,
    /// The insides of the attributes that are Rust's: for the type, and for the actions.
    pub attributes: Vec<TokenStream>,
    pub lints: Vec<TokenStream>,
    pub visibility: TokenStream,
    pub name: Option<Ident>,
    /// The input's lifetime, if it is written, and its bounds.
    pub lifetime: Option<Ident>,
    pub lifetime_bounds: TokenStream,
    /// The other generic parameters.
    pub parameters: Vec<Parameter>,
    pub token: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub state: Option<TokenStream>,
}

/// The Rust code of one action, and what it may do.
#[derive(Clone, Debug, Default)]
pub struct ActionCode {
    pub lints: Vec<TokenStream>,
    /// The closure's parameter.
    pub handle: Option<Ident>,
    /// Whether it may use the handle to look at the input after the token.
    pub reads_ahead: bool,
    /// Whether a stream waits for that input. If not, looking there is an error in a stream.
    pub waits: bool,
    /// Whether it may call the handle's `input`.
    pub reads_input: bool,
    /// Whether it may call the handle's `report`.
    pub reports: bool,
    /// Whether it may use the state, and whether it may queue a token.
    pub uses_state: bool,
    pub queues: bool,
    /// Whether it may call the handle's `more`.
    pub keeps: bool,
    /// What stands before its `=>`.
    pub pattern: Vec<TokenTree>,
    /// The expression of its rule's `take`.
    pub size: TokenStream,
    pub body: TokenStream,
}

/// With no condition holding, and paths from the working directory.
pub fn parse(tokens: TokenStream) -> Parsed {
    parse_in(tokens, Surroundings::default())
}

pub fn parse_in(tokens: TokenStream, surroundings: Surroundings) -> Parsed {
    let mut parsed = Parsed::new(surroundings);
    let tokens = tokens::flatten(tokens);
    let rest = parsed.header(&tokens);
    parsed.items(rest, None);
    parsed.write_out_changing_uses();
    parsed
}

impl Parsed {
    fn new(surroundings: Surroundings) -> Self {
        let call_site = Span::call_site();
        Self {
            spec: Spec::new(),
            places: vec![Place { first: call_site, last: call_site, included: None }],
            header: Header::default(),
            actions: Vec::new(),
            mode_docs: HashMap::new(),
            named_patterns: Vec::new(),
            repeated_modes: Vec::new(),
            files: Vec::new(),
            undecided: Vec::new(),
            #[cfg(feature = "logos")]
            derived: None,
            surroundings,
            open: Vec::new(),
            included: Vec::new(),
            changing_uses: Vec::new(),
            settings: Vec::new(),
        }
    }

    /// Without tokens, the site is the whole macro call.
    fn site(&mut self, tokens: &[TokenTree]) -> Site {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return Site(0) };
        let included = self.find_included(first);
        self.places.push(Place { first: first.span(), last: last.span(), included });
        Site::new(self.places.len() - 1)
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
