lexgen_tdfa::lexer! {
    L -> u8;
    mode A { "a" => 1, use B; }
    mode B { use A; }
}

fn main() {}
