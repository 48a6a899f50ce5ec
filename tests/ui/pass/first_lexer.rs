lexgen_tdfa::lexer! {
    Words<'src> -> &'src str;
    word @ r"[a-z]+" / "!" => word,
}

pub fn main() {
    assert_eq!(Words::new("hi!").next(), Some(Ok((0, "hi", 2))));
}
