lexgen_tdfa::lexer! {
    L -> u8;
}

fn main() {}
