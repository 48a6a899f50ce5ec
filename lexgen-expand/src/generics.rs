//! The lexer's parameters, in each form that the generated items need.

use lexgen_parse::{Header, any_token, is_punct, is_word, map_leaves};
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

/// The header's parameters, with a lifetime for the input even if none is written.
pub(crate) struct Generics<'a> {
    header: &'a Header,
    name: Ident,
    /// The input's lifetime.
    pub(crate) lifetime: TokenStream,
    /// The other parameters, each after a comma.
    pub(crate) others: TokenStream,
}

impl<'a> Generics<'a> {
    pub(crate) fn new(header: &'a Header) -> Self {
        let name = header.lifetime.clone().unwrap_or_else(|| Ident::new("src", Span::call_site()));
        let mut apostrophe = Punct::new('\'', Spacing::Joint);
        apostrophe.set_span(name.span());
        let others = header.parameters.iter().map(|it| &it.name);
        Self { header, lifetime: quote!(#apostrophe #name), name, others: quote!(#(, #others)*) }
    }

    /// `name`, for a parameter of our own that rustdoc shows, unless the header has that word.
    pub(crate) fn fresh(&self, name: &str) -> Ident {
        let Header { name: lexer, token, error, state, .. } = self.header;
        let declared = self.declared();
        let is_taken = any_token(quote!(#lexer #declared #token #error #state), |it| {
            is_word(it.first(), name)
        });
        Ident::new(&format!("{}{name}", if is_taken { "__" } else { "" }), Span::call_site())
    }

    pub(crate) fn fresh_lifetime(&self, name: &str) -> TokenStream {
        let (apostrophe, name) = (Punct::new('\'', Spacing::Joint), self.fresh(name));
        quote!(#apostrophe #name)
    }

    /// What stands in the brackets after `impl`.
    pub(crate) fn declared(&self) -> TokenStream {
        let (lifetime, bounds, others) =
            (&self.lifetime, &self.header.lifetime_bounds, self.others_declared());
        quote!(#lifetime #bounds, #others)
    }

    /// The same, without the input's lifetime.
    pub(crate) fn others_declared(&self) -> TokenStream {
        let declarations = self.header.parameters.iter().map(|it| &it.declaration);
        quote!(#(#declarations),*)
    }

    /// A type that uses the other parameters, and holds none of them.
    pub(crate) fn marker(&self) -> TokenStream {
        let uses = self.header.parameters.iter().filter(|it| !it.is_constant).map(|parameter| {
            let name = &parameter.name;
            if parameter.is_lifetime { quote!(&#name ()) } else { quote!(*const #name) }
        });
        quote!(::core::marker::PhantomData<fn() -> (#(#uses,)*)>)
    }

    /// Whether nothing but items can borrow from the input, so that the rest can outlive it.
    pub(crate) fn is_detached(&self) -> bool {
        self.header.lifetime_bounds.is_empty()
            && !self.borrows(self.others_declared())
            && !self.borrows(self.header.state.clone().unwrap_or_default())
    }

    pub(crate) fn borrows(&self, tokens: TokenStream) -> bool {
        any_token(tokens, |it| it.len() > 1 && self.is_lifetime(it.first(), &it[1]))
    }

    /// The same type, with `'static` for the input's lifetime.
    pub(crate) fn with_static(&self, tokens: TokenStream) -> TokenStream {
        map_leaves(tokens, None, &mut |before, token| match self.is_lifetime(before, &token) {
            true => Ident::new("static", token.span()).into(),
            false => token,
        })
    }

    fn is_lifetime(&self, before: Option<&TokenTree>, token: &TokenTree) -> bool {
        is_punct(before, '\'') && matches!(token, TokenTree::Ident(name) if *name == self.name)
    }
}
