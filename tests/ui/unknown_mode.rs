lexgen_tdfa::lexer! {
    L -> u8;
    #[push(Txet)] '"' => 1,
    use Comment;
    mode Text { "a" => 2 }
}

fn main() {}
