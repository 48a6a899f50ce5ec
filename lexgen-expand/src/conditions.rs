//! `#[cfg]` inside a spec. A macro cannot evaluate a condition, so it calls itself again under each
//! answer, and rustc keeps the call that holds.

use std::collections::HashMap;

use lexgen_parse::Condition;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// How many are asked at once. Each doubles the calls, and each round counts toward rustc's limit on recursion.
const AT_ONCE: usize = 4;

pub(crate) fn inside(token: Option<TokenTree>) -> TokenStream {
    if let Some(TokenTree::Group(group)) = token { group.stream() } else { TokenStream::new() }
}

/// The answers are written as `(unix) true (test) false`.
pub(crate) fn read(decided: TokenStream) -> HashMap<String, bool> {
    let tokens: Vec<TokenTree> = decided.into_iter().collect();
    let answer = |pair: &[TokenTree]| {
        let condition: Vec<TokenTree> = inside(Some(pair[0].clone())).into_iter().collect();
        (Condition::new(&condition).text, pair[1].to_string() == "true")
    };
    tokens.chunks_exact(2).map(answer).collect()
}

pub(crate) fn ask(
    root: &TokenStream,
    decided: &TokenStream,
    undecided: &[Condition],
    spec: &TokenStream,
) -> TokenStream {
    let asked: Vec<_> = undecided.iter().take(AT_ONCE).map(|it| &it.tokens).collect();
    let call = |bits: usize| {
        let answers: Vec<bool> = (0..asked.len()).map(|index| bits >> index & 1 != 0).collect();
        let tests = asked
            .iter()
            .zip(&answers)
            .map(|(it, holds)| if *holds { quote!(#it) } else { quote!(not(#it)) });
        quote! {
            #[cfg(all(#(#tests),*))]
            #root::__private::lexer! { #root [#decided #((#asked) #answers)*] #spec }
        }
    };
    (0..1 << asked.len()).map(call).collect()
}
