lexgen_tdfa::lexer! {
    L -> u8;
    r"+" => 1,
    r"(" => 2,
}

fn main() {}
