lexgen_tdfa::lexer! {
    L -> u8;
    "a" -> 1,
    "b",
    "c" => ,
}

fn main() {}
