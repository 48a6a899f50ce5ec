lexgen_tdfa::lexer! {
    L -> u8;
    "a" n @ "b"? | "c" => n.len() as u8,
}

fn main() {}
