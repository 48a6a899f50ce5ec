//! What the macros write: the tables, the type and the actions.
//!
//! Depend on `lexgen-tdfa` instead: nothing here is stable.
#![forbid(unsafe_code)]

mod actions;
mod conditions;
#[cfg(feature = "logos")]
mod derive;
mod diagnostics;
mod editor;
mod facts;
mod generics;
mod handle;
mod items;
mod methods;
mod tables;

use lexgen_core::{Options, compile, lints};
use lexgen_parse::{Surroundings, parse_in};
use proc_macro2::TokenStream;
use quote::quote;

/// Takes the path of `lexgen_tdfa` as one token, the conditions that are decided, and the spec.
pub fn lexer(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let (root, decided, spec) =
        (tokens.next(), conditions::inside(tokens.next()), tokens.collect::<TokenStream>());
    let surroundings = Surroundings {
        root: std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into(),
        is_macro: true,
        conditions: conditions::read(decided.clone()),
    };
    let parsed = parse_in(spec.clone(), surroundings);
    if !parsed.undecided.is_empty() {
        return conditions::ask(&quote!(#root), &decided, &parsed.undecided, &spec);
    } else if parsed.header.is_off {
        return TokenStream::new();
    }
    let compiled = compile(&parsed.spec, Options::default());
    let warnings = lints::warnings(&parsed.spec, compiled.as_ref().ok());
    let reports = compiled
        .as_ref()
        .err()
        .into_iter()
        .flatten()
        .chain(&warnings)
        .map(|it| diagnostics::report(it, &parsed));
    // This makes Cargo rebuild the lexer when one of them changes.
    let files = parsed.files.iter().filter_map(|file| file.path.to_str());
    // After an error the type is still there, so that its uses add no errors of their own.
    let items = items::expand(&quote!(#root::__private), &parsed, compiled.as_ref().ok());
    in_order(
        quote!(#(#reports)* #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*),
        items,
    )
}

/// Takes an enum that derives `Logos`.
#[cfg(feature = "logos")]
pub fn logos(input: TokenStream) -> TokenStream {
    let surroundings = Surroundings { is_macro: true, ..Surroundings::default() };
    let parsed = lexgen_parse::derive::parse(input, surroundings);
    let compiled = compile(&parsed.spec, Options::default());
    let errors = compiled.as_ref().err().into_iter().flatten();
    let reports = errors.chain(&parsed.spec.warnings).map(|it| diagnostics::report(it, &parsed));
    let items = derive::expand(&parsed, compiled.as_ref().ok());
    in_order(quote!(#(#reports)*), items)
}

/// rustc is to report the spec's mistakes first. For an editor's order, see [`editor`].
fn in_order(reports: TokenStream, items: TokenStream) -> TokenStream {
    match editor::is_editor().then(editor::refusal) {
        Some(refusal) => quote!(#items #reports #refusal),
        None => quote!(#reports #items),
    }
}
