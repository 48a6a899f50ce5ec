lexgen_tdfa::lexer! {
    L -> u8;
    let a = "a"
    a => 1,
}

fn main() {}
