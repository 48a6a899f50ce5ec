lexgen_tdfa::lexer! {
    L -> u8;
    #[ignore_cas] "a" => 1,
    #[push] "b" => 2,
    #[priority(2)] "c" => 3,
    #[max_states(9)] "d" => 4,
    #[pop] #[goto(Main)] "e" => 5,
}

fn main() {}
