lexgen_tdfa::lexer! {
    L -> u8;
    r"b(a?){20000}" => 1,
}

fn main() {}
