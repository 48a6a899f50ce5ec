lexgen_tdfa::lexer! {
    L -> u8;
    type Eror = ();
    type Input = String;
    "a" => 1,
}

fn main() {}
