lexgen_tdfa::lexer! {
    L -> u8;
    "\d+" => 1,
}

fn main() {}
