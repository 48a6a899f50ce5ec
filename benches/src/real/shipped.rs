//! The Rust and Python examples as they are shipped, and the same tokens from `rustc_lexer`.

mod python {
    include!(concat!(env!("OUT_DIR"), "/shipped_python.rs"));
}
mod rust {
    include!(concat!(env!("OUT_DIR"), "/shipped_rust.rs"));
}

use rust::Token;
use rustc_lexer::{LiteralKind, TokenKind};

use super::{Spanned, ours};

pub fn python(text: &str, out: &mut Vec<Spanned<u8>>) {
    for item in python::Python::new(text) {
        out.push(ours(item.map(|(start, token, end)| (start, token as u8, end))));
    }
}

pub fn rust(text: &str, out: &mut Vec<Spanned<u8>>) {
    for item in rust::Rust::new(text) {
        out.push(ours(item.map(|(start, token, end)| (start, token as u8, end))));
    }
}

pub fn rust_by_hand(text: &str, out: &mut Vec<Spanned<u8>>) {
    let mut end = 0;
    for token in rustc_lexer::tokenize(text) {
        end += token.len;
        let kind = match token.kind {
            TokenKind::Whitespace => continue,
            TokenKind::LineComment | TokenKind::BlockComment { .. } => Token::Comment,
            TokenKind::Ident | TokenKind::RawIdent => Token::Identifier,
            TokenKind::Lifetime { .. } => Token::Lifetime,
            TokenKind::Literal { kind, .. } => match kind {
                LiteralKind::Int { .. } => Token::Integer,
                LiteralKind::Float { .. } => Token::Float,
                LiteralKind::Char { .. } | LiteralKind::Byte { .. } => Token::Character,
                LiteralKind::Str { .. } | LiteralKind::ByteStr { .. } => Token::String,
                LiteralKind::RawStr { .. } | LiteralKind::RawByteStr { .. } => Token::RawString,
            },
            _ => Token::Punctuation,
        };
        out.push((end - token.len, Some(kind as u8), end));
    }
}
