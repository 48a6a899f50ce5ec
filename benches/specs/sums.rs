//! What people type into a calculator.

lexer! {
    Sums -> Token;

    r"[ \t]+" => skip,
    r"[0-9]+(\.[0-9]+)?" => Token::Number,
    r"[a-z_]+" => Token::Name,
    "+" => Token::Plus,
    "-" => Token::Minus,
    "*" => Token::Star,
    "/" => Token::Slash,
    "(" => Token::OpenParen,
    ")" => Token::CloseParen,
}
