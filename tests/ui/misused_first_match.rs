lexgen_tdfa::lexer! {
    #[first_match]
    L -> ();
    "=" => (),
    "==" => (),
    #[first_match] "a" => (),
    #[posix] r"(?<x>b|bc)c?" => (),
}

fn main() {}
