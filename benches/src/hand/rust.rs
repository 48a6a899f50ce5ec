//! Rust, beside `rustc_lexer`.

use rustc_lexer::{LiteralKind, TokenKind};

use crate::real::Spanned;
use crate::shipped::rust::Token;

/// The tokens of the Rust example.
pub fn peer(text: &str, out: &mut Vec<Spanned<u8>>) {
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
