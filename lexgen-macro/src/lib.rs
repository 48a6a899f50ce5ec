//! The procedural macro behind `lexgen_tdfa::lexer!`. Depend on that crate instead.
#![forbid(unsafe_code)]

mod actions;
mod errors;
mod items;
mod tables;

use lexgen_core::syntax::parse::parse;
use lexgen_core::{Options, compile};
use proc_macro2::TokenStream;
use quote::quote;

/// Takes the path of `lexgen_tdfa` as one token, and then the spec.
#[doc(hidden)]
#[proc_macro]
pub fn lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    let root = tokens.next();
    let parsed = parse(tokens.collect());
    let compiled = compile(&parsed.spec, Options::default());
    let errors = compiled.as_ref().err().map(|errors| errors::report(errors, &parsed));
    // After an error the type is still there, so that its uses add no errors of their own.
    let items = items::expand(&quote!(#root::__private), &parsed, compiled.as_ref().ok());
    quote!(#errors #items).into()
}
