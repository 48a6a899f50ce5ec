lexgen_tdfa::lexer! {
    L -> u8;
    br"a[\x80-\xFF]" => 1,
    b"\xFF" => 2,
}

fn main() {}
