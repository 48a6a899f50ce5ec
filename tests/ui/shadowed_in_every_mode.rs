lexgen_tdfa::lexer! {
    L -> u8;
    r"[a-z]+" => 1,
    use Shared;
    mode Other { r"if|do" => 2, use Shared; }
    mode Shared { r"[a-z][a-z]" => 3, "if" => 4, "IF" => 5 }
}

fn main() {}
