//! chumsky reads a slice of tokens with their spans.

use chumsky::prelude::*;

use crate::{Arithmetic, Token};

pub fn evaluate(text: &str) -> Result<f64, String> {
    let spanned = Arithmetic::new(text)
        .map(|item| item.map(|(start, token, end)| (token, SimpleSpan::from(start..end))));
    let tokens = spanned.collect::<Result<Vec<_>, _>>().map_err(|error| error.to_string())?;
    let input =
        tokens[..].map(SimpleSpan::from(text.len()..text.len()), |(token, span)| (token, span));

    let sum = recursive::<_, _, extra::Err<Rich<'_, Token>>, _, _>(|sum| {
        let number = select! { Token::Number(value) => value };
        let atom = number.or(sum.delimited_by(just(Token::Open), just(Token::Close)));
        let product = atom
            .clone()
            .foldl(just(Token::Times).ignore_then(atom).repeated(), |left, right| left * right);
        product
            .clone()
            .foldl(just(Token::Plus).ignore_then(product).repeated(), |left, right| left + right)
    });
    sum.parse(input).into_result().map_err(|errors| format!("{:?}", errors[0]))
}
