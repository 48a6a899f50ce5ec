//! TOML. A bare key and a date are both names.

lexer! {
    Toml -> Token;

    r"[ \t]+" | r"#[^\r\n]*" => skip,
    r"\r?\n" => Token::Newline,
    "true" => Token::True,
    "false" => Token::False,
    r"[+-]?[0-9][0-9_]*(\.[0-9_]+)?([eE][+-]?[0-9]+)?" => Token::Number,
    r"[A-Za-z0-9_-]+" => Token::Name,
    r#""([^"\\\n]|\\.)*""# | r"'[^'\n]*'" => Token::String,
    r#""""("{0,2}([^"\\]|\\(?s:.)))*""""# | r"'''('{0,2}[^'])*'''" => Token::LongString,
    "[" => Token::OpenBracket,
    "]" => Token::CloseBracket,
    "{" => Token::OpenBrace,
    "}" => Token::CloseBrace,
    "=" => Token::Equal,
    "," => Token::Comma,
    "." => Token::Dot,
}
