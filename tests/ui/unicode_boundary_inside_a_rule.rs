lexgen_tdfa::lexer! {
    L -> u8;
    r"a.\b.b" => 1,
}

fn main() {}
