lexgen_tdfa::lexer! {
    L -> u8;
    type Input = [u8];
    r"\w{2000}" => 1,
}

fn main() {}
