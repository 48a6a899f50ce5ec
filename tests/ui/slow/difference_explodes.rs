lexgen_tdfa::lexer! {
    L -> u8;
    r"[ab]+" - r"[ab]*a[ab]{40}" => 1,
}

fn main() {}
