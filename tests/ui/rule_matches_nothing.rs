lexgen_tdfa::lexer! {
    L -> u8;
    r"a\Ab" => 1,
    r"[^\s\S]" => 2,
}

fn main() {}
