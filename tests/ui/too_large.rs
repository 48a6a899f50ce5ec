lexgen_tdfa::lexer! {
    L -> u8;
    r"a{1000}{1000}{1000}" => 1,
}

fn main() {}
