lexgen_tdfa::lexer! {
    L -> u8;
    r"[a-z]+" => 1,
    "if" => 2,
    r"[0-9" => 3,
    #[push(Nowhere)] "{" => 4
    number => 5,
}

fn main() {
    // The type is still there, so this adds no error.
    let _: Option<u8> = L::new("a").flatten().map(|(_, token, _)| token).next();
    let _ = (L::tables(), L::stream(), LMode::Main);
}
