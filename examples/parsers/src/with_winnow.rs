//! winnow reads a slice of tokens.

use winnow::combinator::{alt, delimited, separated_foldl1};
use winnow::prelude::*;
use winnow::token::any;

use crate::{Arithmetic, Token};

pub fn evaluate(text: &str) -> Result<f64, String> {
    let tokens = Arithmetic::new(text).map(|item| item.map(|(_, token, _)| token));
    let tokens = tokens.collect::<Result<Vec<_>, _>>().map_err(|error| error.to_string())?;
    sum.parse(&tokens[..]).map_err(|error| format!("unexpected token number {}", error.offset()))
}

fn sum(input: &mut &[Token]) -> winnow::Result<f64> {
    let product = separated_foldl1(atom, sign(Token::Times), |left, _, right| left * right);
    separated_foldl1(product, sign(Token::Plus), |left, _, right| left + right).parse_next(input)
}

fn atom(input: &mut &[Token]) -> winnow::Result<f64> {
    let number =
        any.verify_map(|token| if let Token::Number(value) = token { Some(value) } else { None });
    alt((number, delimited(sign(Token::Open), sum, sign(Token::Close)))).parse_next(input)
}

fn sign<'a>(wanted: Token) -> impl Parser<&'a [Token], Token, winnow::error::ContextError> {
    any.verify(move |token| *token == wanted)
}
