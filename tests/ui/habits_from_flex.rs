lexgen_tdfa::lexer! {
    L -> u8;
    type Input = [u8];
    br"\033" => 1,
    br"[][]" => 2,
    br"\<=" => 3,
    r"a\<b" => 4,
    br"(" => 5,
}

fn main() {}
