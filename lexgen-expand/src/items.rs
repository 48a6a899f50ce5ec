//! The generated items: the lexer's type, its modes and its tables. The scanners are the runtime's.

use lexgen_core::Compiled;
use lexgen_core::syntax::Engine;
use lexgen_parse::{ActionCode, Parsed, any_token, is_word};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use crate::actions::{self, identifier};
use crate::editor::{self, is_editor};
use crate::generics::Generics;
use crate::tables;

/// What all the items are made from.
pub(crate) struct Parts<'a> {
    /// The path of the runtime's items.
    pub(crate) private: &'a TokenStream,
    pub(crate) parsed: &'a Parsed,
    pub(crate) compiled: Option<&'a Compiled>,
    /// The same for one line of a text, if that differs.
    pub(crate) for_lines: Option<Compiled>,
    pub(crate) name: &'a Ident,
    pub(crate) generics: Generics<'a>,
    /// The lexer's type, with its parameters.
    pub(crate) this: TokenStream,
    mode: Ident,
    pub(crate) input: TokenStream,
    token: TokenStream,
    pub(crate) state: TokenStream,
}

/// Without `compiled`, the items are stubs.
pub(crate) fn expand(
    private: &TokenStream,
    parsed: &Parsed,
    compiled: Option<&Compiled>,
) -> TokenStream {
    let header = &parsed.header;
    let Some(name) = &header.name else { return TokenStream::new() };
    let (generics, compiled) = (Generics::new(header), compiled.filter(|_| !is_editor()));
    let Generics { lifetime, others, .. } = &generics;
    let parts = Parts {
        private,
        parsed,
        compiled,
        for_lines: compiled.and_then(|compiled| compiled.for_lines(&parsed.spec)),
        name,
        this: quote!(#name<#lifetime #others>),
        generics,
        mode: format_ident!(
            "{}Mode",
            name,
            span = if is_editor() { editor::unrenamable(name.span()) } else { name.span() }
        ),
        input: if parsed.spec.bytes {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        },
        token: header.token.clone().unwrap_or_else(|| quote!(())),
        state: header.state.clone().unwrap_or_else(|| quote!(())),
    };
    // The alias can meet a name that the program imports by a glob, so it only comes where a helper can use it.
    // A rule that is switched off may be the one that calls it.
    let may_pass = |action: &ActionCode| {
        action.passes_handle_on() || action.handle.is_some() && !parsed.spec.switched_off.is_empty()
    };
    let has_handles = parsed.actions.iter().any(may_pass);
    let declarations = [parts.lexer_type(), parts.mode_type()]
        .into_iter()
        .chain(has_handles.then(|| parts.handle_alias()));
    let (shown, rules) =
        ([parts.constructors(), parts.detached(), parts.forwarding()], parts.rules());
    let allow = parts.allow_own_deprecation();
    let names = is_editor().then(|| editor::names(&parts.mode, parsed));
    quote! {
        #allow
        const _: () = {
            #rules
            const _: () = {
                // These hide any constants of the program, so that rustdoc can show plain parameters.
                fn input() {} fn state() {} fn snapshot() {} fn reader() {} fn text() {} fn piece() {}
                fn line() {} fn index() {} fn all() {} fn add() {} fn out() {}
                #(#shown)*
            };
        };
        #(#declarations)*
        #names
    }
}

impl Parts<'_> {
    /// What the items need that name a lexer which is `#[deprecated]`.
    pub(crate) fn allow_own_deprecation(&self) -> Option<TokenStream> {
        let is_deprecated = |attribute: &TokenStream| {
            any_token(attribute.clone(), |it| is_word(it.first(), "deprecated"))
        };
        self.parsed
            .header
            .attributes
            .iter()
            .any(is_deprecated)
            .then(|| quote!(#[allow(deprecated)]))
    }

    fn lexer_type(&self) -> TokenStream {
        let Self { private, name, generics, .. } = self;
        let (lifetime, declared, marker) =
            (&generics.lifetime, generics.declared(), generics.marker());
        let header = &self.parsed.header;
        let (attributes, visibility) = (&header.attributes, &header.visibility);
        // An `expect` is for the actions alone, or it would be unmet in one of the two places.
        let allowed = header.lints.iter().filter(|lint| lint.to_string().starts_with("allow"));
        quote! {
            #(#[#attributes])*
            #(#[#allowed])*
            #visibility struct #name<#declared>(#private::Lexer<#lifetime, Self>, #marker);
        }
    }

    fn mode_names(&self) -> Vec<Ident> {
        let name = |mode: &lexgen_core::syntax::Mode| {
            let span = match is_editor() {
                true => editor::mode_span(&mode.name, self.parsed),
                false => {
                    Span::call_site().located_at(self.parsed.places[mode.name.site.index()].first)
                }
            };
            identifier(&mode.name.text, span)
        };
        self.parsed.spec.modes.iter().filter_map(name).collect()
    }

    fn mode_type(&self) -> TokenStream {
        let (visibility, mode, names) =
            (&self.parsed.header.visibility, &self.mode, self.mode_names());
        let summary = format!("The modes of `{}`.", self.name);
        let docs = self.parsed.spec.modes.iter().enumerate().map(|(index, mode)| {
            let summary = format!("Mode `{}`.", mode.name.text);
            match self.parsed.mode_docs.get(&index) {
                Some(docs) => quote!(#(#[#docs])*),
                None => quote!(#[doc = #summary]),
            }
        });
        let allow = is_editor().then(|| quote!(#[allow(non_camel_case_types)]));
        quote! {
            #allow
            #[doc = #summary]
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
            )]
            #visibility enum #mode { #(#docs #names,)* }
        }
    }

    fn tables(&self) -> TokenStream {
        let private = self.private;
        let stub = tables::declare(private, None);
        let Some(compiled) = self.compiled else { return stub };
        let tables = tables::declare(private, Some(compiled));
        let feature = match self.parsed.spec.engine {
            Engine::Nfa => "`#[engine(nfa)]`",
            _ if compiled.grammar.has_histories() => "a `name[]` capture",
            _ if compiled.nfa.closers.is_some() => "a pattern in `until`",
            _ => return tables,
        };
        let message = format!("{feature} needs the `alloc` feature of lexgen-tdfa");
        quote! {
            #private::if_alloc!({ #tables } else {
                ::core::compile_error!(#message);
                #stub
            });
        }
    }

    fn rules(&self) -> TokenStream {
        let Self { private, this, mode, generics, input, token, state, .. } = self;
        let (lifetime, declared) = (&generics.lifetime, generics.declared());
        let error =
            self.parsed.header.error.clone().unwrap_or_else(|| quote!(::core::convert::Infallible));
        let (tables, modes) = (self.tables(), self.mode_names());
        let registers = self
            .compiled
            .into_iter()
            .chain(&self.for_lines)
            .map(tables::registers)
            .max()
            .unwrap_or(0);
        let for_lines = self.for_lines.as_ref().map(|compiled| {
            let automaton = tables::automaton(private, compiled);
            quote!(const LINE_AUTOMATON: ::core::option::Option<&'static #private::Automaton<'static>> = {
                // Rust 1.85 would drop a value that is borrowed inside the `Some`.
                const __LINE: &#private::Automaton<'static> = &#automaton;
                ::core::option::Option::Some(__LINE)
            };)
        });
        let most_stalls = self.compiled.map_or(0, |compiled| compiled.most_stalls);
        let can_stall = most_stalls > 0;
        let lints = &self.parsed.header.lints;
        let mode_bits = modes.len().next_power_of_two().ilog2() as usize;
        let queued = match self.parsed.actions.iter().any(|action| action.queues)
            || self.compiled.is_none()
        {
            true => generics.with_static(token.clone()),
            false => quote!(::core::convert::Infallible),
        };
        let reported = match self.parsed.actions.iter().any(|action| action.reports)
            || self.compiled.is_none()
        {
            true => generics.with_static(error.clone()),
            false => quote!(::core::convert::Infallible),
        };
        let (name, others) = (self.name, &generics.others);
        let lasting =
            if generics.is_detached() { quote!(#name<'static #others>) } else { quote!(Self) };
        let slots = quote!(#private::PackedModes<#mode_bits, { #private::slot_bytes(#mode_bits, #can_stall) }, { #can_stall as ::core::primitive::usize }>);
        // A peek's items outlast a change of mode where there are other modes, or a state that may not be `Copy`.
        let has_several = modes.len() > 1
            || self.parsed.header.state.is_some()
            || self.parsed.actions.iter().any(|action| action.reports);
        let (several, held) =
            (if has_several { quote!(Box) } else { quote!(NoBox) }, generics.fresh("T"));
        let types = crate::facts::of_types(private, &self.parsed.header);
        let engine = (self.parsed.spec.engine == Engine::Nfa).then(|| {
            let pool = quote! {
                static POOL: #private::Pool = #private::Pool::new();
                static ENGINES: &#private::Pool = &POOL;
                ::core::option::Option::Some(&ENGINES)
            };
            quote! {
                #private::if_alloc!({
                    #[inline(always)]
                    fn engine(_: &::core::option::Option<Self::State>) -> ::core::option::Option<#private::NewEngine<'_>> {
                        #pool
                    }

                    #[inline(always)]
                    fn line_engine() -> ::core::option::Option<#private::NewEngine<'static>> {
                        #pool
                    }
                } else {});
            }
        });
        let actions = match is_editor() {
            true => editor::actions(private, lifetime, token, self.parsed),
            false => actions::expand(private, lifetime, token, self.parsed, self.compiled),
        };
        quote! {
            #tables

            impl #private::Mode for #mode {
                #[inline(always)]
                fn id(self) -> #private::ModeId {
                    #private::ModeId(self as ::core::primitive::u16)
                }

                #[inline]
                fn from_id(__id: #private::ModeId) -> Self {
                    [#(Self::#modes),*][__id.index()]
                }
            }

            use #private::probing::*;

            impl<#declared> #private::Erased for #this {
                type Lasting = #lasting;
                type Saved = #private::Saved<#state, #queued, #slots>;
            }

            #(#[#lints])*
            impl<#declared> #private::Rules<#lifetime> for #this {
                type Input = #input;
                type Token = #token;
                type Error = #error;
                type State = #state;
                type Mode = #mode;
                type Queued = #queued;
                type Reported = #reported;
                type Tables = __LexgenTables;
                type Registers = [::core::primitive::usize; #registers];
                type Slots = #slots;
                type Several<#held> = #private::#several<#held>;
                const MOST_STALLS: ::core::primitive::u8 = #most_stalls;

                #[inline(always)]
                fn tables(_: &::core::option::Option<Self::State>) -> &__LexgenTables {
                    &__LexgenTables
                }

                #[inline(always)]
                fn automaton(_: &::core::option::Option<Self::State>) -> &#private::Automaton<'_> {
                    __LEXGEN_AUTOMATON
                }

                #for_lines
                #engine
                #types

                #actions
            }
        }
    }

    fn forwarding(&self) -> TokenStream {
        let Self { private, name, this, generics, .. } = self;
        let (lifetime, declared) = (&generics.lifetime, generics.declared());
        let inner = quote!(#private::Lexer<#lifetime, Self>);
        let (text, [all, add]) = (name.to_string(), ["B", "F"].map(|it| generics.fresh(it)));
        quote! {
            impl<#declared> ::core::iter::Iterator for #this {
                type Item = #private::Item<#lifetime, Self>;

                #[inline(always)]
                fn next(&mut self) -> ::core::option::Option<Self::Item> {
                    ::core::iter::Iterator::next(&mut self.0)
                }

                #[inline]
                fn fold<#all, #add: ::core::ops::FnMut(#all, Self::Item) -> #all>(self, all: #all, add: #add) -> #all {
                    ::core::iter::Iterator::fold(self.0, all, add)
                }

                #[inline]
                fn collect<#all: ::core::iter::FromIterator<Self::Item>>(self) -> #all {
                    ::core::iter::Iterator::collect(self.0)
                }
            }

            impl<#declared> ::core::iter::FusedIterator for #this {}

            impl<#declared> ::core::ops::Deref for #this {
                type Target = #inner;

                #[inline(always)]
                fn deref(&self) -> &Self::Target {
                    &self.0
                }
            }

            impl<#declared> ::core::ops::DerefMut for #this {
                #[inline(always)]
                fn deref_mut(&mut self) -> &mut Self::Target {
                    &mut self.0
                }
            }

            impl<#declared> ::core::clone::Clone for #this where #inner: ::core::clone::Clone {
                #[inline(always)]
                fn clone(&self) -> Self {
                    Self(::core::clone::Clone::clone(&self.0), self.1)
                }
            }

            impl<#declared> ::core::fmt::Debug for #this {
                #[inline]
                fn fmt(&self, out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    out.debug_tuple(#text).field(&self.0).finish()
                }
            }
        }
    }
}
