//! `include`, `#[cfg]` and `#[ignore_bom]`.

use lexgen_tdfa::{Locator, lexer};

use crate::show;

#[derive(Debug)]
enum Token {
    Name(#[allow(dead_code)] usize),
    Shout,
}

#[test]
fn a_file_brings_definitions_rules_and_modes_to_its_place() {
    lexer! {
        L -> Token;
        "no" => Token::Shout,
        include "tests/lexers/shared/names.lex";
        #[goto(Loud)] letter "!" => Token::Shout,
        #[cfg(any())] include "no such file";
        mode Loud { include "tests/lexers/shared/blanks.lex"; }
    }
    assert_eq!(
        show(L::new("no abc (x y) a! b")),
        "Shout 0..2, Name(3) 3..6, Shout 13..15, error 16..17"
    );
}

#[test]
fn include_is_still_a_name() {
    lexer! { L -> u8; let include = "#"; include "a" => 1 }
    assert_eq!(show(L::new("#a")), "1 0..2");
}

#[test]
fn conditions_apply_to_rules_modes_and_definitions() {
    lexer! {
        #[cfg(test)]
        #[cfg_attr(all(), ignore_case)]
        L -> u8;
        #[cfg(test)] let word = "on";
        #[cfg(not(test))] let word = "off";
        #[cfg(any())] type State = NoSuchType;
        #[cfg(any(test, unix))] #[cfg(not(any()))] word => 1,
        #[cfg(test)] #[cfg(any())] unknown => no_such_function(),
        #[cfg_attr(feature = "std", goto(Other))] #[cfg_attr(any(), pop)] "!" => 2,
        #[cfg(feature = "std")] mode Other { #[cfg(any())] use Main; "?" => 3 }
        #[cfg(not(feature = "std"))] mode Other { "?" => 4 }
    }
    lexer! { #[cfg(not(test))] L -> NoSuchType; r"(" => 1 }
    assert_eq!(show(L::new("ON!?!")), "1 0..2, 2 2..3, 3 3..4, error 4..5");
}

#[test]
fn fragments_keep_their_meaning_under_a_condition() {
    macro_rules! doubling {
        ($(#[$condition:meta])* ; $value:expr) => {
            lexer! { L -> i32; $(#[$condition])* n @ "a" => $value * 2 * n.len() as i32 }
        };
    }
    doubling!(#[cfg(test)]; 1 + 2);
    assert_eq!(show(L::new("a")), "6 0..1");
}

lexer! {
    #[ignore_bom]
    Marked -> char;
    r"\A!" => '!', r"(?m:^)#" => '^', "#" => '#', "\n" => skip,
}

#[test]
fn a_leading_byte_order_mark_is_passed_over_and_counted() {
    assert_eq!(show(Marked::new("\u{FEFF}##\n#")), "^ 3..4, # 4..5, ^ 6..7");
    assert_eq!(show(Marked::new("\u{FEFF}!")), "! 3..4");
    assert_eq!(show(Marked::new("\u{FEFF}\u{FEFF}#")), "error 3..6, # 6..7");
    assert_eq!(show(Marked::new("\u{FEFF}")), "");
    assert_eq!(Locator::new("\u{FEFF}##").ignore_bom().locate(4).to_string(), "1:2");
}

#[test]
fn so_it_is_in_a_stream_that_gets_it_in_pieces() {
    let mut stream = Marked::stream();
    for byte in "\u{FEFF}".bytes() {
        stream.feed([byte]);
        assert_eq!(stream.next(), None);
    }
    stream.feed("!");
    assert_eq!(stream.next(), Some(Ok((3, '!', 4))));
    assert_eq!(stream.locate(3).unwrap().to_string(), "1:1");
}

#[test]
fn the_macro_knows_the_line_of_a_mistake_in_an_included_file() {
    use lexgen_parse::{Surroundings, parse_in};
    let spec = r#"L -> (); include "tests/lexers/shared/mistakes.lex";"#.parse().unwrap();
    let parsed = parse_in(spec, Surroundings { is_macro: true, ..Surroundings::default() });
    let errors = lexgen_core::compile(&parsed.spec, Default::default()).unwrap_err();
    let line = |error: &lexgen_core::diagnostic::Diagnostic| {
        let (file, offset) = parsed.places[error.site.index()].included.unwrap();
        parsed.files[file].line(offset)
    };
    assert_eq!(errors.iter().map(line).collect::<Vec<_>>(), [7, 9, 11]);
}
