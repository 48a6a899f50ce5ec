lexgen_tdfa::lexer! {
    L -> u8;
    "a" / !r"b*" => 1,
}

fn main() {}
