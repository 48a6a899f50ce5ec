//! The generated items: the lexer's type, its modes and its tables. The scanners are the runtime's.

use lexgen_core::Compiled;
use lexgen_core::syntax::Engine;
use lexgen_core::syntax::parse::{Parsed, any_token};
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::actions::{self, identifier};
use crate::tables;

/// What all the items are made from.
struct Parts<'a> {
    /// The path of the runtime's items.
    private: &'a TokenStream,
    parsed: &'a Parsed,
    compiled: Option<&'a Compiled>,
    name: &'a Ident,
    mode: Ident,
    lifetime: TokenStream,
    input: TokenStream,
    token: TokenStream,
    state: TokenStream,
}

/// Without `compiled`, the items are stubs.
pub(crate) fn expand(
    private: &TokenStream,
    parsed: &Parsed,
    compiled: Option<&Compiled>,
) -> TokenStream {
    let header = &parsed.header;
    let Some(name) = &header.name else { return TokenStream::new() };
    let lifetime = header.lifetime.clone().unwrap_or_else(|| Ident::new("src", Span::call_site()));
    let mut apostrophe = Punct::new('\'', Spacing::Joint);
    apostrophe.set_span(lifetime.span());
    let parts = Parts {
        private,
        parsed,
        compiled,
        name,
        mode: format_ident!("{name}Mode", span = name.span()),
        lifetime: quote!(#apostrophe #lifetime),
        input: if parsed.spec.bytes {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        },
        token: header.token.clone().unwrap_or_else(|| quote!(())),
        state: header.state.clone().unwrap_or_else(|| quote!(())),
    };
    let (conditions, declarations) = (&header.conditions, [parts.lexer_type(), parts.mode_type()]);
    let implementations =
        [parts.constructors(), parts.streams(), parts.rules(), parts.forwarding()];
    let conditions = quote!(#(#[#conditions])*);
    quote! {
        #(#conditions #declarations)*
        #conditions
        #[allow(deprecated)]
        const _: () = { #(#implementations)* };
    }
}

impl Parts<'_> {
    fn lexer_type(&self) -> TokenStream {
        let Self { private, name, lifetime, .. } = self;
        let header = &self.parsed.header;
        let (attributes, visibility) = (&header.attributes, &header.visibility);
        // An `expect` is for the actions alone, or it would be unmet in one of the two places.
        let allowed = header.lints.iter().filter(|lint| lint.to_string().starts_with("allow"));
        quote! {
            #(#[#attributes])*
            #(#[#allowed])*
            #visibility struct #name<#lifetime>(#private::Lexer<#lifetime, Self>);
        }
    }

    fn mode_names(&self) -> Vec<Ident> {
        let name = |mode: &lexgen_core::syntax::Mode| {
            let span = Span::call_site().located_at(self.parsed.spans[mode.name.site.index()].0);
            identifier(&mode.name.text, span)
        };
        self.parsed.spec.modes.iter().filter_map(name).collect()
    }

    fn mode_type(&self) -> TokenStream {
        let (visibility, mode, names) =
            (&self.parsed.header.visibility, &self.mode, self.mode_names());
        let summary = format!("The modes of `{}`.", self.name);
        let docs = names.iter().map(|name| format!("Mode `{name}`."));
        quote! {
            #[doc = #summary]
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash,
            )]
            #visibility enum #mode { #(#[doc = #docs] #names,)* }
        }
    }

    fn constructors(&self) -> TokenStream {
        let Self { private, name, lifetime, input, state, .. } = self;
        let legend = tables::legend(private, self.compiled);
        // `for<…>` keeps a bound that does not hold from being an error by itself.
        quote! {
            impl<#lifetime> #name<#lifetime> {
                /// A lexer at the start of `input`, with the default state.
                #[inline]
                #[must_use]
                pub fn new(__input: &#lifetime #input) -> Self
                where
                    for<'__any> #state: ::core::default::Default,
                {
                    Self::with_state(__input, ::core::default::Default::default())
                }

                /// A lexer at the start of `input`, with this state.
                #[inline]
                #[must_use]
                pub fn with_state(__input: &#lifetime #input, __state: #state) -> Self {
                    Self(#private::Lexer::start(__input, __state))
                }

                /// Describes the automaton.
                #[inline]
                #[must_use]
                pub fn tables() -> #private::Tables<'static> {
                    #private::Tables::new(__LEXGEN_AUTOMATON, #legend)
                }
            }
        }
    }

    /// A state that borrows from the input could not outlive a stream's buffer.
    fn streams(&self) -> TokenStream {
        let Self { private, name, state, .. } = self;
        let is_lifetime = |tokens: &[TokenTree]| {
            matches!(tokens, [TokenTree::Punct(mark), TokenTree::Ident(ident), ..]
                if mark.as_char() == '\'' && ident != "static" && self.parsed.header.lifetime.as_ref().is_none_or(|it| it == ident))
        };
        if any_token(state.clone(), is_lifetime) {
            return TokenStream::new();
        }
        quote! {
            #private::if_alloc!({
                impl #private::Streams for #name<'static> {
                    type At<'a> = #name<'a>;
                }

                impl #name<'static> {
                    /// A lexer to feed with chunks, with the default state.
                    #[inline]
                    #[must_use]
                    pub fn stream() -> #private::Stream<Self>
                    where
                        for<'__any> #state: ::core::default::Default,
                    {
                        #private::Stream::start(::core::default::Default::default())
                    }

                    /// A lexer to feed with chunks, with this state.
                    #[inline]
                    #[must_use]
                    pub fn stream_with_state(__state: #state) -> #private::Stream<Self> {
                        #private::Stream::start(__state)
                    }

                    #private::if_std! {
                        /// A lexer of what `reader` gives, with the default state.
                        #[must_use]
                        pub fn from_reader<__R: #private::Read>(__reader: __R) -> #private::Reader<Self, __R>
                        where
                            for<'__any> #state: ::core::default::Default,
                        {
                            #private::Reader::new(Self::stream(), __reader)
                        }
                    }
                }
            } else {});
        }
    }

    fn tables(&self) -> TokenStream {
        let private = self.private;
        let declare = |value: TokenStream| quote!(const __LEXGEN_AUTOMATON: &#private::Automaton<'static> = &#value;);
        let stub = declare(quote!(#private::Automaton::STUB));
        let Some(compiled) = self.compiled else { return stub };
        let tables = declare(tables::automaton(private, compiled));
        let has_history = compiled
            .grammar
            .rules
            .iter()
            .flat_map(|rule| &rule.captures)
            .any(|it| it.label.history);
        let feature = match self.parsed.spec.engine {
            Engine::Nfa => "`#[engine(nfa)]`",
            _ if has_history => "a `name[]` capture",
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
        let Self { private, name, mode, lifetime, input, token, state, .. } = self;
        let error =
            self.parsed.header.error.clone().unwrap_or_else(|| quote!(::core::convert::Infallible));
        let (tables, modes) = (self.tables(), self.mode_names());
        // The quick scanner needs none without tags.
        let automaton =
            self.compiled.map(Compiled::automaton).filter(|it| it.has_tags || it.cells.is_empty());
        let registers = automaton.map_or(0, |automaton| automaton.registers);
        let lints = &self.parsed.header.lints;
        let mode_bits = modes.len().next_power_of_two().ilog2() as usize;
        let queued = match self.parsed.actions.iter().any(|action| action.queues)
            || self.compiled.is_none()
        {
            true => quote!(<#name<'static> as #private::Rules<'static>>::Token),
            false => quote!(::core::convert::Infallible),
        };
        let engine = (self.parsed.spec.engine == Engine::Nfa).then(|| {
            quote! {
                #private::if_alloc!({
                    #[inline(always)]
                    fn engine(_: &::core::option::Option<Self::State>) -> ::core::option::Option<#private::NewEngine> {
                        ::core::option::Option::Some(#private::simulation)
                    }
                } else {});
            }
        });
        let actions = actions::expand(private, lifetime, token, self.parsed, self.compiled);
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

            #(#[#lints])*
            impl<#lifetime> #private::Rules<#lifetime> for #name<#lifetime> {
                type Input = #input;
                type Token = #token;
                type Error = #error;
                type State = #state;
                type Mode = #mode;
                type Queued = #queued;
                type Registers = [::core::primitive::usize; #registers];
                type Slots = #private::Packed<#mode_bits, { #private::slot_bytes(#mode_bits, false) }, 0>;

                #[inline(always)]
                fn automaton(_: &::core::option::Option<Self::State>) -> &#private::Automaton<'_> {
                    __LEXGEN_AUTOMATON
                }

                #engine

                #actions
            }
        }
    }

    fn forwarding(&self) -> TokenStream {
        let Self { private, name, lifetime, .. } = self;
        let (this, inner) = (quote!(#name<#lifetime>), quote!(#private::Lexer<#lifetime, Self>));
        let text = name.to_string();
        quote! {
            impl<#lifetime> ::core::iter::Iterator for #this {
                type Item = #private::Item<#lifetime, Self>;

                // In a debug build each copy would add its variables to the caller's frame.
                #[cfg_attr(debug_assertions, inline)]
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn next(&mut self) -> ::core::option::Option<Self::Item> {
                    let __next: fn(_) -> _ = <#inner as ::core::iter::Iterator>::next;
                    __next(&mut self.0)
                }
            }

            impl<#lifetime> ::core::iter::FusedIterator for #this {}

            impl<#lifetime> ::core::ops::Deref for #this {
                type Target = #inner;

                #[inline(always)]
                fn deref(&self) -> &Self::Target {
                    &self.0
                }
            }

            impl<#lifetime> ::core::ops::DerefMut for #this {
                #[inline(always)]
                fn deref_mut(&mut self) -> &mut Self::Target {
                    &mut self.0
                }
            }

            impl<#lifetime> ::core::clone::Clone for #this where #inner: ::core::clone::Clone {
                #[inline(always)]
                fn clone(&self) -> Self {
                    Self(::core::clone::Clone::clone(&self.0))
                }
            }

            impl<#lifetime> ::core::fmt::Debug for #this {
                #[inline]
                fn fmt(&self, __out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __out.debug_tuple(#text).field(&self.0).finish()
                }
            }
        }
    }
}
