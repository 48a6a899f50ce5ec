lexgen_tdfa::lexer! {
    L -> u8;
    r"[0-9]*" => 1,
    "" => 2,
    "a"? / "b" => 3,
}

fn main() {}
