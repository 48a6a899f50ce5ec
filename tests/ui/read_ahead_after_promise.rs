lexgen_tdfa::lexer! {
    L -> usize;
    #[no_read_ahead] "<" => |lex| lex.remainder().len(),
}

fn main() {}
