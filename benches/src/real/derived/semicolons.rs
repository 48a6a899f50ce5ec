//! As in Go, a line end after an operand is a semicolon. The loop remembers the token before.

use logos::Logos;

use super::{logos, spanned};
use crate::real::Spanned;

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(crate = logos, skip r"[ \t]+", skip(r"//[^\n]*|/\*([^*]|\*+[^*/])*\*+/", allow_greedy = true))]
pub enum Token<'t> {
    #[regex(r"[A-Za-z_$#][A-Za-z0-9_$]*")]
    Name(&'t str),
    #[regex(r"[0-9][0-9A-Za-z_.]*")]
    Number(&'t str),
    #[regex(r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|`([^`\\]|\\(?s:.))*`"#)]
    String(&'t str),
    #[regex(r"[)\]}]|\+\+|--")]
    Close(&'t str),
    #[regex(r"if|else|for|const|let|function|class|new|case|switch")]
    Keyword(&'t str),
    #[regex(r"[(\[{,:~@\\]|\.|\.\.\.|=>|[=!]={0,2}|([-+*/%^<>&|?]|&&|\|\|)=?")]
    Sign(&'t str),
    #[token(";")]
    Semicolon,
    #[token("\n")]
    LineEnd,
}

pub fn lex<'t>(text: &'t str, out: &mut Vec<Spanned<Token<'t>>>) {
    let mut follows_operand = false;
    Token::lexer(text).spanned().for_each(|(token, span)| match token {
        Ok(Token::LineEnd) if !std::mem::take(&mut follows_operand) => {}
        Ok(Token::LineEnd) => out.push((span.start, Some(Token::Semicolon), span.end)),
        _ => {
            if let Ok(token) = token {
                follows_operand =
                    !matches!(token, Token::Keyword(_) | Token::Sign(_) | Token::Semicolon);
            }
            out.push(spanned((token, span)));
        }
    });
}
