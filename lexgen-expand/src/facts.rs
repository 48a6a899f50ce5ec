//! What the runtime has to know about a lexer's actions and types, as items of `impl Rules`.
//!
//! Each has a default, so a lexer only gets those that differ.

use lexgen_core::grammar::{ModeId, Rule};
use lexgen_core::syntax::{Action, Change};
use lexgen_parse::{ActionCode, Header};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub(crate) fn change(private: &TokenStream, change: Change<ModeId>) -> TokenStream {
    match change {
        Change::Push(ModeId(mode)) => quote!(#private::Change::Push(#private::ModeId(#mode))),
        Change::Goto(ModeId(mode)) => quote!(#private::Change::Goto(#private::ModeId(#mode))),
        Change::Pop => quote!(#private::Change::Pop),
    }
}

pub(crate) fn of_actions(
    private: &TokenStream,
    token: &TokenStream,
    rules: &[Rule],
    actions: &[ActionCode],
) -> TokenStream {
    let mut facts = TokenStream::new();
    let mut by_rule = |name: TokenStream, holds: fn(&ActionCode) -> bool| {
        let rules: Vec<_> = (0..actions.len())
            .filter(|&rule| holds(&actions[rule]))
            .map(Literal::usize_unsuffixed)
            .collect();
        facts.extend((!rules.is_empty()).then(|| {
            quote! {
                #[inline(always)]
                fn #name(__rule: #private::RuleId) -> ::core::primitive::bool {
                    match __rule.0 { #(#rules => true,)* _ => false }
                }
            }
        }));
    };
    by_rule(quote!(reads_ahead), |action| action.reads_ahead);
    by_rule(quote!(waits), |action| action.waits);
    by_rule(quote!(uses_state), |action| action.uses_state);
    let mut of_any = |name: TokenStream, holds: fn(&ActionCode) -> bool| {
        let any = actions.iter().any(holds);
        facts.extend(any.then(|| quote!(const #name: ::core::primitive::bool = true;)));
        any
    };
    of_any(quote!(READS_AHEAD), |action| action.waits);
    of_any(quote!(READS_INPUT), |action| action.waits && action.reads_input);
    of_any(quote!(MAY_READ_INPUT), |action| action.reads_input);
    // These need types that are covariant in their lifetime, so they are only there if needed.
    let queues = of_any(quote!(QUEUES), |action| action.queues).then(|| quote! {
        const CLONE_QUEUED: ::core::option::Option<#private::Copier<Self::Queued>> = #private::Probe::<Self::Queued>::CLONE;

        #[inline]
        fn unqueue(__token: Self::Queued) -> ::core::option::Option<#token> {
            ::core::option::Option::Some(__token)
        }
    });
    let reports = of_any(quote!(REPORTS), |action| action.reports).then(|| {
        quote! {
            #[inline]
            fn unreport(__error: Self::Reported) -> Self::Error {
                __error
            }
        }
    });
    let without_actions = without_actions(private, rules, actions);
    quote!(#facts #queues #reports #without_actions)
}

/// What a rule does even where its action does not run.
fn without_actions(private: &TokenStream, rules: &[Rule], actions: &[ActionCode]) -> TokenStream {
    let (mut changes, mut sequels) = (Vec::new(), Vec::new());
    for (index, (rule, code)) in rules.iter().zip(actions).enumerate() {
        let sequel = match () {
            () if rule.tail.is_some() => Some(quote!(Tail)),
            () if rule.action == Action::More || code.call(&["more"]).is_some() => {
                Some(quote!(More))
            }
            () => None,
        };
        let index = || Literal::usize_unsuffixed(index);
        changes.extend(
            rule.change
                .map(|it| (index(), change(private, it)))
                .map(|(index, it)| quote!((#index, 0) => #it,)),
        );
        sequels.extend(
            sequel
                .map(|it| (index(), it))
                .map(|(index, it)| quote!(#index => #private::Sequel::#it,)),
        );
    }
    let option = quote!(::core::option::Option);
    let change = (!changes.is_empty()).then(|| quote! {
        #[inline]
        fn change(_: &#option<Self::State>, __rule: #private::RuleId, __index: ::core::primitive::usize) -> #option<#private::Change> {
            #option::Some(match (__rule.0, __index) { #(#changes)* _ => return #option::None })
        }
    });
    let sequel = (!sequels.is_empty()).then(|| quote! {
        #[inline]
        fn sequel(_: &#option<Self::State>, __rule: #private::RuleId) -> #option<#private::Sequel> {
            #option::Some(match __rule.0 { #(#sequels)* _ => return #option::None })
        }
    });
    quote!(#change #sequel)
}

/// Which of its types can be copied, and where an error has its source. `Lacks` must be in scope.
pub(crate) fn of_types(private: &TokenStream, header: &Header) -> TokenStream {
    let probe = |name: TokenStream, kind: TokenStream, way: TokenStream| quote!(const #name: ::core::option::Option<#private::Copier<Self::#kind>> = #private::Probe::<Self::#kind>::#way;);
    let mut facts = probe(quote!(COPY_STATE), quote!(State), quote!(COPY));
    facts.extend(probe(quote!(CLONE_TOKEN), quote!(Token), quote!(CLONE)));
    facts.extend(header.error.is_some().then(|| {
        let clone = probe(quote!(CLONE_ERROR), quote!(Error), quote!(CLONE));
        quote! {
            #clone

            #[inline(always)]
            fn cause(__error: &Self::Error) -> ::core::option::Option<&(dyn ::core::error::Error + 'static)> {
                use #private::sources::*;
                (&&Sourced(__error)).source_of()
            }
        }
    }));
    facts.extend(header.clones_on_peek.then(|| {
        quote! {
            const SAVE_STATE: ::core::option::Option<#private::Copier<Self::State>> =
                ::core::option::Option::Some(<Self::State as ::core::clone::Clone>::clone);
        }
    }));
    facts
}
