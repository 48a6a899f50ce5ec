//! A template language, which changes mode every few tokens.

use logos::Logos;

use super::fold::{ERROR, Engines, Input, all, token};

#[derive(Clone, Copy, Logos)]
enum Text {
    #[regex(r"[^{]+|\{", allow_greedy = true)]
    Prose = 100,
    #[token("{{")]
    Open,
}

#[derive(Clone, Copy, Logos)]
#[logos(skip " +")]
enum Code {
    #[token("}}")]
    Close,
    #[regex("[a-z_]+")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex(r#""[^"]*""#)]
    String,
    #[regex(r"[.,|()]")]
    Sign,
}

macro_rules! template {
    ($name:ident, $($open:tt)*) => {
        lexgen_tdfa::lexer! {
            $name -> u64;
            r"[^{]+|\{" => Text::Prose as u64,
            $($open)*
            mode Code {
                r" +" => skip,
                #[pop] "}}" => Code::Close as u64,
                r"[a-z_]+" => Code::Name as u64,
                r"[0-9]+" => Code::Number as u64,
                r#""[^"]*""# => Code::String as u64,
                r"[.,|()]" => Code::Sign as u64,
            }
        }
    };
}

template!(ByAttribute, #[push(Code)] "{{" => Text::Open as u64,);
template!(ByAction, "{{" => |lex| {
    lex.push(ByActionMode::Code);
    Text::Open as u64
});

fn by_attribute(input: &Input) -> u64 {
    all(ByAttribute::new(input.text())
        .map(|item| item.map_or(ERROR, |(start, kind, end)| (kind, start, end))))
}

fn by_action(input: &Input) -> u64 {
    all(ByAction::new(input.text())
        .map(|item| item.map_or(ERROR, |(start, kind, end)| (kind, start, end))))
}

fn with_logos(input: &Input) -> u64 {
    let (mut text, mut hash) = (Text::lexer(input.text()), 0);
    while let Some(Ok(kind)) = text.next() {
        hash = token(hash, (kind as u64, text.span().start, text.span().end));
        if let Text::Open = kind {
            let mut code = text.morph::<Code>();
            while let Some(Ok(kind)) = code.next() {
                hash = token(hash, (kind as u64, code.span().start, code.span().end));
                if let Code::Close = kind {
                    break;
                }
            }
            text = code.morph();
        }
    }
    hash
}

pub const BY_ATTRIBUTE: Engines = &[("lexgen-tdfa", Ok(by_attribute)), ("logos", Ok(with_logos))];
pub const BY_ACTION: Engines = &[("lexgen-tdfa", Ok(by_action)), ("logos", Ok(with_logos))];
