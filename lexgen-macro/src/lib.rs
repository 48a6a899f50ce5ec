//! The procedural macros behind `lexgen-tdfa` and `lexgen-logos`. Depend on one of those instead.
//!
//! Cargo starts on such a crate only once all its dependencies are finished. So the work is in `lexgen-expand`, which can start sooner.
#![forbid(unsafe_code)]

use proc_macro::TokenStream;

#[doc(hidden)]
#[proc_macro]
pub fn lexer(input: TokenStream) -> TokenStream {
    lexgen_expand::lexer(input.into()).into()
}

/// Makes an enum the token type of a lexer.
///
/// For an example and the attributes, see [the page of `lexgen-logos`](../lexgen_logos/index.html).
#[cfg(feature = "logos")]
#[proc_macro_derive(Logos, attributes(logos, token, regex, error, end, extras))]
pub fn logos(input: TokenStream) -> TokenStream {
    lexgen_expand::logos(input.into()).into()
}
