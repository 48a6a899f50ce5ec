//! The inside of a JSON string.

lexer! {
    Escapes -> Token;

    r"[^\\]+" => Token::Text,
    r"\\n" => Token::LineFeed,
    r"\\[^nu]" => Token::Escaped,
    r"\\u[0-9a-fA-F]{4}" => Token::Number,
}
