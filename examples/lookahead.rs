//! Trailing context where lex and flex cut in the wrong place: `cargo run --example lookahead`.
//!
//! They find the token's end by searching back for a place where the part before the `/` matched, without
//! knowing whether the context matched from there. Here a tag records the cut of the path that won.

use lexgen_tdfa::lexer;

lexer! {
    Overlap<'src> -> &'src str;
    text @ r"zx*" / r"xy*" => text,
}

lexer! {
    Ambiguous<'src> -> &'src str;
    text @ r"a|ab" / "ba" => text,
}

lexer! {
    Shared<'src> -> &'src str;
    text @ r"a+" / r"a+b" => text,
}

/// The rule, the input, our token, and what another tool gives.
fn cases() -> [(&'static str, &'static str, &'static str, &'static str); 3] {
    fn first<E>(
        mut lexer: impl Iterator<Item = Result<(usize, &'static str, usize), E>>,
    ) -> &'static str {
        lexer.next().and_then(Result::ok).map_or("no token", |(_, text, _)| text)
    }
    [
        (
            "zx* / xy*",
            "zxxy",
            first(Overlap::new("zxxy")),
            "flex 2.6.4 gives zxx, which no xy* follows",
        ),
        (
            "a|ab / ba",
            "aba",
            first(Ambiguous::new("aba")),
            "lex's method gives ab, which no ba follows",
        ),
        (
            "a+ / a+b",
            "aaab",
            first(Shared::new("aaab")),
            "flex 2.6.4 gives aaa, which no a+b follows",
        ),
    ]
}

fn main() {
    for (rule, input, token, elsewhere) in cases() {
        println!("{rule:<10} on {input:<4} gives {token:<3} ({elsewhere})");
    }
}

#[test]
fn the_context_really_follows_each_token() {
    assert_eq!(cases().map(|case| case.2), ["zx", "a", "aa"]);
}
