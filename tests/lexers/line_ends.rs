//! Line ends and the byte order mark. The properties try random lexers.

use lexgen_tdfa::dynamic::{Builder, Rule};
use lexgen_tdfa::lexer;

use crate::show;
use crate::support::line_ends::savings;

#[test]
fn a_file_gives_the_same_tokens_however_it_is_saved() {
    lexer! {
        Ini -> String;
        r"\A#!.*" => "shebang".into(),
        r"(?m)^\[(?<section>\w+)\]$" => section.into(),
        r"\w+=(?<value>.*)" => value.into(),
        r"\\\n" | r";[^\n]*" => skip,
        "<<" .. body @ until("\n>>") => body.into(),
        "\n\n" => "blank".into(),
        "\n" => "line".into(),
    }
    let wanted = ["shebang", "line", "a", "line", "v", "blank", "line", "text", "line", "w"];
    for (mark, end) in savings() {
        let text = mark.to_owned()
            + &"#!/bin/x\n[a]\nk=v\n\n;note\n\\\n<<text\n>>\nj=w".replace('\n', end);
        let tokens = |items: Vec<_>| {
            items
                .into_iter()
                .map(|it| Result::<(_, _, _), _>::unwrap(it).1)
                .collect::<Vec<String>>()
        };
        assert_eq!(tokens(Ini::new(&text).collect()), wanted, "{text:?}");
        assert_eq!(tokens(Ini::from_reader(text.as_bytes()).collect()), wanted, "{text:?}");
        assert_eq!(tokens(Ini::token_list(&text).iter().collect()), wanted, "{text:?}");
    }
}

#[test]
fn a_rule_that_writes_a_carriage_return_means_it_and_wins_a_tie() {
    lexer! { Ends -> &'static str; "\n" => "any", "\r\n" => "crlf" }
    lexer! { Optional -> u8; r"\r?\n" => 1, r"[^\r]" => 2 }
    lexer! { Classes -> usize; text @ r"[\r\n]|[^a]b|\sc" => text.len() }
    assert_eq!(show(Ends::new("\n\r\n\r")), "any 0..1, crlf 1..3, any 3..4");
    assert_eq!(show(Optional::new("\r\r\n")), "error 0..1, 1 1..3");
    assert_eq!(show(Classes::new("\r\n\rb\rc")), "1 0..1, 1 1..2, 2 2..4, 2 4..6");
}

#[test]
fn a_lexer_that_skips_nothing_loses_no_mark() {
    lexer! { Lossless<'src> -> &'src str; r"\w+|\s+" => |lex| lex.text() }
    lexer! { Skipping<'src> -> &'src str; word @ r"[^,]+" => word, "," => skip }
    lexer! { #[ignore_bom] Ignoring -> (); r"\w+" => () }
    lexer! { Naming -> &'static str; "\u{FEFF}" => "mark", r"\w+" => "word" }
    let text = "\u{FEFF}id";
    assert_eq!(show(Lossless::new(text)), "id 0..5");
    assert_eq!(show(Skipping::new(text)), "id 3..5");
    assert_eq!(show(Ignoring::new(text)), "() 3..5");
    assert_eq!(show(Naming::new(text)), "mark 0..3, word 3..5");
}

#[test]
fn a_verbatim_lexer_and_one_over_bytes_take_the_text_as_it_is() {
    lexer! { #[verbatim] Verbatim -> (); r".+" => (), "\n" => skip }
    lexer! { Bytes -> (); type Input = [u8]; r".+" => (), "\n" => skip }
    let text = "\u{FEFF}a\r\nb\rc";
    assert_eq!(
        [show(Verbatim::new(text)), show(Bytes::new(text.as_bytes()))],
        ["() 0..5, () 6..9"; 2]
    );
    let builder = Builder::new().rule(Rule::regex(".+")).rule(Rule::literal("\n").skip());
    let lengths = |builder: &Builder| -> Vec<usize> {
        builder.build().unwrap().tokens(text).map(|it| it.unwrap().1.text().len()).collect()
    };
    assert_eq!(lengths(&builder), [1, 1, 1]);
    assert_eq!(lengths(&builder.verbatim()), [5, 3]);
}
