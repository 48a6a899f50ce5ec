//! Strings with code inside, with strings inside:
//! `cargo run --example interpolation examples/samples/greeting.txt`.

mod support;

use lexgen_tdfa::lexer;

#[derive(Debug, PartialEq)]
enum Token<'src> {
    Word(&'src str),
    Sign(&'src str),
    OpenString,
    Text(&'src str),
    CloseString,
    OpenCode,
    CloseCode,
}

lexer! {
    Interpolation<'src> -> Token<'src>;
    type Error = &'static str;

    r"\s+" => skip,
    word @ r"\w+" => Token::Word(word),
    sign @ r"[-+*/=(),.;]" => Token::Sign(sign),
    #[push(Text)] '"' => Token::OpenString,

    mode Text {
        #[pop] '"' => Token::CloseString,
        #[push(Code)] "${" => Token::OpenCode,
        text @ r#"([^"$\\]|\\(?s:.))+|\$"# => Token::Text(text),
        eof => return Err("a string is never closed"),
    }

    mode Code {
        #[pop] '}' => Token::CloseCode,
        use Main;
        eof => return Err("a `${` is never closed"),
    }
}

fn main() -> std::process::ExitCode {
    support::run(|text| support::print(text, Interpolation::new(text)))
}

#[test]
fn modes_nest() {
    use Token::*;
    let text = r#""a ${f("b${c}")} $" d"#;
    let tokens: Vec<Token<'_>> =
        support::tokens(text, Interpolation::new(text)).into_iter().map(|it| it.0).collect();
    let wanted = [
        OpenString,
        Text("a "),
        OpenCode,
        Word("f"),
        Sign("("),
        OpenString,
        Text("b"),
        OpenCode,
        Word("c"),
        CloseCode,
        CloseString,
        Sign(")"),
        CloseCode,
        Text(" "),
        Text("$"),
        CloseString,
        Word("d"),
    ];
    assert_eq!(tokens, wanted);
}

#[test]
fn the_innermost_open_mode_is_reported() {
    let error = Interpolation::new(r#""a ${b"#).find_map(Result::err).unwrap();
    assert_eq!(error.to_string(), "at byte 6: a `${` is never closed");
}

#[test]
fn a_file_gives_the_same_tokens_however_it_is_saved() {
    support::savings::check!(Interpolation, include_str!("samples/greeting.txt"));
}
