lexgen_tdfa::lexer! {
    L -> u8;
    mode Text { "a" => 1 }
    mode Text { "b" => 2 }
}

fn main() {}
