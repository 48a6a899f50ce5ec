lexgen_tdfa::lexer! {
    L -> u8;
    type Input = [u8];
    br"\pL" => 1,
}

fn main() {}
