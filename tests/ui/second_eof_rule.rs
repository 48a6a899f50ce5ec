lexgen_tdfa::lexer! {
    L -> u8;
    "a" => 1,
    eof => 2,
    eof => 3,
}

fn main() {}
