//! Diagnostics as `compile_error!` calls.

use lexgen_core::diagnostic::Diagnostic;
use lexgen_core::syntax::parse::Parsed;
use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use quote::quote_spanned;

pub(crate) fn report(errors: &[Diagnostic], parsed: &Parsed) -> TokenStream {
    let report = |error: &Diagnostic| {
        // rustc underlines from the call's first token to its last.
        let (first, last) = parsed.spans[error.site.index()];
        let mut message = Literal::string(&error.to_string());
        message.set_span(last);
        let mut arguments = Group::new(Delimiter::Brace, TokenTree::from(message).into());
        arguments.set_span(last);
        quote_spanned!(first=> ::core::compile_error! #arguments)
    };
    errors.iter().map(report).collect()
}
