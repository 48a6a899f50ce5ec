//! HTML: one mode for text, and one for the inside of a tag. logos morphs between two lexers.

use logos::Logos;

use super::{Spanned, ours, theirs};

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

lexgen_tdfa::lexer! {
    Html<'t> -> Token<'t>;

    r"<![^>]*>" => skip,
    text @ r"[^<&]+|[<&]" => Token::Text(text),
    text @ r"&#?[A-Za-z0-9]+;" => Token::Entity(text),
    #[goto(Tag)] text @ r"<[A-Za-z][A-Za-z0-9]*" => Token::Open(text),
    text @ r"</[A-Za-z][A-Za-z0-9]*>" => Token::Close(text),

    mode Tag {
        r"[ \t\r\n]+" => skip,
        text @ r"[A-Za-z_:][A-Za-z0-9_:.-]*" => Token::Name(text),
        text @ r#""[^"]*"|'[^']*'"# => Token::Value(text),
        "=" => Token::Equal,
        #[goto(Main)] r"/?>" => Token::End,
    }
}

#[derive(Logos)]
#[logos(skip r"<![^>]*>")]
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
#[logos(skip r"[ \t\r\n]+")]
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

pub const ENGINES: [for<'t> fn(&'t str, &mut Vec<Spanned<Token<'t>>>); 2] = [
    |text, out| {
        for item in Html::new(text) {
            out.push(ours(item));
        }
    },
    with_logos,
];

fn with_logos<'t>(text: &'t str, out: &mut Vec<Spanned<Token<'t>>>) {
    let mut outside = Outside::lexer(text);
    while let Some(token) = outside.next() {
        let token = token.map(|token| match token {
            Outside::Text(text) => Token::Text(text),
            Outside::Entity(text) => Token::Entity(text),
            Outside::Open(text) => Token::Open(text),
            Outside::Close(text) => Token::Close(text),
        });
        out.push(theirs((token, outside.span())));
        if let Ok(Token::Open(_)) = token {
            let mut inside = outside.morph::<Inside<'t>>();
            while let Some(token) = inside.next() {
                let token = token.map(|token| match token {
                    Inside::Name(text) => Token::Name(text),
                    Inside::Value(text) => Token::Value(text),
                    Inside::Equal => Token::Equal,
                    Inside::End => Token::End,
                });
                out.push(theirs((token, inside.span())));
                if let Ok(Token::End) = token {
                    break;
                }
            }
            outside = inside.morph();
        }
    }
}
