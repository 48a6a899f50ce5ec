//! Generated code in the least friendly surroundings, with a renamed dependency.
#![no_std]
#![forbid(unsafe_code)]
#![deny(
    warnings,
    missing_docs,
    missing_debug_implementations,
    unreachable_pub,
    unused_qualifications
)]
#![deny(rust_2018_idioms, unused_results, trivial_casts, clippy::pedantic)]

/// What the lexers give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'src> {
    /// Some text.
    Text(&'src str),
    /// Anything else.
    Other,
}

renamed::lexer! {
    /// Has every kind of rule and action.
    pub Everything<'text> -> Token<'text>;
    type Error = core::num::ParseIntError;
    type State = u32;

    " " => skip,
    "@" => more,
    "#" unused @ "#"? => continue,
    n @ r"[0-9]+" => { let _: u8 = n.parse()?; Token::Text(n) }
    r"(?<Upper>[A-Z]+)(?<step>!+)?" / r"[a-z]*;" => Token::Text(step.unwrap_or(Upper)),
    // Names that generated code could have taken.
    token @ "t" first @ "f" input @ "i" lex @ "l" => Token::Text([token, first, input, lex][3]),
    __step @ "s" __token @ "t" __first @ "f" => Token::Text([__step, __token, __first][1]),
    "%" => |_| Token::Other,
    #[push(lower_case)] "(" => |lex| { lex.state += 1; Token::Other }
    r"[a-z;]" => Token::Other,
    mode lower_case {
        #[pop] ")" => skip,
        use Main;
    }
}

renamed::lexer! {
    #[cfg(any())]
    Absent -> NoSuchType;
    "a" => NoSuchType,
}

renamed::lexer! { #[allow(missing_docs)] pub Undocumented -> (); "a" => () }

renamed::lexer! { NeverUsed -> (); "a" => skip }

/// Names from the prelude mean something else here.
#[allow(dead_code, non_camel_case_types, unused_macros, clippy::pedantic)]
mod shadowed {
    #![no_implicit_prelude]

    macro_rules! shadow { ($($name:ident)*) => { $(struct $name;)* }; }
    shadow!(Option Some None Result Ok Err Iterator Clone Default Debug Vec bool str u8 u16 usize Lexer Mode Step Error Item);
    mod core {}
    macro_rules! compile_error {
        () => {};
    }

    ::renamed::lexer! {
        pub(crate) Shadowed<'src> -> &'src ::core::primitive::str;
        #[push(Inner)] a @ r"a+" r"b*" => a,
        mode Inner { #[pop] "c" => |lex| lex.text() }
    }
}

macro_rules! from_fragments {
    ($(#[$meta:meta])* $vis:vis $name:ident<$lifetime:lifetime>, $token:ty, $input:ty, $($pattern:literal => $action:expr),*; $capture:ident @ $either:pat => $last:expr) => {
        renamed::lexer! {
            $(#[$meta])* $vis $name<$lifetime> -> $token;
            type Input = $input;
            $($pattern => $action,)*
            $capture @ $either => $last,
        }
    };
}

from_fragments! {
    /// Made by another macro.
    #[ignore_case]
    pub Fragments<'a>, Token<'a>, str, " " => skip, r"(?<word>[a-z]+)" => Token::Text(word), '!' => |lex| Token::Text(lex.text());
    sign @ "+" | "-" => Token::Text(sign)
}

/// Counts tokens, with a lexer inside a function.
#[must_use]
pub fn count(input: &[u8]) -> usize {
    renamed::lexer! { Local -> (); type Input = [u8]; br"[^ ]+" => (), b' ' => skip }
    Local::new(input).count()
}

#[cfg(feature = "alloc")]
renamed::lexer! {
    /// Has what needs `alloc`.
    #[engine(nfa)]
    pub Allocating -> usize;
    (each[] @ "a" unused[] @ "b"?)+ => |lex| { lex.queue(0); each.len() }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec::Vec;

    use super::Token::{Other, Text};
    use super::{shadowed::Shadowed, Everything, Fragments};

    fn tokens<T, E: core::fmt::Debug>(
        items: impl Iterator<Item = Result<(usize, T, usize), E>>,
    ) -> Vec<T> {
        items.map(|item| item.unwrap().1).collect()
    }

    #[test]
    fn each_lexer_works() {
        assert_eq!(
            tokens(Everything::new("@7 (A!;)tfil stf##")),
            [Text("7"), Other, Text("!"), Other, Text("l"), Text("t")]
        );
        assert_eq!(tokens(Shadowed::new("aabc")), ["aa", "c"]);
        assert_eq!(tokens(Fragments::new("Ab !-")), [Text("Ab"), Text("!"), Text("-")]);
        assert_eq!(super::count(b"\xFF b"), 2);
    }

    #[test]
    fn a_line_is_neither_end_of_the_text() {
        renamed::lexer! { Edges -> u8; r"\Aa" => 0, r"a\z" => 1, "a" => 2 }
        let start = Edges::new("").snapshot();
        let rules = |index| Edges::resume_line("aa", index, &start).map(|item| item.unwrap().1);
        assert!(rules(0).eq([0, 2]) && rules(1).eq([2, 2]));
        assert!(Edges::resume("aa", &start).map(|item| item.unwrap().1).eq([0, 1]));
    }

    #[test]
    fn lexers_are_small_and_the_locator_needs_no_feature() {
        renamed::lexer! {
            Eight<'src> -> super::Token<'src>;
            #[push(A)] text @ "a" => Text(text),
            mode A { use Main; } mode B { use Main; } mode C { use Main; } mode D { use Main; }
            mode E { use Main; } mode F { use Main; } mode G { use Main; }
        }
        assert!(size_of::<Eight<'_>>() <= 128 && size_of::<super::Undocumented<'_>>() <= 128);
        let input = "12 (AB!!x; @tfil) 300 é\n".repeat(2_000);
        assert_eq!(Everything::new(&input).filter(Result::is_err).count(), 3 * 2_000);
        let mut locator = renamed::Locator::new(&input);
        assert_eq!(
            [input.len(), 25 * 700 + 3].map(|offset| locator.locate(offset).line),
            [2_001, 701]
        );
    }

    #[test]
    fn the_mode_stack_has_its_documented_limit() {
        let limit = if cfg!(feature = "alloc") { 1_024 } else { 32 };
        let mut lexer = Everything::new("");
        assert_eq!(
            (0..2_000).take_while(|_| lexer.push(super::EverythingMode::Main).is_ok()).count(),
            limit - 1
        );
    }

    #[cfg(feature = "alloc")]
    #[test]
    fn so_does_keeping_the_states_for_the_next_lexer() {
        renamed::lexer! { #[engine(nfa)] Lazy -> (); r"[ab]{200}" => () }
        let text = "ab".repeat(100);
        let bytes = || {
            allocation_counter::measure(|| assert_eq!(tokens(Lazy::new(&text)), [()])).bytes_total
        };
        let (first, second) = (bytes(), bytes());
        assert!(10 * second < first, "{first}, and then {second}");
    }

    #[cfg(feature = "alloc")]
    #[test]
    fn streams_need_only_alloc() {
        let mut stream = super::Allocating::stream();
        stream.feed("aba");
        stream.finish();
        assert_eq!(tokens(stream), [2, 0]);
    }
}
