lexgen_tdfa::lexer! {
    L -> u8;
    #[ignore_bom] "a" => 1,
    #[posix] let b = "b";
    #[pop] #[goto(Main)] "c" => 2,
    #[allow] "d" => 3,
    "e" => 4;
    "f" =>,
    let = 1;
    type;
    use a::b;
    mode self {}
    #[pop]
}

fn main() {}
