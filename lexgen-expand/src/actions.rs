//! The user's actions, as the arms of one `match`.

use lexgen_core::Compiled;
use lexgen_core::grammar::{Capture, Rule, RuleId};
use lexgen_core::syntax::{Action, Change, Extent, Piece, Tail};
use lexgen_core::tnfa::{Anchor, Layout, Place, Position};
use lexgen_parse::{ActionCode, Parsed};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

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
    let (mut plain_arms, mut other_arms) = (Vec::new(), Vec::new());
    for (index, (rule, code)) in rules.iter().zip(&parsed.actions).enumerate() {
        let Some(compiled) = compiled else { break };
        match compiled.is_plain(RuleId::new(index)) {
            true => plain_arms.push((index, rule, code)),
            false => other_arms.push(arm(
                private,
                index,
                rule,
                &compiled.nfa.rules[index].layout,
                code,
                token,
                parsed,
            )),
        }
    }
    let has_captures = rules.iter().any(|rule| !rule.captures.is_empty());
    let captures = has_captures.then(|| quote!(let __captures = __step.captures();));
    let body =
        once(private, token, &quote!(match __step.rule().0 { #(#other_arms)* _ => continue }));
    let plain = plain(private, lifetime, token, &plain_arms, parsed);
    let keeps = rules.iter().any(|rule| rule.action == Action::More)
        || parsed.actions.iter().any(|action| action.keeps);
    let has_tails = rules.iter().any(|rule| rule.tail.is_some());
    let facts = crate::facts::of_actions(private, token, rules, &parsed.actions[..rules.len()]);
    quote! {
        const KEEPS: ::core::primitive::bool = #keeps;
        const HAS_TAILS: ::core::primitive::bool = #has_tails;

        #[inline(always)]
        fn act(mut __step: #private::Step<'_, #lifetime, Self>) -> #private::Given<#lifetime, Self> {
            #captures
            #body
        }

        #plain
        #facts
    }
}

fn plain(
    private: &TokenStream,
    lifetime: &TokenStream,
    token: &TokenStream,
    arms: &[(usize, &Rule, &ActionCode)],
    parsed: &Parsed,
) -> TokenStream {
    if arms.is_empty() {
        return TokenStream::new();
    }
    let mut gotos = vec![u16::MAX; parsed.actions.len()];
    for &(index, rule, _) in arms {
        if let Some(Change::Goto(mode)) = rule.change {
            gotos[index] = mode.0;
        }
    }
    let gotos = gotos
        .iter()
        .any(|&it| it != u16::MAX)
        .then(|| quote!(const GOTOS: &'static [::core::primitive::u16] = &[#(#gotos),*];));
    let arms = arms.iter().map(|&(index, rule, ActionCode { lints, body, .. })| {
        let captures = rule.captures.iter().map(|capture| bind(capture, &quote!(__text), parsed));
        let value = match rule.captures.is_empty() {
            true => body.clone(),
            false => quote!({ #(#captures)* match () { () => #body } }),
        };
        (index, &lints[..], value)
    });
    let body = look_up(private, token, arms);
    quote! {
        const PLAIN: ::core::primitive::bool = true;
        #gotos

        #[inline]
        fn plain(__rule: #private::RuleId, __text: &#lifetime Self::Input) -> (#private::RuleId, #token) {
            #body
        }
    }
}

/// A `match` on `__rule`, from each rule's number, lints and token. It has no gap between its arms, and
/// no branch or check in any. The optimizer turns that into a look-up, where a jump would be
/// mispredicted for most tokens. It only does so if the token is built in a variable of its own, which the pair sees to,
/// and if it sees the function before that is inlined. So the function must not be `#[inline(always)]`.
pub(crate) fn look_up<'a>(
    private: &TokenStream,
    token: &TokenStream,
    arms: impl Iterator<Item = (usize, &'a [TokenStream], TokenStream)>,
) -> TokenStream {
    let (mut previous, mut arms) = (None, arms.peekable());
    if arms.peek().is_none() {
        return quote!(#private::impossible());
    }
    let arms = arms.map(|(index, lints, value)| {
        // Each arm also takes the numbers since the arm before, which never come here.
        let first = previous.replace(index).map_or(index, |previous| previous + 1);
        let numbers = (first..=index).map(Literal::usize_unsuffixed);
        quote!(#(#[#lints])* #(#numbers)|* => #value,)
    });
    quote! {
        let __token: #token = match __rule.0 { #(#arms)* _ => #private::impossible() };
        (__rule, __token)
    }
}

/// Runs `value` in a loop that goes round once, so that `continue` gives no item. The `if` hides from
/// rustc's lints that `value` may never end.
pub(crate) fn once(private: &TokenStream, token: &TokenStream, value: &TokenStream) -> TokenStream {
    quote! {
        let mut __first = true;
        while __first {
            __first = false;
            let __token: #token = if true { #value } else { #private::never() };
            return ::core::result::Result::Ok(::core::option::Option::Some(__token));
        }
        ::core::result::Result::Ok(::core::option::Option::None)
    }
}

fn arm(
    private: &TokenStream,
    index: usize,
    rule: &Rule,
    layout: &Layout,
    code: &ActionCode,
    token: &TokenStream,
    parsed: &Parsed,
) -> TokenStream {
    let ActionCode { lints, body, .. } = code;
    let index = Literal::usize_unsuffixed(index);
    let mut before = match rule.action {
        Action::Skip | Action::More if rule.tail.is_none() => TokenStream::new(),
        _ => {
            let captures = rule.captures.iter().zip(capture_values(rule, layout));
            captures.map(|(capture, value)| bind(capture, &value, parsed)).collect()
        }
    };
    before.extend(rule.tail.as_ref().map(|it| tail(private, rule, it, &code.size, parsed)));
    let change = rule.change.map(|it| crate::facts::change(private, it));
    before.extend(change.map(|change| quote!(if !__step.change(#change) { continue; })));
    let value = value(private, rule.action, code, token);
    match rule.action {
        Action::Skip if before.is_empty() => TokenStream::new(),
        Action::Expression if before.is_empty() && code.with_breaks().is_none() => {
            quote!(#(#[#lints])* #index => #body,)
        }
        _ => quote!(#(#[#lints])* #index => { #before #value }),
    }
}

/// Runs an action, once its captures are bound.
pub(crate) fn value(
    private: &TokenStream,
    action: Action,
    code @ ActionCode { handle, body, .. }: &ActionCode,
    token: &TokenStream,
) -> TokenStream {
    // As an arm's value, an expression is parsed and linted just as the user wrote it.
    let value = code.with_breaks().map_or(quote!(match () { () => #body }), |body| {
        let label = ActionCode::label();
        quote!({
            let mut __has_run = false;
            let __result: ::core::result::Result<#token, Self::Error> = #label: loop {
                if ::core::mem::replace(&mut __has_run, true) {
                    return ::core::result::Result::Ok(::core::option::Option::None);
                }
                let __token: #token = if true { match () { () => #body } } else { #private::never() };
                break ::core::result::Result::Ok(__token);
            };
            __result?
        })
    });
    match action {
        Action::Skip => quote!(continue),
        Action::More => quote!(return __step.more()),
        Action::Expression => value,
        Action::Closure => {
            let body = once(private, token, &value);
            quote!(return __step.with_handle(|#handle| { #body }))
        }
    }
}

/// Carries the token on through its tail, once the other captures are bound.
fn tail(
    private: &TokenStream,
    rule: &Rule,
    tail: &Tail<usize>,
    size: &TokenStream,
    parsed: &Parsed,
) -> TokenStream {
    let piece = |piece: &Piece| match piece {
        Piece::Text(text) => Literal::byte_string(text).into_token_stream(),
        Piece::Capture(capture) => {
            let (capture, name) =
                (&rule.captures[*capture], name(&rule.captures[*capture], parsed));
            let text =
                if capture.certain { quote!(#name) } else { quote!(#name.unwrap_or_default()) };
            quote!(#private::Sealed::raw(#text))
        }
    };
    let call = match &tail.extent {
        Extent::Until(pieces) => {
            let has_lines = !parsed.spec.bytes && pieces.iter().any(Piece::has_line_end);
            let pieces = pieces.iter().map(piece);
            let arguments = quote!((&[#(#pieces),*], #has_lines));
            match rule.closer {
                Some(_) => {
                    quote!(#private::if_alloc!({ __step.until_patterns #arguments } else { __step.until #arguments }))
                }
                None => quote!(__step.until #arguments),
            }
        }
        Extent::Take(_) => quote!({
            let __size: ::core::primitive::usize = match __step.known_size() {
                ::core::option::Option::Some(__size) => __size,
                ::core::option::Option::None => #size,
            };
            __step.take(__size)
        }),
    };
    let text = quote!(__step.text(__tail.start, __tail.end));
    let capture = tail.capture.map(|capture| bind(&rule.captures[capture], &text, parsed));
    quote! {
        let ::core::option::Option::Some(__tail) = (#call) else { continue };
        #capture
    }
}

/// An expression for each capture, in terms of `__captures`, and of `__step` for a history.
pub(crate) fn capture_values(rule: &Rule, layout: &Layout) -> Vec<TokenStream> {
    let position = |Position { anchor, distance }, is_set: bool| match anchor {
        Anchor::Start => quote!(__captures.after_start(#distance)),
        Anchor::End => quote!(__captures.after_end(#distance)),
        Anchor::Tag(tag) => {
            let tag = tag.index();
            let method = if is_set { quote!(after_set_tag) } else { quote!(after_tag) };
            quote!(__captures.#method(#tag, #distance))
        }
    };
    let mut values = Vec::new();
    for (capture, &place) in rule.captures.iter().zip(&layout.places) {
        let value = match place {
            Place::Span(ends) => {
                let [start, end] = ends.map(|end| position(end, capture.certain));
                if capture.certain {
                    quote!(__captures.between(#start, #end))
                } else {
                    quote!(__captures.optional(#start, #end))
                }
            }
            // It is the last.
            Place::Tail => break,
            Place::History(tag) => {
                let tag = tag.index();
                quote!(__step.history(#tag))
            }
        };
        values.push(value);
    }
    values
}

/// The span of the name, or of its regex, has the hygiene that lets the action see it.
fn name(capture: &Capture, parsed: &Parsed) -> Option<Ident> {
    identifier(&capture.label.name, parsed.places[capture.label.spot.site.index()].first)
}

fn bind(capture: &Capture, value: &TokenStream, parsed: &Parsed) -> TokenStream {
    let name = name(capture, parsed);
    let mutable = capture.label.history.then(|| quote!(mut));
    // Only where it is needed, since no `allow` may stand under a `forbid`.
    let text = &capture.label.name;
    let is_snake = !text.contains(char::is_uppercase) && !text.trim_matches('_').contains("__");
    let allow = (!is_snake).then(|| quote!(#[allow(non_snake_case)]));
    quote! {
        #allow let #mutable #name = #value;
        let _ = &#mutable #name;
    }
}
