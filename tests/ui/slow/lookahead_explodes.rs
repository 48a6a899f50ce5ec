lexgen_tdfa::lexer! {
    L -> u8;
    "if" => 1,
    r"(?!x)(?=[ab]*a[ab]{40};)[abx]" => 2,
}

fn main() {}
