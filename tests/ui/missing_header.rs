lexgen_tdfa::lexer! {
    "a" => 1,
}

lexgen_tdfa::lexer! {
    pub struct L<T>;
    "a" => 1,
}

fn main() {}
