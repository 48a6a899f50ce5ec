lexgen_tdfa::lexer! {
    L -> u8;
    x[] @ _ => 1,
    _ => 2,
    "a" _ => 3,
}

fn main() {}
