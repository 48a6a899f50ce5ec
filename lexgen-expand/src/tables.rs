//! The tables, as a constant `Automaton` that points at statics.
//!
//! Its flags and lengths are thus known wherever the scanner is inlined, and each array is linked
//! once, if it is used at all.

use std::fmt::Debug;

use lexgen_core::Compiled;
use lexgen_core::pack::{LegId, Shortcuts};
use lexgen_core::windows::{Plan, Roles, Windows};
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

/// How many registers a caller brings. The quick scanner needs none without tags.
pub(crate) fn registers(compiled: &Compiled) -> usize {
    let automaton = compiled.automaton();
    if automaton.has_tags || automaton.cells.is_empty() { automaton.registers } else { 0 }
}

/// The constant `__LEXGEN_AUTOMATON`, and the type `__LexgenTables` that has it. Without `compiled`,
/// they are stubs.
pub(crate) fn declare(private: &TokenStream, compiled: Option<&Compiled>) -> TokenStream {
    let automaton = compiled.map_or(quote!(#private::Automaton::STUB), |it| automaton(private, it));
    let shortcuts = compiled.map(|compiled| shortcuts(private, &compiled.packed.shortcuts));
    let windows = compiled.map(|compiled| windows(private, &Plan::new(compiled).tables()));
    quote! {
        const __LEXGEN_AUTOMATON: &#private::Automaton<'static> = &#automaton;

        #[doc(hidden)]
        pub struct __LexgenTables;

        impl #private::HasTables for __LexgenTables {
            #[inline(always)]
            fn automaton(&self) -> &#private::Automaton<'_> {
                __LEXGEN_AUTOMATON
            }

            #[inline(always)]
            fn take_shortcut(&self, __scan: &mut #private::Scan<'_>) -> ::core::option::Option<#private::Reached> {
                #shortcuts
                ::core::option::Option::None
            }

            #windows
        }
    }
}

/// The legs, in blocks within blocks. Each stands after the block with its label, and is reached by `break`.
fn shortcuts(private: &TokenStream, Shortcuts { firsts, legs }: &Shortcuts) -> TokenStream {
    let label = |leg: usize| written(format_args!("'__leg{leg}"));
    let go_to = |choices: &[LegId]| {
        let cells = choices.iter().map(|leg| legs[leg.index()].0.cell);
        let labels = choices.iter().map(|leg| label(leg.index()));
        quote!(#(if __scan.cell == #cells { break #labels; })* break '__shortcuts;)
    };
    let mut code = go_to(firsts);
    for (index, (leg, next)) in legs.iter().enumerate().rev() {
        let (label, next) = (label(index), go_to(next));
        let (cell, stride, likely, then) =
            (leg.cell, written(leg.stride), written(leg.likely), leg.then);
        code = quote! {
            #label: { #code }
            if let ::core::option::Option::Some(__reached) = __scan.follow(&#private::Leg {
                cell: #cell, stride: #private::Stride::#stride, likely: ::core::option::Option::#likely, then: #then,
            }) {
                return ::core::option::Option::Some(__reached);
            }
            #next
        };
    }
    quote!('__shortcuts: { #code })
}

/// The method that gives the tables for windows, unless there are none.
fn windows(private: &TokenStream, windows: &Windows<'_>) -> TokenStream {
    if windows.modes.is_empty() {
        return TokenStream::new();
    }
    let roles = windows.roles.iter().map(|roles| {
        let Roles { used, stops_beyond_ascii, skips_blanks, .. } = roles;
        let (sets, quotes) = (written(roles.sets), written(roles.quotes));
        quote!(#private::Roles {
            sets: #sets, used: #used, quotes: ::core::option::Option::#quotes,
            stops_beyond_ascii: #stops_beyond_ascii, skips_blanks: #skips_blanks,
        })
    });
    let Windows { flags, folds, has_rare_keys, multiplier, slots, buckets, .. } = windows;
    let (modes, bytes) = (written(windows.modes), bytes(windows.bytes));
    quote! {
        #[inline(always)]
        fn windows(&self) -> &#private::Windows<'_> {
            const __WINDOWS: &#private::Windows<'static> = &#private::Windows {
                modes: &#modes, roles: &[#(#roles),*], flags: #flags, folds: #folds, has_rare_keys: #has_rare_keys,
                multiplier: #multiplier, slots: #slots, buckets: #buckets, bytes: #bytes,
            };
            __WINDOWS
        }
    }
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
    let alphabet = fields!(automaton.alphabet; utf8 reads_characters is_verbatim ignores_bom spans_bom stand_in
        expects_utf8 beyond_ascii; bytes traits leaves; planes: u16 pages: u16 escapes: (quote!([#u16; 2])));
    let keywords = fields!(automaton.keywords; overhang shift multiplier folding bits; text;
        groups: u16 displacements: u16 slots: (quote!([#u64; 3])) spellings: (quote!([#u32; 3])));
    let rest = fields!(automaton; blocks has_open_runs flags has_text signs_have_text is_wide
        has_tags has_histories needs_memory has_long_errors registers results; ;
        cells: u16 upper_halves: u16 members: (quote!([#u8; 256])) openings: u16 opening_rows: u32
        expected: (quote!([#u64; 3]))
        eof_rules: u32 fallback_rules: u32 tnfa: u32 closers: u32);
    let lineups = fields!(automaton.lineups; reach; ; bytes: u16 rows: u16);
    let behind = written(automaton.behind);
    // These two are no statics, so that a shortcut sees their values in any unit of code generation.
    let (edges, operations) = (written(automaton.edges), written(automaton.operations));
    quote! {
        #private::Automaton {
            alphabet: #private::Alphabet { before_start: #private::Neighbor::Edge, #alphabet },
            lineups: #private::Lineups { #lineups },
            keywords: #private::Keywords { #keywords },
            behind: #private::Behind::#behind,
            edges: &#edges,
            operations: &#operations,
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
