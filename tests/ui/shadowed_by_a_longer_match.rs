lexgen_tdfa::lexer! {
    L -> u8;
    "a" / !r"[^b]|\z" => 1,
    "ab" => 2,
}

fn main() {}
