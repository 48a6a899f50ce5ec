lexgen_tdfa::lexer! {
    L -> u8;
    #[allow(unreachable_rules)] "a" => 1,
}

fn main() {}
