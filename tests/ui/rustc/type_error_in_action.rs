lexgen_tdfa::lexer! {
    L -> u8;
    "a" => 1,
    n @ "b" => n,
    "c" => |lex| { lex.span().len() }
}

fn main() {}
