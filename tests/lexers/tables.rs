use lexgen_tdfa::{Item, lexer};

use crate::support::engines::build;

fn keywords(count: usize, suffix: &str) -> String {
    (0..count)
        .map(|number| {
            format!("\"{:x}k\" {suffix} => (),", number.wrapping_mul(2_654_435_761) % (1 << 24))
        })
        .collect()
}

#[test]
fn word_boundaries_share_one_unicode_table() {
    let plain = build(&format!(r#"L -> (); {} r"\w+" => (),"#, keywords(50, ""))).legend().bytes;
    for suffix in [r#"r"\b""#, r#"/ !r"\w""#] {
        assert!(
            build(&format!("L -> (); {}", keywords(50, suffix))).legend().bytes <= 2 * plain,
            "{suffix}"
        );
    }
}

#[test]
fn fixed_distances_and_one_symbol_contexts_need_no_register() {
    lexer! { L<'src> -> [&'src str; 2]; "<" a @ r"[a-z]+" "-" b @ r"[0-9]{2}" / ";;" => [a, b], r"[a-z]+" / "(" => ["", ""] }
    assert_eq!(L::tables().registers(), 0);
}

#[test]
fn equal_states_are_merged() {
    lexer! { L -> (); "ab" | "cb" | "db" => () }
    assert_eq!((L::tables().states(), L::tables().classes()), (3, 5));
    assert!(L::tables().to_string().contains("rule 0: \"ab\" | \"cb\" | \"db\"\n\nc0: "));
}

#[test]
fn keywords_have_no_rows_of_their_own() {
    let cases = [
        ("", "", r#"r"\w+" => (),"#),
        ("", r#"r"\b""#, r#"r"\w+" => (),"#),
        ("", "", r#"r"\w+" / r" *\(" => (), r"\w+" => (),"#),
        // Under this each `k` may be a Kelvin sign, which these names cannot have.
        ("#[ignore_case]", "", r#"r"[a-zA-Z0-9]+" => (),"#),
    ];
    for (attribute, suffix, names) in cases {
        let compiled = build(&format!("{attribute} L -> (); {} {names}", keywords(400, suffix)));
        let (states, rows) = (compiled.legend().states, compiled.legend().rows.len());
        assert!(states > 1_500 && rows < 10, "{rows} rows for {states} states with {names}");
    }
}

#[test]
fn a_lexer_without_a_state_is_small_and_so_is_an_item() {
    #[expect(dead_code, reason = "only its size counts")]
    #[derive(Clone)]
    enum Token<'src> {
        Text(&'src str),
        Other(&'src str),
    }
    lexer! { Plain<'src> -> Token<'src>; text @ "a" => Token::Text(text) }
    lexer! {
        Full<'src> -> Token<'src>;
        #[push(Inner)] r"(?<a>a+)(?<b>b+)c*" => |lex| { lex.queue(Token::Other("")); Token::Text([a, b][0]) }
        mode Inner { #[pop] "@" => more }
    }
    assert!(size_of::<Plain<'_>>() <= 128 && size_of::<Full<'_>>() <= 128);
    assert!(size_of::<Option<Item<'_, Plain<'_>>>>() <= 48);
}
