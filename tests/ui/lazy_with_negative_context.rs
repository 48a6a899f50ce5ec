lexgen_tdfa::lexer! {
    L -> u8;
    r"a.*?b" / !"c" => 1,
}

fn main() {}
