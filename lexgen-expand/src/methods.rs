//! The functions of the lexer's own type. The methods that all lexers share are the runtime's.
//!
//! A bound starts with `for<…>` where it may not hold, which would otherwise be an error by itself.

use proc_macro2::TokenStream;
use quote::quote;

use crate::items::Parts;
use crate::tables;

impl Parts<'_> {
    pub(crate) fn constructors(&self) -> TokenStream {
        let Self { private, this, generics, input, state, .. } = self;
        let (lifetime, declared) = (&generics.lifetime, generics.declared());
        let any = generics.fresh_lifetime("any");
        let legend = tables::legend(private, self.compiled);
        quote! {
            impl<#declared> #this {
                /// A lexer at the start of `input`, with the default state.
                #[inline]
                #[must_use]
                pub fn new(input: &#lifetime #input) -> Self
                where
                    for<#any> #state: ::core::default::Default,
                {
                    Self::with_state(input, ::core::default::Default::default())
                }

                /// A lexer at the start of `input`, with this state.
                #[inline]
                #[must_use]
                pub fn with_state(input: &#lifetime #input, state: #state) -> Self {
                    Self(#private::Lexer::start(input, state), ::core::marker::PhantomData)
                }

                /// The next item, as from `Iterator::next`. This takes a peeked item without a call.
                #[inline(always)]
                pub fn next(&mut self) -> ::core::option::Option<#private::Item<#lifetime, Self>> {
                    self.0.next()
                }

                /// Describes the automaton.
                #[inline]
                #[must_use]
                pub fn tables() -> #private::Tables<'static> {
                    #private::Tables::new(__LEXGEN_AUTOMATON, #legend)
                }

                #private::if_alloc!({
                    /// An iterator that can look any number of items ahead, and runs each action once.
                    #[inline]
                    #[must_use]
                    pub fn buffered(self) -> #private::Buffered<Self> {
                        #private::Buffered::start(self)
                    }
                } else {});
            }
        }
    }

    /// What outlives a text. A state that borrows from the input could not.
    pub(crate) fn detached(&self) -> TokenStream {
        let Self { private, name, this, generics, input, .. } = self;
        if !generics.is_detached() {
            return TokenStream::new();
        }
        let (lifetime, others, declared) =
            (&generics.lifetime, &generics.others, generics.declared());
        let (detached, others_declared) =
            (quote!(#name<'static #others>), generics.others_declared());
        let any = generics.fresh_lifetime("any");
        let (streams, lists) = (self.streams(), self.lists());
        let (lasting, passing) =
            (quote!(#private::Item<'static, Self>), quote!(#private::Item<#any, Self::At<#any>>));
        let may_report = self.parsed.actions.iter().any(|action| action.reports);
        let owned = (may_report && !self.items_borrow()).then(|| {
            quote! {
                const BORROWS: ::core::primitive::bool = false;

                fn detach<#any>(__item: #passing) -> ::core::result::Result<#lasting, #passing> {
                    ::core::result::Result::Ok(__item)
                }

                fn attach<#any>(__item: #lasting) -> ::core::option::Option<#passing> {
                    ::core::option::Option::Some(__item)
                }
            }
        });
        quote! {
            impl<#declared> #private::Detached<#lifetime> for #this {
                type Static = #detached;
            }

            impl<#declared> #this {
                /// A lexer at the start of `input`, with the modes and the state of a `snapshot`.
                #[inline]
                #[must_use]
                pub fn resume(input: &#lifetime #input, snapshot: &#private::Snapshot<#detached>) -> Self
                where
                    for<#any> #private::Snapshot<#detached>: #private::Resumes<#lifetime, Self>,
                {
                    Self(#private::Resumes::resume(snapshot, input), ::core::marker::PhantomData)
                }

                /// As `resume`, for one `line` of a longer text, with its line end. `index` counts lines from 0.
                /// `\A` matches only in line 0, and neither `\z` nor `eof` matches at the line's end.
                #[inline]
                #[must_use]
                pub fn resume_line(line: &#lifetime #input, index: ::core::primitive::usize, snapshot: &#private::Snapshot<#detached>) -> Self
                where
                    for<#any> #private::Snapshot<#detached>: #private::Resumes<#lifetime, Self>,
                {
                    Self(Self::resume(line, snapshot).0.into_line(index), ::core::marker::PhantomData)
                }
            }

            #private::if_alloc!({
                impl<#others_declared> #private::Streams for #detached {
                    type At<#any> = #name<#any #others>;
                    #owned
                }

                impl<#others_declared> #detached { #streams #lists }
            } else {});
        }
    }

    fn items_borrow(&self) -> bool {
        let (token, error) = (&self.parsed.header.token, &self.parsed.header.error);
        self.generics.borrows(quote!(#token #error))
    }

    fn streams(&self) -> TokenStream {
        let Self { private, state, generics, .. } = self;
        let (any, reader) = (generics.fresh_lifetime("any"), generics.fresh("R"));
        quote! {
            /// A lexer to feed with chunks, with the default state.
            #[inline]
            #[must_use]
            pub fn stream() -> #private::Stream<Self>
            where
                for<#any> #state: ::core::default::Default,
            {
                #private::Stream::start(::core::default::Default::default())
            }

            /// A lexer to feed with chunks, with this state.
            #[inline]
            #[must_use]
            pub fn stream_with_state(state: #state) -> #private::Stream<Self> {
                #private::Stream::start(state)
            }

            #private::if_std! {
                /// A lexer of what `reader` gives, with the default state.
                #[must_use]
                pub fn from_reader<#reader: #private::Read>(reader: #reader) -> #private::Reader<Self, #reader>
                where
                    for<#any> #state: ::core::default::Default,
                {
                    #private::Reader::new(Self::stream(), reader)
                }
            }
        }
    }

    fn lists(&self) -> TokenStream {
        let Self { private, input, state, generics, .. } = self;
        let any = generics.fresh_lifetime("any");
        let piece = generics.fresh("P");
        let bound = match self.items_borrow() {
            true => quote!(#private::Unborrowed + #private::Lists<Self>),
            false => quote!(#private::Lists<Self>),
        };
        quote! {
            /// All the items of `text`, in a list that can follow its edits. It has the default state.
            #[inline]
            #[must_use]
            pub fn token_list(text: &#input) -> #private::TokenList<Self>
            where
                for<#any> #state: ::core::default::Default,
                for<#any> #private::TokenList<Self>: #bound,
            {
                Self::token_list_with_state(text, ::core::default::Default::default())
            }

            /// All the items of `text`, in a list that can follow its edits. It starts with this state.
            #[inline]
            #[must_use]
            pub fn token_list_with_state(text: &#input, state: #state) -> #private::TokenList<Self>
            where
                for<#any> #private::TokenList<Self>: #bound,
            {
                #private::Lists::start(text, state)
            }

            /// As `token_list`, for a text that is not one slice. `piece` gives any piece of it that starts at an
            /// offset, and an empty one at the end.
            #[must_use]
            pub fn token_list_from<#piece: ::core::convert::AsRef<[::core::primitive::u8]>>(
                piece: impl ::core::ops::FnMut(::core::primitive::usize) -> #piece,
            ) -> #private::TokenList<Self>
            where
                for<#any> #state: ::core::default::Default,
                for<#any> #private::TokenList<Self>: #bound,
            {
                #private::Lists::start_from(piece, ::core::default::Default::default())
            }
        }
    }
}
