lexgen_tdfa::lexer! {
    L -> u8;
    r"(['`]).*\1" => 1,
}

fn main() {}
