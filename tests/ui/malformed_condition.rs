lexgen_tdfa::lexer! {
    L -> u8;
    #[cfg] "a" => 1,
    #[cfg(a, b)] "b" => 2,
    #[cfg_attr] "c" => 3,
}

fn main() {}
