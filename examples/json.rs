//! JSON's tokens, as RFC 8259 has them: `cargo run --example json examples/samples/planets.json`.

mod support;

use lexgen_tdfa::lexer;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Token {
    OpenObject,
    CloseObject,
    OpenArray,
    CloseArray,
    Colon,
    Comma,
    True,
    False,
    Null,
    Number,
    String,
}

lexer! {
    Json -> Token;

    let escape = r#"\\(["\\/bfnrt]|u[0-9a-fA-F]{4})"#;

    r"[ \t\r\n]+" => skip,
    '{' => Token::OpenObject,
    '}' => Token::CloseObject,
    '[' => Token::OpenArray,
    ']' => Token::CloseArray,
    ':' => Token::Colon,
    ',' => Token::Comma,
    "true" => Token::True,
    "false" => Token::False,
    "null" => Token::Null,
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => Token::Number,
    '"' (r#"[^"\\\x00-\x1F]"# | escape)* '"' => Token::String,
}

fn main() -> std::process::ExitCode {
    support::run(|text| support::print(text, Json::new(text)))
}

#[test]
fn lexes_each_kind_of_value() {
    use Token::*;
    let text = r#"{"é\"": [-1.5e3, null]}"#;
    let wanted = [
        (OpenObject, "{"),
        (String, r#""é\"""#),
        (Colon, ":"),
        (OpenArray, "["),
        (Number, "-1.5e3"),
        (Comma, ","),
        (Null, "null"),
        (CloseArray, "]"),
        (CloseObject, "}"),
    ];
    assert_eq!(support::tokens(text, Json::new(text)), wanted);
}

#[test]
fn an_unclosed_string_reads_as_one() {
    assert_eq!(
        Json::new("\"abc\n").next().unwrap().unwrap_err().to_string(),
        "at byte 0: the token that starts with `\"` is unfinished: expected a closing `\"`, found line feed (U+000A) at byte 4"
    );
}

#[test]
fn a_file_gives_the_same_tokens_however_it_is_saved() {
    support::savings::check!(Json, include_str!("samples/planets.json"), edited);
}
