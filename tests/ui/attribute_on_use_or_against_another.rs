lexgen_tdfa::lexer! {
    L -> u8;
    #[verbatim] "a" => 1,
    #[clone_on_peek] "b" => 2,
    #[read_ahead] #[no_read_ahead] "c" => 3,
    #[goto(Missing)] use Other;
    #[posix] use Other;
    mode Other { "d" => 4 }
}

fn main() {}
