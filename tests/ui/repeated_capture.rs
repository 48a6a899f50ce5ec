lexgen_tdfa::lexer! {
    L -> u8;
    n @ "a" n @ "b" => 1,
    r"(?<n>c)|(?<n>d)" => 2,
    n @ "e" | n[] @ "f" => 3,
}

fn main() {}
