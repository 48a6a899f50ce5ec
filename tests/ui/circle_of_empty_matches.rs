lexgen_tdfa::lexer! {
    L -> u8;
    #[push(Inner)] "" / "ab" => skip,
    mode Inner { #[pop] "" => skip, "c" => 1 }
}

fn main() {}
