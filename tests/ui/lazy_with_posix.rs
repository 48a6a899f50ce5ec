lexgen_tdfa::lexer! {
    L -> u8;
    #[posix] r"(?<x>a+?)b" => 1,
}

fn main() {}
