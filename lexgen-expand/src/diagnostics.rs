//! Errors and warnings, in the forms that a macro has for them on stable Rust.

use lexgen_core::diagnostic::{Diagnostic, Lint, Remark};
use lexgen_parse::{Parsed, Place};
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

pub(crate) fn report(diagnostic: &Diagnostic, parsed: &Parsed) -> TokenStream {
    let (Place { first, last, included }, mut diagnostic) =
        (parsed.places[diagnostic.site.index()], diagnostic.clone());
    if let Some((file, offset)) = included.map(|(file, offset)| (&parsed.files[file], offset)) {
        let line = file.line(offset);
        diagnostic.remarks.insert(0, (Remark::Note, format!("this is at {}:{line}", file.name)));
    }
    let mut message = Literal::string(&diagnostic.to_string());
    if let Some(lint) = diagnostic.lint {
        // The use of a deprecated item is the one warning that carries a text.
        let name = Ident::new(lint.name(), first);
        // What builds with logos must build under `#![deny(warnings)]` too.
        let stays = (lint == Lint::OlderLogos).then(|| quote!(#[warn(warnings)]));
        return quote! {
            #stays
            #[warn(deprecated)]
            const _: () = {
                #[deprecated = #message]
                macro_rules! #name { () => {}; }
                #name! {}
            };
        };
    }
    // rustc underlines from the call's first token to its last.
    message.set_span(last);
    let mut arguments = Group::new(Delimiter::Brace, TokenTree::from(message).into());
    arguments.set_span(last);
    quote_spanned!(first=> ::core::compile_error! #arguments)
}
