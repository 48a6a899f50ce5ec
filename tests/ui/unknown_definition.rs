lexgen_tdfa::lexer! {
    L -> u8;
    let digits = r"[0-9]+";
    digit => 1,
    while => 2,
}

fn main() {}
