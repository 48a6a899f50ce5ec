lexgen_tdfa::lexer! {
    L -> u8;
    r"[0-9]" / r"[0-9]*;" => 1,
    r"[0-9]+;" => 2,
}

fn main() {}
