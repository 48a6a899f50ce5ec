#![deny(warnings)]

lexgen_tdfa::lexer! {
    L -> ();
    let digit = r"[0-9]";
    '"' ~'"'* '"' => (),
    r"(?s)." => (),
    _ => (),
}

fn main() {}
