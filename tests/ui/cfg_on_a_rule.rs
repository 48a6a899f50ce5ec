lexgen_tdfa::lexer! {
    L -> u8;
    #[cfg(test)] "a" => 1,
}

fn main() {}
