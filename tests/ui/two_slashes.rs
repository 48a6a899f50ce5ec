lexgen_tdfa::lexer! {
    L -> u8;
    "a" / "b" / "c" => 1,
    ("d" / "e") => 2,
}

fn main() {}
