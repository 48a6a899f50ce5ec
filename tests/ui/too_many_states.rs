lexgen_tdfa::lexer! {
    L -> u8;
    "if" => 1,
    r"[ab]*a[ab]{40}" => 2,
}

fn main() {}
