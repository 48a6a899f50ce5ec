lexgen_tdfa::lexer! {
    #[derive(Clone)]
    #[engine(dfa)]
    #[max_states(0)]
    #[pop]
    L -> u8;
    "a" => 1,
}

fn main() {}
