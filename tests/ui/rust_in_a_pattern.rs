lexgen_tdfa::lexer! {
    L -> u8;
    word!() => 1,
    crate::WORD => 2,
    c"text" => 3,
}

fn main() {}
