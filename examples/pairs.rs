//! A list of `key=value` pairs as one token: `cargo run --example pairs examples/samples/settings.txt`.

mod support;

use lexgen_tdfa::lexer;

lexer! {
    Pairs<'src> -> Vec<(&'src str, &'src str)>;

    r"\s+" => skip,
    // `[]` keeps every iteration, where a plain capture keeps the last.
    (keys[] @ r"\w+" "=" values[] @ r"[^;\s]*" r"(; *)?")+ => keys.zip(values).collect(),
}

fn main() -> std::process::ExitCode {
    support::run(|text| support::print(text, Pairs::new(text)))
}

#[test]
fn each_line_is_one_list() {
    let text = "a=1; size=; b=x=y\nc=3";
    let wanted = [
        (vec![("a", "1"), ("size", ""), ("b", "x=y")], "a=1; size=; b=x=y"),
        (vec![("c", "3")], "c=3"),
    ];
    assert_eq!(support::tokens(text, Pairs::new(text)), wanted);
}

#[test]
fn a_file_gives_the_same_tokens_however_it_is_saved() {
    support::savings::check!(Pairs, include_str!("samples/settings.txt"));
}
