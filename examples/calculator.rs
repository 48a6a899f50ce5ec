//! A calculator's tokens: `cargo run --example calculator examples/samples/sums.calc`.

mod support;

use lexgen_tdfa::lexer;

#[derive(Debug, PartialEq)]
enum Token<'src> {
    Integer(i64),
    Float(&'src str),
    Call(&'src str),
    Name(&'src str),
    Range,
    Operator(&'src str),
}

lexer! {
    Calculator<'src> -> Token<'src>;
    type Error = std::num::ParseIntError;

    let digits = r"[0-9]+";
    let word = r"[\p{XID_Start}_]\p{XID_Continue}*";

    r"\s+" | "/*" ~"*/"              => skip,
    n @ (digits "." digits)          => Token::Float(n),
    // `1.` is a float, but not in `1..5` or `1.abs`.
    n @ (digits ".") / !r"[._a-z]"   => Token::Float(n),
    n @ digits                       => Token::Integer(n.parse()?),
    // The `(` stays in the input.
    name @ word / r" *\("            => Token::Call(name),
    name @ word                      => Token::Name(name),
    ".."                             => Token::Range,
    sign @ r"[-+*/^=(),.]"           => Token::Operator(sign),
}

fn main() -> std::process::ExitCode {
    support::run(|text| support::print(text, Calculator::new(text)))
}

#[test]
fn a_dot_after_digits_depends_on_what_follows() {
    use Token::*;
    let text = "max (1..5) /* x */ 2. 3.abs";
    let tokens: Vec<Token<'_>> =
        support::tokens(text, Calculator::new(text)).into_iter().map(|it| it.0).collect();
    let wanted = [
        Call("max"),
        Operator("("),
        Integer(1),
        Range,
        Integer(5),
        Operator(")"),
        Float("2."),
        Integer(3),
        Operator("."),
        Name("abs"),
    ];
    assert_eq!(tokens, wanted);
}

#[test]
fn a_number_that_is_too_large_is_an_error_with_its_span() {
    let error = Calculator::new(" 99999999999999999999").next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "at byte 1: number too large to fit in target type");
}

#[test]
fn files_are_read_as_people_save_them() {
    assert_eq!(support::decode(b"\xEF\xBB\xBF1 + 2\r\n"), Ok("1 + 2\r\n".into()));
    for utf16 in [&b"\xFF\xFE1\0"[..], b"\xFE\xFF\x001"] {
        assert_eq!(support::decode(utf16), Ok("1".into()));
    }
    for broken in [&b"\xFF\xFE1"[..], b"\xFF\xFE\0\xD8"] {
        assert!(support::decode(broken).unwrap_err().starts_with("this is not UTF-16"));
    }
    assert!(support::decode(b"1\ncaf\xE9").unwrap_err().starts_with("this is not UTF-8"));
}

#[test]
fn a_file_gives_the_same_tokens_however_it_is_saved() {
    support::savings::check!(Calculator, include_str!("samples/sums.calc"));
}
