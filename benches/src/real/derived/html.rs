//! HTML: one lexer for text, which morphs into another for the inside of a tag.

use logos::Logos;

use super::{Spanned, logos, spanned};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'t> {
    Text(&'t str),
    Entity(&'t str),
    Open(&'t str),
    Close(&'t str),
    Name(&'t str),
    Value(&'t str),
    Equal,
    End,
}

#[derive(Logos)]
#[logos(crate = logos, skip r"<![^>]*>")]
enum Outside<'t> {
    #[regex(r"[^<&]+|[<&]")]
    Text(&'t str),
    #[regex(r"&#?[A-Za-z0-9]+;")]
    Entity(&'t str),
    #[regex(r"<[A-Za-z][A-Za-z0-9]*")]
    Open(&'t str),
    #[regex(r"</[A-Za-z][A-Za-z0-9]*>")]
    Close(&'t str),
}

#[derive(Logos)]
#[logos(crate = logos, skip r"[ \t\r\n]+")]
enum Inside<'t> {
    #[regex(r"[A-Za-z_:][A-Za-z0-9_:.-]*")]
    Name(&'t str),
    #[regex(r#""[^"]*"|'[^']*'"#)]
    Value(&'t str),
    #[token("=")]
    Equal,
    #[regex(r"/?>")]
    End,
}

pub fn lex<'t>(text: &'t str, out: &mut Vec<Spanned<Token<'t>>>) {
    let mut outside = Outside::lexer(text);
    while let Some(token) = outside.next() {
        let token = token.map(|token| match token {
            Outside::Text(text) => Token::Text(text),
            Outside::Entity(text) => Token::Entity(text),
            Outside::Open(text) => Token::Open(text),
            Outside::Close(text) => Token::Close(text),
        });
        out.push(spanned((token, outside.span())));
        if let Ok(Token::Open(_)) = token {
            let mut inside = outside.morph::<Inside<'t>>();
            while let Some(token) = inside.next() {
                let token = token.map(|token| match token {
                    Inside::Name(text) => Token::Name(text),
                    Inside::Value(text) => Token::Value(text),
                    Inside::Equal => Token::Equal,
                    Inside::End => Token::End,
                });
                out.push(spanned((token, inside.span())));
                if let Ok(Token::End) = token {
                    break;
                }
            }
            outside = inside.morph();
        }
    }
}
