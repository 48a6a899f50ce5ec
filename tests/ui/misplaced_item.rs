lexgen_tdfa::lexer! {
    L -> u8;
    type Error = ();
    type Error = ();
    use std::fmt;
    #[posix] let a = "a";
    mode Text { let b = "b"; b => 1 }
    let = "c";
    "d" => 2,
    #[pop]
}

fn main() {}
