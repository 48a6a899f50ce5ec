lexgen_tdfa::lexer! {
    L -> u8;
    "a" n @ "b"? | "c" => { let _text: &str = n; 1 }
}

fn main() {}
