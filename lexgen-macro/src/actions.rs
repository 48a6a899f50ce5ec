//! The user's actions, as the arms of one `match`.

use lexgen_core::Compiled;
use lexgen_core::grammar::{ModeId, Rule};
use lexgen_core::syntax::parse::{ActionCode, Parsed};
use lexgen_core::syntax::{Action, Change};
use lexgen_core::tnfa::{Anchor, Layout, Place, Position};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return \
    static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// Raw if it is a keyword. Nothing for the names that cannot be raw.
pub(crate) fn identifier(name: &str, span: Span) -> Option<Ident> {
    match name {
        "_" | "self" | "Self" | "super" | "crate" => None,
        _ if KEYWORDS.split(' ').any(|keyword| keyword == name) => Some(Ident::new_raw(name, span)),
        _ => Some(Ident::new(name, span)),
    }
}

/// The items of `impl Rules` that depend on the actions.
pub(crate) fn expand(
    private: &TokenStream,
    lifetime: &TokenStream,
    token: &TokenStream,
    parsed: &Parsed,
    compiled: Option<&Compiled>,
) -> TokenStream {
    let rules = compiled.map_or(&[][..], |compiled| &compiled.grammar.rules);
    let layouts = compiled.iter().flat_map(|compiled| &compiled.nfa.rules).map(|rule| &rule.layout);
    let arms = rules.iter().zip(layouts).zip(&parsed.actions).enumerate();
    let arms =
        arms.map(|(index, ((rule, layout), code))| arm(index, rule, layout, code, token, parsed));
    let body = once(token, &quote!(match __step.rule().0 { #(#arms)* _ => continue }));

    let handles = rules.iter().any(|rule| rule.action == Action::Closure);
    let modes = rules.iter().any(|rule| rule.change.is_some());
    let readers = (0..rules.len())
        .filter(|&rule| parsed.actions[rule].reads_ahead)
        .map(Literal::usize_unsuffixed);
    // This needs a token type that is covariant in its lifetime, so it is only there if needed.
    let queue = handles.then(|| {
        quote! {
            #[inline]
            fn unqueue(__token: Self::Queued) -> ::core::option::Option<#token> {
                ::core::option::Option::Some(__token)
            }

            #[inline(always)]
            fn reads_ahead(__rule: #private::RuleId) -> ::core::primitive::bool {
                match __rule.0 { #(#readers => true,)* _ => false }
            }
        }
    });
    let lints = &parsed.header.lints;
    quote! {
        const HANDLES: ::core::primitive::bool = #handles;
        const MODES: ::core::primitive::bool = #modes;

        #[inline(always)]
        #[allow(unreachable_code)]
        #(#[#lints])*
        fn act(mut __step: #private::Step<'_, #lifetime, Self>) -> #private::Outcome<#lifetime, Self> {
            #body
        }

        #queue
    }
}

/// Runs `value` in a loop that goes round once, so that `continue` gives no item.
///
/// The `black_box` costs no instruction. It keeps the arms' meeting point apart from the error
/// paths, which lets the optimizer turn a `match` of plain tokens into a look-up with no jump.
fn once(token: &TokenStream, value: &TokenStream) -> TokenStream {
    quote! {
        let mut __first = true;
        while __first {
            __first = false;
            let __token: #token = #value;
            ::core::hint::black_box(());
            return ::core::result::Result::Ok(::core::option::Option::Some(__token));
        }
        ::core::result::Result::Ok(::core::option::Option::None)
    }
}

fn arm(
    index: usize,
    rule: &Rule,
    layout: &Layout,
    code: &ActionCode,
    token: &TokenStream,
    parsed: &Parsed,
) -> TokenStream {
    let ActionCode { lints, handle, body, .. } = code;
    let index = Literal::usize_unsuffixed(index);
    let mut before = match rule.action {
        Action::Skip | Action::More => TokenStream::new(),
        Action::Expression | Action::Closure => captures(rule, layout, parsed),
    };
    before.extend(rule.change.map(|change| {
        let call = match change {
            Change::Push(ModeId(mode)) => quote!(push(#mode)),
            Change::Goto(ModeId(mode)) => quote!(goto(#mode)),
            Change::Pop => quote!(pop()),
        };
        quote!(if !__step.#call { continue; })
    }));
    // As an arm's value, an expression is parsed and linted just as the user wrote it.
    let value = quote!(match () { () => #body });
    let value = match rule.action {
        Action::Skip if before.is_empty() => return TokenStream::new(),
        Action::Expression if before.is_empty() => return quote!(#(#[#lints])* #index => #body,),
        Action::Skip => quote!(continue),
        Action::More => quote!(return __step.more()),
        Action::Expression => value,
        Action::Closure => {
            let body = once(token, &value);
            let is_guessed = rule.likely_change != rule.change;
            quote!(return __step.with_handle(#is_guessed, |#handle| { #body }))
        }
    };
    quote!(#(#[#lints])* #index => { #before #value })
}

fn captures(rule: &Rule, layout: &Layout, parsed: &Parsed) -> TokenStream {
    let position = |Position { anchor, distance }| match anchor {
        Anchor::Start => quote!(__step.after_start(#distance)),
        Anchor::End => quote!(__step.after_end(#distance)),
        Anchor::Tag(tag) => {
            let tag = tag.index();
            quote!(__step.after_tag(#tag, #distance))
        }
    };
    let mut code = if layout.has_tags() { quote!(__step.find_tags();) } else { TokenStream::new() };
    for (capture, &place) in rule.captures.iter().zip(&layout.places) {
        let value = match place {
            Place::Span(ends) => {
                let [start, end] = ends.map(position);
                if capture.certain {
                    quote!(__step.certain(#start, #end))
                } else {
                    quote!(__step.optional(#start, #end))
                }
            }
            Place::History(tag) => {
                let tag = tag.index();
                quote!(__step.history(#tag))
            }
        };
        // The span of the name, or of its regex, has the hygiene that lets the action see it.
        let name = identifier(&capture.label.name, parsed.spans[capture.label.spot.site.index()].0);
        let mutable = capture.label.history.then(|| quote!(mut));
        code.extend(quote! {
            #[allow(non_snake_case, unused_variables, unused_mut)]
            let #mutable #name = #value;
        });
    }
    code
}
