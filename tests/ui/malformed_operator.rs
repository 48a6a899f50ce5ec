lexgen_tdfa::lexer! {
    L -> u8;
    "a" - => 1,
    "b" && "c" => 2,
    "d" ~ => 3,
}

fn main() {}
