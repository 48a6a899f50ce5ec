lexgen_tdfa::lexer! {
    L -> u8;
    ['a'-'z'] => 1,
    'a'-'z' => 2,
    "b"*? => 3,
}

fn main() {}
