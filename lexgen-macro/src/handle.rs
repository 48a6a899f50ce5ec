//! `NameHandle`, the short way to write the type of a closure action's parameter.
//!
//! A program may have an item of that name already. So the alias comes in by a glob, which gives way
//! to it. The alias's module cannot name a lexer that stands in a function, so a trait leads there.

use lexgen_core::syntax::parse::is_word;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::items::Parts;

impl Parts<'_> {
    pub(crate) fn handle_alias(&self) -> TokenStream {
        let Self { private, name, this, generics, .. } = self;
        let header = &self.parsed.header;
        let (module, alias) = (
            format_ident!("__lexgen_{name}", span = Span::call_site()),
            format_ident!("{name}Handle", span = Span::call_site()),
        );
        let (visibility, inner) = (&header.visibility, one_module_down(&header.visibility));
        let (lifetime, others, declared) =
            (&generics.lifetime, &generics.others, generics.declared());
        // Bounds may name what the module cannot see.
        let unbounded = |sizeless: TokenStream| {
            let each = header.parameters.iter().map(|it| match (&it.name, &it.declaration) {
                (_, declaration) if it.is_constant => declaration.clone(),
                (name, _) if it.is_lifetime => name.clone(),
                (name, _) => quote!(#name #sizeless),
            });
            quote!(#lifetime #(, #each)*)
        };
        let (for_trait, for_alias) =
            (unbounded(quote!(: ?::core::marker::Sized)), unbounded(quote!()));
        let summary = format!("The parameter of a closure action of `{name}`.");
        quote! {
            mod #module {
                #inner trait Leads<#for_trait> { type Lexer; }
                #inner enum Way {}
                pub(super) mod public {
                    use super::{Leads, Way};
                    #[doc = #summary]
                    pub type #alias<'__handle, #for_alias> =
                        #private::Handle<'__handle, #lifetime, <Way as Leads<#lifetime #others>>::Lexer>;
                }
            }
            #[doc(inline)]
            #visibility use #module::public::*;
            #[allow(deprecated)]
            impl<#declared> #module::Leads<#lifetime #others> for #module::Way {
                type Lexer = #this;
            }
        }
    }
}

/// How the same visibility is written inside a child module.
fn one_module_down(visibility: &TokenStream) -> TokenStream {
    let mut path: Vec<TokenTree> = match visibility.clone().into_iter().last() {
        None => return quote!(pub(super)),
        Some(TokenTree::Group(group)) => group.stream().into_iter().collect(),
        Some(_) => return visibility.clone(),
    };
    path.retain(|token| !is_word(Some(token), "in"));
    match path.split_first() {
        Some((first, rest)) if is_word(Some(first), "self") => quote!(pub(in super #(#rest)*)),
        Some((first, _)) if is_word(Some(first), "super") => quote!(pub(in super::#(#path)*)),
        _ => visibility.clone(),
    }
}
