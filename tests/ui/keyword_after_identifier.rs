lexgen_tdfa::lexer! {
    L -> u8;
    r"[a-z]+" => 1,
    "while" => 2,
}

fn main() {}
