use lexgen_runtime::scan::Vectors;
use lexgen_tdfa::lexer;

use crate::support::engines::{build, scan};

fn keywords(count: usize, suffix: &str) -> String {
    (0..count)
        .map(|number| format!("\"{:x}k\" {suffix} => (),", number * 2_654_435_761 % (1 << 24)))
        .collect()
}

#[test]
fn word_boundaries_share_one_unicode_table() {
    let plain = build(&format!(r#"L -> (); {} r"\w+" => (),"#, keywords(50, ""))).bytes.len();
    for suffix in [r#"r"\b""#, r#"/ !r"\w""#] {
        assert!(
            build(&format!("L -> (); {}", keywords(50, suffix))).bytes.len() <= 2 * plain,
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
fn the_fast_scanner_serves_more_than_simple_lexers() {
    let many_states = keywords(400, "") + r#"r"\w+" => (),"#;
    let cases = [
        (r#"r"\w+" / "(" => (), r"\w+" => (), "(" => (),"#, "f(größe 变量 "),
        (r#"r"\w+" / r" *\(" => (), r"\w+" => (), "(" => (),"#, "f  (x y "),
        (r#"r"(?<key>\w+)=(?<value>\w*)(,(?<more>\w+))?" => (),"#, "a=1 bé=,c "),
        (r#"r"\bif\b" / !"!" => (), r"\w+" => (),"#, "if ifé "),
        (&many_states, "0k 3779b1k 3779b1 "),
    ];
    for (rules, unit) in cases {
        let (compiled, input) =
            (build(&format!("L -> (); {rules} \" \" => skip,")), unit.repeat(4_000));
        let (items, (exact, _)) = scan(&compiled, &*input, Vectors::available().next());
        assert!(
            items.iter().all(|(_, error)| error.is_none()) && exact < input.len() / 50,
            "{exact} exact steps for {rules}"
        );
    }
}
