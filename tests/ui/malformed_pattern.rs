lexgen_tdfa::lexer! {
    L -> u8;
    "a" | => 1,
    "b" () => 2,
    "c"i => 3,
    "d" n @ => 4,
    "e" / => 5,
    => 6,
    ^ "g" => 7,
    !"h" => 8,
    9 => 9,
}

fn main() {}
