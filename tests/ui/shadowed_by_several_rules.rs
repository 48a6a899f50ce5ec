lexgen_tdfa::lexer! {
    L -> u8;
    r"[a-m]" => 1,
    r"[n-z]" => 2,
    r"[a-z]" => 3,
}

fn main() {}
