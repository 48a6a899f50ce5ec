lexgen_tdfa::lexer! {
    L -> u8;
    r"[ab]+" / r"[ab]{1500}c+" => 1,
}

fn main() {}
