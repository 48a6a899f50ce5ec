lexgen_tdfa::lexer! {
    #[after("a")]
    L -> ();
    #[after("ab")] "a" => (),
    #[not_after(r"[a-z]?")] "b" => (),
    #[after] "c" => (),
    #[after("a")] #[after("b")] "d" => (),
    #[after("a")] eof => (),
}

fn main() {}
