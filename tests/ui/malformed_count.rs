lexgen_tdfa::lexer! {
    L -> u8;
    "a"{3,1} => 1,
    "b"{,2} => 2,
    "c"{n} => 3,
    "d"{99999999999} => 4,
}

fn main() {}
