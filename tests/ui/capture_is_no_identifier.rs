lexgen_tdfa::lexer! {
    L -> u8;
    r"(?<a.b>a)" => 1,
    r"(?<self>b)" => 2,
    r"(?<1st>c)" => 3,
}

fn main() {}
