//! TOML, beside `toml_parser`. Both give the same kinds and spans.

use toml_parser::lexer::TokenKind as Kind;

use crate::real::{Spanned, ours::spanned};

lexgen_tdfa::lexer! {
    Toml -> Kind;

    "." => Kind::Dot,
    "=" => Kind::Equals,
    "," => Kind::Comma,
    "[" => Kind::LeftSquareBracket,
    "]" => Kind::RightSquareBracket,
    "{" => Kind::LeftCurlyBracket,
    "}" => Kind::RightCurlyBracket,
    r"[ \t]+" => Kind::Whitespace,
    r"#[^\r\n]*" => Kind::Comment,
    r"\r?\n" => Kind::Newline,
    r"'[^'\n]*'" => Kind::LiteralString,
    r#""([^"\\\n]|\\.)*""# => Kind::BasicString,
    r"'''('{0,2}[^'])*'{3,5}" => Kind::MlLiteralString,
    r#""""("{0,2}([^"\\]|\\(?s:.)))*"{3,5}"# => Kind::MlBasicString,
    r##"[^.=,\[\]{} \t#\r\n'"]+"## => Kind::Atom,
}

pub fn ours(text: &str, out: &mut Vec<Spanned<Kind>>) {
    for item in Toml::new(text) {
        out.push(spanned(item));
    }
    out.push((text.len(), Some(Kind::Eof), text.len()));
}

pub fn peer(text: &str, out: &mut Vec<Spanned<Kind>>) {
    for token in toml_parser::Source::new(text).lex() {
        out.push((token.span().start(), Some(token.kind()), token.span().end()));
    }
}
