lexgen_tdfa::lexer! {
    L -> u8;
    r"[a-z]+\p{Leter}" => 1,
    r"(?x) [0-9]+
        [z-a]" => 2,
}

fn main() {}
