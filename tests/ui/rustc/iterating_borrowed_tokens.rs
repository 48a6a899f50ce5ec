lexgen_tdfa::lexer! { L<'s> -> &'s str; word @ r"[a-z]+" => word }

fn main() {
    for _ in L::from_reader(&b"a"[..]) {}
    L::from_reader(&b"a"[..]).next();
}
