lexgen_tdfa::lexer! {
    L -> u8;
    #[pop] r"\z" => 1,
}

fn main() {}
