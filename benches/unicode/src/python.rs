//! Python. The loop around the lexer keeps track of brackets and indentation.

use logos::Logos;

use super::{Spanned, logos};

/// In the order of the example's.
#[derive(Clone, Copy)]
enum Token {
    Name,
    Number,
    String,
    Operator,
    Newline,
    Indent,
    Dedent,
}

#[derive(Logos)]
#[logos(crate = logos)]
#[logos(skip r"[ \t\x0C]+|\\\r?\n")]
#[logos(subpattern digits = r"[0-9](_?[0-9])*", subpattern escape = r"\\(\r\n|(?s:.))")]
#[logos(subpattern prefix = r"(?i-u:[rubft]|[bft]r|r[bft])?")]
enum Peer {
    #[regex(r"([ \t\x0C]*(#[^\r\n]*)?\r?\n)+[ \t\x0C]*")]
    LineEnd,
    #[regex(r#"(?&prefix)('''('{0,2}([^'\\]|\\(?s:.)))*'''|"""("{0,2}([^"\\]|\\(?s:.)))*""")"#)]
    #[regex(r#"(?&prefix)('([^'\\\n]|(?&escape))*'|"([^"\\\n]|(?&escape))*")"#)]
    String,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
    #[regex(r"0[xX](_?[0-9a-fA-F])+|0[oO](_?[0-7])+|0[bB](_?[01])+")]
    #[regex(r"((?&digits)(\.(?&digits)?)?|\.(?&digits))([eE][+-]?(?&digits))?[jJ]?")]
    Number,
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    #[regex(r"(\*\*|//|<<|>>|[-+*/%&|^@<>=:])=?|!=|->|\.\.\.|[~.,;]")]
    Operator,
}

pub fn lex(text: &str, out: &mut Vec<Spanned>) {
    let (mut indents, mut brackets) = (vec![0], 0usize);
    for (token, logos::Span { start, end }) in Peer::lexer(text).spanned() {
        let token = match token {
            Ok(Peer::LineEnd) if brackets > 0 => continue,
            Ok(Peer::LineEnd) => {
                out.extend((start > 0).then_some((start, Some(Token::Newline as u8), end)));
                let column =
                    text[start..end].bytes().rev().take_while(|&byte| byte == b' ').count();
                if indents.last() < Some(&column) {
                    indents.push(column);
                    out.push((end, Some(Token::Indent as u8), end));
                }
                while indents.pop_if(|innermost| column < *innermost).is_some() {
                    out.push((end, Some(Token::Dedent as u8), end));
                }
                continue;
            }
            Ok(Peer::Open) => {
                brackets += 1;
                Some(Token::Operator)
            }
            Ok(Peer::Close) => {
                brackets = brackets.saturating_sub(1);
                Some(Token::Operator)
            }
            Ok(Peer::Operator) => Some(Token::Operator),
            Ok(Peer::String) => Some(Token::String),
            Ok(Peer::Name) => Some(Token::Name),
            Ok(Peer::Number) => Some(Token::Number),
            Err(()) => None,
        };
        out.push((start, token.map(|token| token as u8), end));
    }
}
