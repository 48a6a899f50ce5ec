//! Rust. Callbacks do what our modes and contexts do.

use logos::Logos;

use super::{Spanned, logos};

/// In the order of the example's.
#[derive(Clone, Copy)]
enum Token {
    Comment,
    Identifier,
    Lifetime,
    Integer,
    Float,
    Character,
    String,
    RawString,
    Punctuation,
}

pub fn lex(text: &str, out: &mut Vec<Spanned>) {
    for (token, span) in Peer::lexer(text).spanned() {
        out.push((span.start, token.ok().map(|Peer::Is(token)| token as u8), span.end));
    }
}

#[derive(Logos)]
#[logos(crate = logos)]
#[logos(skip r"\p{Pattern_White_Space}+")]
#[logos(subpattern word = r"[\p{XID_Start}_]\p{XID_Continue}*")]
#[logos(subpattern decimal = r"[0-9][0-9_]*", subpattern exponent = r"[eE][+-]?[0-9_]*")]
enum Peer {
    #[regex(r"//[^\n]*", |_| Token::Comment, allow_greedy = true)]
    #[token("/*", block_comment)]
    #[regex(r"(r#)?(?&word)", |_| Token::Identifier)]
    #[regex(r"'(r#)?(?&word)", |_| Token::Lifetime)]
    #[regex(r"b?'([^'\\\n]|\\(?s:.)[^'\n]*)'(?&word)?", |_| Token::Character)]
    #[regex(r#"[bc]?"([^"\\]|\\(?s:.))*"(?&word)?"#, |_| Token::String)]
    #[regex(r#"[bc]?r#*""#, raw_string)]
    #[regex(r"(?&decimal)(\.(?&decimal)(?&exponent)?|(?&exponent))(?&word)?", |_| Token::Float, priority = 9)]
    #[regex(r"(?&decimal)(?&word)?", integer)]
    #[regex(r"[-;,.(){}\[\]@#~?:$=!<>&|+*/^%]", |_| Token::Punctuation)]
    Is(Token),
}

fn block_comment(lex: &mut logos::Lexer<'_, Peer>) -> Option<Token> {
    let (rest, mut depth, mut index) = (lex.remainder().as_bytes(), 1, 0);
    while depth > 0 {
        (depth, index) = match rest.get(index..index + 2)? {
            b"/*" => (depth + 1, index + 2),
            b"*/" => (depth - 1, index + 2),
            _ => (depth, index + 1),
        };
    }
    lex.bump(index);
    Some(Token::Comment)
}

fn raw_string(lex: &mut logos::Lexer<'_, Peer>) -> Option<Token> {
    let closer = format!("\"{}", lex.slice().trim_matches(|it| it != '#'));
    lex.bump(lex.remainder().find(&closer)? + closer.len());
    let suffix = lex.remainder().find(|next: char| next != '_' && !next.is_alphanumeric());
    lex.bump(suffix.unwrap_or(lex.remainder().len()));
    Some(Token::RawString)
}

/// logos cannot look ahead, so `1.` is found here.
fn integer(lex: &mut logos::Lexer<'_, Peer>) -> Token {
    let goes_on = |next: char| next == '.' || next == '_' || next.is_alphabetic();
    let has_dot = lex.remainder().strip_prefix('.').is_some_and(|rest| !rest.starts_with(goes_on));
    if has_dot && lex.slice().bytes().all(|byte| byte.is_ascii_digit() || byte == b'_') {
        lex.bump(1);
        return Token::Float;
    }
    Token::Integer
}
