lexgen_tdfa::lexer! {
    #[after("a")]
    L -> ();
    #[after("a"+)] "a" => (),
    #[not_after(x @ "a")] "b" => (),
    #[after] "c" => (),
    #[after("a")] #[after("b")] "d" => (),
    #[after("a")] eof => (),
}

fn main() {}
