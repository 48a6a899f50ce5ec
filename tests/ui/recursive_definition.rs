lexgen_tdfa::lexer! {
    L -> u8;
    let list = "(" item* ")";
    let item = "x" | list;
    list => 1,
}

fn main() {}
