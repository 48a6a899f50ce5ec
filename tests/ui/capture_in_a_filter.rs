lexgen_tdfa::lexer! {
    L -> u8;
    r"a+" - x @ "aa" => 1,
    r"b+" & r"(?<y>b)" => 2,
    "c" ~(z @ "d") => 3,
}

fn main() {}
