//! The procedural macro behind `lexgen_tdfa::lexer!`. Depend on that crate instead.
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
#[doc(hidden)]
#[proc_macro]
pub fn lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    let (root, decided, spec) =
        (tokens.next(), conditions::inside(tokens.next()), tokens.collect::<TokenStream>());
    let surroundings = Surroundings {
        root: std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into(),
        is_macro: true,
        conditions: conditions::read(decided.clone()),
    };
    let parsed = parse_in(spec.clone(), surroundings);
    if !parsed.undecided.is_empty() {
        return conditions::ask(&quote!(#root), &decided, &parsed.undecided, &spec).into();
    } else if parsed.header.is_off {
        return proc_macro::TokenStream::new();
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

/// Makes an enum the token type of a lexer.
///
/// For an example and the attributes, see [the page of `lexgen-logos`](../lexgen_logos/index.html).
#[cfg(feature = "logos")]
#[proc_macro_derive(Logos, attributes(logos, token, regex, error, end, extras))]
pub fn logos(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let surroundings = Surroundings { is_macro: true, ..Surroundings::default() };
    let parsed = lexgen_parse::derive::parse(input.into(), surroundings);
    let compiled = compile(&parsed.spec, Options::default());
    let errors = compiled.as_ref().err().into_iter().flatten();
    let reports = errors.chain(&parsed.spec.warnings).map(|it| diagnostics::report(it, &parsed));
    let items = derive::expand(&parsed, compiled.as_ref().ok());
    in_order(quote!(#(#reports)*), items)
}

/// rustc is to report the spec's mistakes first. For an editor's order, see [`editor`].
fn in_order(reports: TokenStream, items: TokenStream) -> proc_macro::TokenStream {
    match editor::is_editor().then(editor::refusal) {
        Some(refusal) => quote!(#items #reports #refusal).into(),
        None => quote!(#reports #items).into(),
    }
}
