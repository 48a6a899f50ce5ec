lexgen_tdfa::lexer! {
    L -> u8;
    r"[a-z]+(?=\()" => 1,
    r"[0-9]+(?!\.)" => 2,
}

fn main() {}
