//! The tables, as a constant `Automaton` that points at statics.
//!
//! Its flags and lengths are thus known wherever the scanner is inlined, and each array is linked
//! once, if it is used at all.

use std::fmt::Debug;

use lexgen_core::Compiled;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;

/// Rust's own lexer reads numbers many times faster than an unoptimized macro makes their tokens.
fn written(value: impl Debug) -> TokenStream {
    format!("{value:?}").parse().expect("numbers, arrays and plain names are tokens")
}

/// A reference to a static array of `element`s.
fn array<T: Debug>(element: TokenStream, values: &[T]) -> TokenStream {
    let (length, values) = (values.len(), written(values));
    quote!({ static TABLE: [#element; #length] = #values; &TABLE })
}

/// A byte string compiles several times faster than an array of numbers.
fn bytes(values: &[u8]) -> TokenStream {
    let (length, values) = (values.len(), Literal::byte_string(values));
    quote!({ static TABLE: [::core::primitive::u8; #length] = *#values; &TABLE })
}

/// An expression of the type `Automaton<'static>`.
pub(crate) fn automaton(private: &TokenStream, compiled: &Compiled) -> TokenStream {
    let [u8, u16, u32, u64] = ["u8", "u16", "u32", "u64"].map(|name| {
        let name = proc_macro2::Ident::new(name, Span::call_site());
        quote!(::core::primitive::#name)
    });
    /// The fields of `$from`: first those that are written as they are, then bytes, then arrays.
    macro_rules! fields {
        ($from:expr; $($plain:ident)*; $($bytes:ident)*; $($array:ident: $element:tt)*) => {{
            let mut fields = TokenStream::new();
            $(let value = written($from.$plain); fields.extend(quote!($plain: #value,));)*
            $(let value = bytes($from.$bytes); fields.extend(quote!($bytes: #value,));)*
            $(let value = array($element.clone(), $from.$array); fields.extend(quote!($array: #value,));)*
            fields
        }};
    }
    let automaton = compiled.automaton();
    let alphabet = fields!(automaton.alphabet; utf8 reads_characters ignores_bom beyond_ascii; bytes traits leaves;
        planes: u16 pages: u16 escapes: (quote!([#u16; 2])));
    let keywords = fields!(automaton.keywords; overhang shift multiplier folding bits; text;
        groups: u16 displacements: u16 slots: (quote!([#u64; 3])) spellings: (quote!([#u32; 3])));
    let rest = fields!(automaton; blocks row_bits stride has_open_runs shortcuts flags has_text signs_have_text is_wide
        has_tags has_histories has_long_errors registers results; ;
        cells: u16 upper_halves: u16 members: (quote!([#u8; 256])) openings: u16 opening_rows: u32
        edges: (quote!([#u32; 5])) operations: (quote!([#u32; 3])) expected: (quote!([#u64; 3]))
        eof_rules: u32 fallback_rules: u32 tnfa: u32);
    let behind = written(automaton.behind);
    quote! {
        #private::Automaton {
            alphabet: #private::Alphabet { #alphabet },
            keywords: #private::Keywords { #keywords },
            behind: #private::Behind::#behind,
            #rest
        }
    }
}

/// An expression of the type `Legend<'static>`.
pub(crate) fn legend(private: &TokenStream, compiled: Option<&Compiled>) -> TokenStream {
    let Some(legend) = compiled.map(Compiled::legend) else {
        return quote!(#private::Legend { rules: "", modes: "", rows: &[], states: 0, bytes: 0 });
    };
    let (rules, modes, states, bytes) = (legend.rules, legend.modes, legend.states, legend.bytes);
    let rows = array(quote!(::core::primitive::u32), legend.rows);
    quote!(#private::Legend { rules: #rules, modes: #modes, rows: #rows, states: #states, bytes: #bytes })
}
