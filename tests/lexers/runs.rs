//! Long runs, escapes and shortcuts, at every alignment, against the engine that has none of them.

use lexgen_tdfa::lexer;

use crate::show;

/// The same rules as `Tables` and as `Simulated`.
macro_rules! both {
    ($($rules:tt)*) => {
        lexer! { Tables<'t> -> Vec<&'t str>; $($rules)* }
        lexer! { #[engine(nfa)] Simulated<'t> -> Vec<&'t str>; $($rules)* }
    };
}

/// Each of `pieces` after 0 to 99 bytes of padding, and before some more.
fn texts<'a>(open: &'a str, pieces: &'a [&str], close: &'a str) -> impl Iterator<Item = String> {
    (0..100).flat_map(move |before| {
        pieces.iter().enumerate().map(move |(index, piece)| {
            let [first, second] = [before, (7 * before + 13 * index) % 90].map(|it| "a".repeat(it));
            format!("{open}{first}{piece}{second}{close}")
        })
    })
}

#[test]
fn strings_and_comments_end_where_their_rules_say() {
    both! {
        text @ r#""([^"\\\n]|\\["\\n]|\\u[0-9]{2})*""# => vec![text],
        text @ ("/*" ~"*/") => vec!["comment", text],
        text @ r"'([^']|'')*'" => vec!["doubled", text],
        r"[a-z]+" => vec![],
    }
    let in_strings = [r#"\""#, r"\\", r#"\\""#, r#"\n\"\n"#, r"\u12", r"\x", "\\é", "é", "\n"];
    let in_comments = ["*", "**", "*/", "**/", "*é/", "* /", "/*"];
    let all = (texts("\"", &in_strings, "\" end"))
        .chain(texts("/*", &in_comments, "*/ end"))
        .chain(texts("'", &["''", "'", "'''"], "' end"));
    for text in all {
        assert_eq!(show(Tables::new(&text)), show(Simulated::new(&text)), "{text}");
    }
}

#[test]
fn captures_are_right_on_a_shortcut_and_off_it() {
    both! {
        method @ r"[A-Z]+" " " target @ r"[^ \r\n]+" r" HTTP/1\.[01]\r?\n" => vec![method, target],
        name @ r"[A-Za-z-]+" r":[ \t]*" value @ r"([^\r\n]*[^ \t\r\n])?" r"[ \t]*\r?\n" => vec![name, value],
        key @ r"[0-9]+" r"= *" value @ r"[^;]*" ";" => vec![key, value],
    }
    let pieces = ["", " ", "\t ", "é", "\r", "\n", ": ", ";"];
    let lines = [("GET /", " HTTP/1.1\r\n"), ("Host: ", "\r\n"), ("A:", " \n"), ("1=  ", ";")];
    for text in lines.iter().flat_map(|(open, close)| texts(open, &pieces, close)) {
        assert_eq!(show(Tables::new(&text)), show(Simulated::new(&text)), "{text:?}");
    }
}

#[test]
fn gaps_and_names_of_any_length_end_where_they_do() {
    lexer! {
        Words -> bool;
        r"[ \t\n]+" => skip,
        r"[a-z]+" => true,
        ";" => false,
    }
    for (length, after) in (1..100).flat_map(|length| [(length, 0), (length, 40)]) {
        let (gap, name) = (" \t\n ".repeat(25), "a".repeat(length));
        let text = format!("{};{name};{}", &gap[..length], &gap[..after]);
        let (first, last) = (length + 1, 2 * length + 1);
        let wanted = [(length, false, first), (first, true, last), (last, false, last + 1)];
        assert_eq!(Vec::from_iter(Words::new(&text).map(Result::unwrap)), wanted);
    }
}
