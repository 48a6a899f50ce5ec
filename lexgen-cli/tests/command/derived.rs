//! Enums that derive `Logos`.

use insta::assert_snapshot;

use crate::{DERIVED, file, lexgen};

#[test]
fn an_enum_is_lexed_by_its_priorities_and_with_its_long_errors() {
    let text = "12 1a é₭ \"open\nEURO // end";
    let output =
        lexgen(&["run", DERIVED, "--cfg", "feature=more", "--format", "json", "--text", text]);
    let items = output.stdout.lines().map(|line| {
        let item: serde_json::Value = serde_json::from_str(line).unwrap();
        format!("{} {}..{}", item["rule"], item["start"], item["end"])
    });
    assert_eq!(
        items.collect::<Vec<_>>(),
        ["3 0..2", "2 3..5", "null 6..11", "null 12..17", "6 18..22"]
    );
    assert!(
        output.stderr.contains("callbacks are not run, and those of rules 1, 3 could"),
        "{output}"
    );
    let trace = lexgen(&["trace", DERIVED, "--text", "\"ab\n1"]);
    assert!(trace.stdout.contains(r#"no rule matches: "\"ab" is an error"#), "{trace}");
}

#[test]
fn the_other_commands_read_it() {
    for (command, wanted) in [
        ("check", "Token: no mistakes in 6 rules"),
        ("inspect", "states"),
        ("samples", "é€"),
        ("verify", "agree"),
    ] {
        let output = lexgen(&[command, DERIVED]);
        assert!(output.status == 0 && output.stdout.contains(wanted), "{output}");
    }
    let tie = file(
        "tie.rs",
        r#"#[derive(Logos)] enum T { #[regex("[a-f]x")] A, #[regex("[f-z]+x")] B }"#,
    );
    assert_snapshot!(lexgen(&["check", &tie]));
}

#[test]
fn a_port_is_proved_to_cut_as_the_enum_did_or_refuted() {
    let port = |name: &str, rules: &str| {
        let text = format!(
            r##"enum Token {{}} lexer! {{ #[verbatim] L -> Token; r"[ \n]+" => skip, r"//.*" => |lex| {{ lex.state += 1; continue }}
            "é€" => Token::Euro, s @ r#""[^"\n]*""# => Token::String(String::from(s)), {rules} }}"##
        );
        lexgen(&[
            "diff",
            DERIVED,
            &file(name, text),
            "--by-action",
            "--lexer",
            "Token",
            "--new-lexer",
            "L",
        ])
    };
    let (number, name) = (
        r#"n @ r"[0-9]+(\.[0-9]+)?" => Token::Number(n.parse()?),"#,
        r#"n @ r"[a-z0-9]+" => Name(n),"#,
    );
    assert_snapshot!(port("right.rs", &format!("{number} {name}")));
    assert_snapshot!(port("wrong.rs", &format!("{name} {number}")));
}

#[test]
fn a_port_that_takes_a_carriage_return_as_a_line_end_is_told_so() {
    let old = file("old_lines.rs", r#"#[derive(Logos)] enum T { #[token("\n")] Line }"#);
    let output = lexgen(&["diff", &old, &crate::spec("new_lines.rs", r#""\n" => T::Line"#)]);
    assert!(output.status == 1 && output.stderr.contains("#[verbatim]"), "{output}");
}
