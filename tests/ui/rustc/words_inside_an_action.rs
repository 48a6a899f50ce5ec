enum Token {
    A,
}

lexgen_tdfa::lexer! {
    L -> Token;
    "a" => if true { skip } else { Token::A },
    "b" => { return Token::A; }
}

fn main() {}
