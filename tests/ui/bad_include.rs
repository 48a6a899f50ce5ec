lexgen_tdfa::lexer! {
    L -> u8;
    include "no such file.lex";
    include b"bytes";
}

fn main() {}
