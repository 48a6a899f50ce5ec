lexgen_tdfa::lexer! {
    L -> u8;
    "a" / !r"b(?<rest>c)" => 1,
}

fn main() {}
