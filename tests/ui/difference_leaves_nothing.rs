lexgen_tdfa::lexer! {
    L -> u8;
    "x" | "if" - r"[a-z]+" => 1,
    r"[0-9]" & r"[a-z]" => 2,
}

fn main() {}
