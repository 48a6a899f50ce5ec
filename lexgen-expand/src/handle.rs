//! `NameHandle`, the short way to write the type of a closure action's parameter.
//!
//! A program may have an item of that name already. So the alias comes in by a glob, which gives way
//! to it. The alias's module cannot name a lexer that stands in a function, so a trait leads there.

use lexgen_parse::{Parameter, is_word};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::items::Parts;

impl Parts<'_> {
    pub(crate) fn handle_alias(&self) -> TokenStream {
        let Self { private, name, this, generics, .. } = self;
        let header = &self.parsed.header;
        let (module, alias) = (
            format_ident!("__lexgen_{}", name, span = Span::call_site()),
            format_ident!("{}Handle", name, span = Span::call_site()),
        );
        let (visibility, inner) = (&header.visibility, one_module_down(&header.visibility));
        let (lifetime, others, declared) =
            (&generics.lifetime, &generics.others, generics.declared());
        // Bounds may name what the module cannot see.
        let unbounded = |sizeless: TokenStream| {
            let each = header.parameters.iter().map(|it| match &it.name {
                _ if it.is_constant => it.declaration.clone(),
                name if it.is_lifetime => name.clone(),
                name => quote!(#name #sizeless),
            });
            quote!(#lifetime #(, #each)*)
        };
        let (for_trait, for_alias) =
            (unbounded(quote!(: ?::core::marker::Sized)), unbounded(quote!()));
        let (allow, handle) = (self.allow_own_deprecation(), generics.fresh_lifetime("a"));
        let summary = format!("The parameter of a closure action of `{name}`.");
        if !header.parameters.iter().all(is_visible_from_any_module) {
            return quote! {
                #[doc = #summary]
                #allow
                #visibility type #alias<#handle, #for_alias> = #private::Handle<#handle, #lifetime, #this>;
            };
        }
        quote! {
            mod #module {
                #inner trait Leads<#for_trait> { type Lexer; }
                #inner enum Way {}
                pub(super) mod public {
                    use super::{Leads, Way};
                    #[cfg(not(doc))]
                    #[doc = #summary]
                    pub type #alias<#handle, #for_alias> =
                        #private::Handle<#handle, #lifetime, <Way as Leads<#lifetime #others>>::Lexer>;
                    // rustdoc only shows a lexer that stands in a module.
                    #[cfg(doc)]
                    #[doc = #summary]
                    pub type #alias<#handle, #for_alias> = #private::Handle<#handle, #lifetime, super::super::#this>;
                }
            }
            #[doc(inline)]
            #visibility use #module::public::*;
            #allow
            impl<#declared> #module::Leads<#lifetime #others> for #module::Way {
                type Lexer = #this;
            }
        }
    }
}

/// A constant's type may be a local alias. The handle's alias then has to stand beside that, without the glob.
fn is_visible_from_any_module(parameter: &Parameter) -> bool {
    const STARTS: &str =
        ": crate core std bool char u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize";
    let kind = parameter.declaration.clone().into_iter().nth(3).filter(|_| parameter.is_constant);
    kind.is_none_or(|first| STARTS.split(' ').any(|start| first.to_string() == start))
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
