lexgen_tdfa::lexer! {
    L -> u8;
    "a" => 1
    "b" => 2;
    "c" => 3,
}

fn main() {}
