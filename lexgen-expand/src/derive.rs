//! What `#[derive(Logos)]` emits: the tables, and a `match` that makes the variants.

use lexgen_core::Compiled;
use lexgen_core::grammar::RuleId;
use lexgen_core::syntax::Action;
use lexgen_parse::derive::{Callback, Enum, Target};
use lexgen_parse::{Parsed, any_token, is_punct, is_word, map_leaves};
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::editor::{self, is_editor};
use crate::{actions, tables};

/// What all the items are made from.
struct Parts<'a> {
    code: &'a Enum,
    /// The path of `lexgen_logos`, and of what it has for generated code.
    root: TokenStream,
    private: TokenStream,
    /// The source's lifetime: its name, and with its apostrophe.
    name: Ident,
    lifetime: TokenStream,
}

/// Without `compiled`, the lexer is a stub.
pub(crate) fn expand(parsed: &Parsed, compiled: Option<&Compiled>) -> TokenStream {
    let (Some(code), Some(enumeration)) = (&parsed.derived, &parsed.header.name) else {
        return TokenStream::new();
    };
    let own = unwarned(enumeration);
    let root = code.path.clone().unwrap_or_else(|| quote!(::logos));
    // Attributes may use `'s` without declaring it, unless another lifetime has that name.
    let is_taken =
        code.parameters.iter().any(|it| is_punct(it.first(), '\'') && is_word(it.get(1), "s"))
            && code.lifetime.as_ref().is_none_or(|name| name != "s");
    let name = if is_taken { "__source" } else { "s" };
    let parts = Parts {
        code,
        private: quote!(#root::__private),
        root,
        name: Ident::new(name, enumeration.span()),
        lifetime: map_leaves(
            format!("'{name}").parse().unwrap_or_default(),
            Some(enumeration.span()),
            &mut |_, it| it,
        ),
    };
    let Parts { root, private, lifetime, .. } = &parts;
    let (declared, arguments) = parts.generics();
    let [error, extras] = [&parsed.header.error, &parsed.header.state]
        .map(|it| it.clone().map_or(quote!(()), |it| parts.renamed(it)));
    let source = if parsed.spec.bytes {
        quote!([::core::primitive::u8])
    } else {
        quote!(::core::primitive::str)
    };
    let lexer = quote!(#root::Lexer<#lifetime, Self>);
    let item = quote!(::core::result::Result<Self, <Self as #root::Logos<#lifetime>>::Error>);
    let (methods, derived) = match compiled.filter(|_| !is_editor()) {
        Some(compiled) => {
            let (items, tables) = (parts.items(compiled), tables::declare(private, Some(compiled)));
            let derived = quote! {
                #tables
                impl<#lifetime, #declared> #private::Derived<#lifetime> for #own<#arguments> { #items }
            };
            (methods(private, &lexer, &item), derived)
        }
        None => {
            let nothing = quote!(fn lex(_: &mut #lexer) -> ::core::option::Option<#item> { ::core::option::Option::None });
            let callbacks = is_editor().then(|| parts.callbacks_for_editor(parsed));
            (
                nothing,
                callbacks
                    .map(|it| quote!(impl<#lifetime, #declared> #own<#arguments> { #it }))
                    .unwrap_or_default(),
            )
        }
    };
    quote! {
        #[automatically_derived]
        impl<#lifetime, #declared> #root::Logos<#lifetime> for #own<#arguments> {
            type Error = #error;
            type Extras = #extras;
            type Source = #source;

            #methods
        }

        const _: () = {
            use #root::Logos;
            #derived
        };
    }
}

/// The same name, as the derive's own. rustc then does not warn if the enum or the variant is deprecated.
fn unwarned(name: &Ident) -> Ident {
    let mut own = name.clone();
    own.set_span(Span::call_site().located_at(name.span()));
    own
}

/// The methods of `Logos`, which lead to the runtime.
fn methods(private: &TokenStream, lexer: &TokenStream, item: &TokenStream) -> TokenStream {
    quote! {
        const __LEXGEN_IS_DERIVED: ::core::primitive::bool = true;

        #[inline(always)]
        fn lex(__lexer: &mut #lexer) -> ::core::option::Option<#item> { #private::next(__lexer) }

        #[inline(always)]
        fn __lexgen_fold<__B>(
            __lexer: #lexer, __all: __B, __add: impl ::core::ops::FnMut(__B, #item, &#lexer) -> __B,
        ) -> __B {
            #private::fold(__lexer, __all, __add)
        }

        #[inline(always)]
        fn __lexgen_collect<__T, __B: ::core::iter::FromIterator<__T>>(
            __lexer: #lexer, __finish: impl ::core::ops::Fn(#item, &#lexer) -> __T,
        ) -> __B {
            #private::collect(__lexer, __finish)
        }
    }
}

impl Parts<'_> {
    /// The same tokens, with our name for the source's lifetime.
    fn renamed(&self, tokens: TokenStream) -> TokenStream {
        map_leaves(tokens, None, &mut |before, token| match &token {
            TokenTree::Ident(name)
                if is_punct(before, '\'') && Some(name) == self.code.lifetime.as_ref() =>
            {
                self.name.clone().into()
            }
            _ => token,
        })
    }

    /// The parameters of the `impl` besides the source's lifetime, and the enum's arguments.
    fn generics(&self) -> (TokenStream, TokenStream) {
        let (mut declared, mut arguments) = (Vec::new(), Vec::new());
        for parameter in &self.code.parameters {
            let bounded = parameter.iter().take_while(|token| !is_punct(Some(token), '='));
            let (declaration, name) =
                (self.renamed(bounded.cloned().collect()), &parameter[..2.min(parameter.len())]);
            arguments.push(match (self.code.types.get(&name[0].to_string()), name) {
                (Some(concrete), _) => self.borrowing(concrete.clone()),
                (None, [_, TokenTree::Ident(name)])
                    if Some(name) == self.code.lifetime.as_ref() =>
                {
                    self.lifetime.clone()
                }
                (None, _) => {
                    declared.push(declaration);
                    name.iter().filter(|token| !is_word(Some(token), "const")).cloned().collect()
                }
            });
        }
        (quote!(#(#declared),*), quote!(#(#arguments),*))
    }

    /// What a type parameter stands for. A lifetime that is left out or undeclared is the source's.
    fn borrowing(&self, concrete: TokenStream) -> TokenStream {
        let tokens: Vec<TokenTree> = self.renamed(concrete).into_iter().collect();
        let is_declared = |name: &Ident| {
            name == "static" && !self.code.may_borrow_for_static()
                || self.code.parameters.iter().any(|it| is_word(it.get(1), &name.to_string()))
        };
        let lifetime = &self.lifetime;
        let each = tokens.iter().enumerate().map(|(index, token)| match token {
            TokenTree::Group(group) => TokenTree::from(proc_macro2::Group::new(
                group.delimiter(),
                self.borrowing(group.stream()),
            ))
            .into(),
            TokenTree::Ident(name)
                if is_punct(tokens[..index].last(), '\'') && !is_declared(name) =>
            {
                TokenTree::from(self.name.clone()).into()
            }
            _ if is_punct(Some(token), '&') && !is_punct(tokens.get(index + 1), '\'') => {
                quote!(&#lifetime)
            }
            _ => token.clone().into(),
        });
        each.collect::<Vec<TokenStream>>().into_iter().flatten().collect()
    }

    /// The items of `impl Derived`.
    fn items(&self, compiled: &Compiled) -> TokenStream {
        let Self { code, root, private, lifetime, .. } = self;
        let registers = tables::registers(compiled);
        let emits =
            |&(index, _): &(usize, &Target)| compiled.grammar.rules[index].action != Action::Skip;
        let (plain, others): (Vec<_>, Vec<_>) = code
            .targets
            .iter()
            .enumerate()
            .filter(emits)
            .partition(|&(index, _)| compiled.is_plain(RuleId::new(index)));
        let has_plain = !plain.is_empty();
        let plain = plain.into_iter().map(|(index, Target { variant, has_field, .. })| {
            let text = variant
                .as_ref()
                .filter(|_| *has_field)
                .map(|it| quote_spanned!(Span::call_site().located_at(it.span())=> (__text)));
            let variant = variant.as_ref().map(unwarned);
            (index, &[][..], quote!(Self::#variant #text))
        });
        let plain = actions::look_up(private, &quote!(Self), plain);
        let others = others.into_iter().map(|(index, target)| self.arm(compiled, index, target));
        let lexer = quote!(&mut #root::Lexer<#lifetime, Self>);
        let logos = quote!(<Self as #root::Logos<#lifetime>>);
        let error = code.error_callback.as_ref().map(|callback| {
            let call = self.call(callback, &[]);
            quote!(#[inline] fn __lexgen_error(__lexer: #lexer) -> #logos::Error { ::core::convert::Into::into(#call) })
        });
        quote! {
            type __LexgenInput = #logos::Source;
            type __LexgenRegisters = [::core::primitive::usize; #registers];
            type __LexgenTables = __LexgenTables;
            const __LEXGEN_TABLES: &'static __LexgenTables = &__LexgenTables;
            const __LEXGEN_HAS_PLAIN: ::core::primitive::bool = #has_plain;

            #[inline]
            fn __lexgen_plain(__rule: #private::RuleId, __text: &#lifetime #logos::Source) -> (#private::RuleId, Self) {
                #plain
            }

            #[inline(always)]
            fn __lexgen_call(__rule: #private::RuleId, __lexer: #lexer, __captures: #private::Captures<'_, #lifetime, #logos::Source>) -> #private::Called<Self, #logos::Error> {
                match __rule.0 { #(#others)* _ => #private::Called::Skip }
            }

            #error
        }
    }

    /// Every callback, whatever is wrong with the patterns.
    fn callbacks_for_editor(&self, parsed: &Parsed) -> TokenStream {
        let Self { code, root, private, lifetime, .. } = self;
        let rules = editor::checked_rules(parsed);
        let calls = code.targets.iter().zip(&rules).filter_map(|(target, rule)| {
            let callback = target.callback.as_ref()?;
            let value = |name: &Ident| {
                let is_optional =
                    rule.captures.iter().any(|it| !it.certain && name == &*it.label.name);
                editor::text_of_capture(!is_optional)
            };
            Some(self.call(callback, &callback.groups.iter().map(value).collect::<Vec<_>>()))
        });
        let calls =
            calls.chain(code.error_callback.as_ref().map(|callback| self.call(callback, &[])));
        quote! {
            fn __lexgen_call(
                __lexer: &mut #root::Lexer<#lifetime, Self>,
                __captures: #private::Captures<'_, #lifetime, <Self as #root::Logos<#lifetime>>::Source>,
            ) {
                #(let _ = #calls;)*
            }
        }
    }

    fn arm(&self, compiled: &Compiled, index: usize, target: &Target) -> TokenStream {
        let (private, variant, rule) =
            (&self.private, &target.variant.as_ref().map(unwarned), &compiled.grammar.rules[index]);
        let Some(callback) = &target.callback else { return TokenStream::new() };
        let values = actions::capture_values(rule, &compiled.nfa.rules[index].layout);
        let value = |name: &Ident| {
            let place = rule
                .captures
                .iter()
                .position(|it| name.to_string().trim_start_matches("r#") == &*it.label.name);
            values[place.expect("each parameter is a capture")].clone()
        };
        let call = self.call(callback, &callback.groups.iter().map(value).collect::<Vec<_>>());
        // A result of the wrong type is blamed on the callback.
        let first = callback.body.clone().into_iter().next();
        let span =
            first.map_or(Span::call_site(), |token| Span::call_site().located_at(token.span()));
        let settled = match (variant, target.has_field) {
            (None, _) => quote_spanned!(span=> #private::Skips::settle(__value)),
            (_, true) => quote_spanned!(span=> #private::emit(Self::#variant, __value)),
            (_, false) => quote_spanned!(span=> #private::emit(|()| Self::#variant, __value)),
        };
        let index = Literal::usize_unsuffixed(index);
        quote!(#index => { let __value = #call; #settled })
    }

    /// Calls `callback` with `__lexer`, and with the `values` of its groups.
    fn call(
        &self,
        Callback { lexer, groups, body }: &Callback,
        values: &[TokenStream],
    ) -> TokenStream {
        let (root, lifetime, body) = (&self.root, &self.lifetime, self.renamed(body.clone()));
        match lexer {
            Some(lexer) => {
                let guard = is_editor().then(editor::rename_guard);
                quote!({ #(let #groups #guard = #values;)* (|#lexer: &mut #root::Lexer<#lifetime, Self>| #body)(__lexer) })
            }
            // As with logos, an expression that gives the function can use `lex`.
            None if any_token(body.clone(), |it| {
                is_word(it.first(), "lex") && is_punct(it.get(1), '.')
            }) =>
            {
                quote!({ let lex = &mut *__lexer; #body(lex) })
            }
            None => quote!(#body(__lexer)),
        }
    }
}
