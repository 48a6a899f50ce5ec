//! The lexer's items already have LALRPOP's shape.

use crate::Arithmetic;

lalrpop_util::lalrpop_mod!(grammar);

pub fn evaluate(text: &str) -> Result<f64, String> {
    let parsed = grammar::SumParser::new().parse(Arithmetic::new(text));
    parsed.map_err(|error| error.map_token(|token| format!("{token:?}")).to_string())
}
