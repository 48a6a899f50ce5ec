//! Tails, `#[after]`, `#[first_match]` and windows in the command.

use insta::assert_snapshot;

use crate::{lexgen, lexgen_with, spec};

#[test]
fn run_follows_the_tails_that_it_can_evaluate_and_stops_at_any_other() {
    let path = spec(
        "tails.rs",
        r#"size @ r"[0-9]+" ":" .. body @ take(size.parse()?) => (),
        "[" level @ "="* "[" .. until("]" level "]") => (),
        "$" size @ r"[0-9]" .. take(twice(size)) => skip,"#,
    );
    let outputs = ["3:a:b[=[]]]=]", "0:$1ab", "9:a"]
        .map(|text| lexgen(&["run", &path, "--text", text]).to_string());
    assert_snapshot!(outputs.join("\n"));
    let traced = lexgen(&["trace", &path, "--text", "0:$1ab"]);
    assert!(traced.status == 2 && traced.stderr.contains(":1:3: cannot go on"), "{traced}");
    assert_eq!(lexgen(&["verify", &path, "--text", "3:a:b[=[]]]=]"]).status, 0);
}

#[test]
fn diff_and_samples_see_the_character_before_and_the_way_of_choosing() {
    let rules = r#""-1" => (), r"[-a1 ]" => (),"#;
    let plain = spec("plain_minus.rs", rules);
    let after = spec("after_minus.rs", &format!(r#"#[not_after("a")] {rules}"#));
    let output = lexgen(&["diff", &plain, &after]);
    assert!(output.status == 1 && output.stdout.contains(r#""a-1""#), "{output}");
    assert_eq!(lexgen(&["verify", &after]).status, 0);

    let mode =
        |attribute: &str| format!(r#""a" => (), {attribute} mode M {{ "=" => (), "==" => () }}"#);
    let output = lexgen(&[
        "diff",
        &spec("longest.rs", &mode("")),
        &spec("first.rs", &mode("#[first_match]")),
    ]);
    assert!(output.status == 1 && output.stdout.contains(r#""==""#), "{output}");
}

#[test]
fn an_error_after_much_skipped_text_has_its_place() {
    let path = spec("blanks.rs", r#""a" => (), r"\s+" => skip,"#);
    let output =
        lexgen_with(&["run", &path, "--limit", "1000"], ("\n".repeat(300_000) + " ?a").as_bytes());
    assert!(output.stderr.contains(":300001:2") && output.stdout.contains("300001:3"), "{output}");
}

#[test]
fn inspect_says_why_windows_leave_a_rule_to_the_scanner() {
    let report = lexgen(&["inspect", "../examples/rust.rs"]).stdout;
    let lines = report.lines().skip_while(|line| !line.starts_with("  windows"));
    assert_snapshot!(lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n"));
}
