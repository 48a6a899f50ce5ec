lexgen_tdfa::lexer! {
    L -> u8;
    let a = "a";
    let a = "b";
    a => 1,
}

fn main() {}
