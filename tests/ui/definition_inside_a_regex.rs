lexgen_tdfa::lexer! {
    L -> u8;
    let digit = r"[0-9]";
    r"x{digit}+" => 1,
    r"y(?&digit)" => 2,
}

fn main() {}
