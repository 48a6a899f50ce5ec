lexgen_tdfa::lexer! {
    L -> u8;
    "a" => |lex, text| 1,
}

fn main() {}
