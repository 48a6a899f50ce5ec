lexgen_tdfa::lexer! {
    L -> u8;
    r"a(?=(?<next>.))" => 1,
    r"b(?!(?<next>c))" => 2,
    r"(?<=(?<last>.))c" => 3,
    "d" !(next @ "e") => 4,
}

fn main() {}
