lexgen_tdfa::lexer! {
    L -> u8;
    r"(?=a)b" => 1,
    r"c++c" => 2,
    r"[x-z]+" => 3,
    r"(?<=\.\.)x" => 4,
}

fn main() {}
