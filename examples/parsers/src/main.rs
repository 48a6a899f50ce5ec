//! Evaluates sums and products with three parsers: `cargo run -p parser-examples "2 * (3 + 4)"`.

mod with_chumsky;
mod with_lalrpop;
mod with_winnow;

use lexgen_tdfa::lexer;

/// What the parsers read.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Token {
    Number(f64),
    Plus,
    Times,
    Open,
    Close,
}

lexer! {
    Arithmetic -> Token;
    type Error = std::num::ParseFloatError;

    r"\s+" => skip,
    digits @ r"[0-9]+(\.[0-9]+)?" => Token::Number(digits.parse()?),
    '+' => Token::Plus,
    '*' => Token::Times,
    '(' => Token::Open,
    ')' => Token::Close,
}

type Evaluate = fn(&str) -> Result<f64, String>;

const PARSERS: [(&str, Evaluate); 3] = [
    ("LALRPOP", with_lalrpop::evaluate),
    ("chumsky", with_chumsky::evaluate),
    ("winnow", with_winnow::evaluate),
];

fn main() {
    let text = std::env::args().nth(1).unwrap_or_else(|| "2 * (3 + 4)".into());
    for (name, evaluate) in PARSERS {
        println!("{name}: {:?}", evaluate(&text));
    }
}

#[test]
fn each_parser_evaluates_and_passes_errors_on() {
    for (name, evaluate) in PARSERS {
        assert_eq!(evaluate("1 + 2 * (3 + 0.5)"), Ok(8.0), "{name}");
        assert!(evaluate("1 + * 2").is_err(), "{name}");
        assert!(evaluate("1 + é").unwrap_err().contains("unexpected `é`"), "{name}");
    }
}
