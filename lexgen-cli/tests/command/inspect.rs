use insta::assert_snapshot;
use serde_json::Value;

use crate::{CALLS, HOSTILE, lexgen, spec};

#[path = "specs/calls.rs"]
mod calls;

fn json(path: &str, stage: &str) -> Value {
    serde_json::from_str(&lexgen(&["inspect", path, "--stage", stage, "--format", "json"]).stdout)
        .unwrap()
}

#[test]
fn what_is_shown_is_what_the_macro_emits() {
    let tables = calls::Calls::tables();
    assert!(
        lexgen(&["inspect", CALLS, "--stage", "tables"]).stdout.ends_with(&format!("\n\n{tables}"))
    );
    let automaton = <calls::Calls<'_> as lexgen_tdfa::Rules<'_>>::automaton(&None);
    let emitted: String =
        lexgen_core::pack::bytes(automaton).iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(json(CALLS, "tables")["tables"]["hex"], emitted);
}

#[test]
fn each_stage_as_text() {
    for stage in ["tnfa", "tdfa", "tables"] {
        assert_snapshot!(stage, lexgen(&["inspect", CALLS, "--stage", stage]));
    }
}

#[test]
fn each_automaton_as_dot_and_json() {
    let path = spec("small.rs", r##"r"(?<x>a+)" / r#"a*["\\]"# => (),"##);
    for stage in ["tnfa", "tdfa"] {
        assert_snapshot!(
            format!("{stage}_dot"),
            lexgen(&["inspect", &path, "--stage", stage, "--format", "dot"])
        );
        assert_snapshot!(
            format!("{stage}_json"),
            lexgen(&["inspect", &path, "--stage", stage, "--format", "json"])
        );
    }
}

#[test]
fn the_summary_bounds_the_lookahead() {
    let cases = [
        (r#""a" => (),"#, Value::from(1)),
        (r#"r"[a-z]+" / "(" => (), r"'[^']*'" => (),"#, 1.into()),
        (r#""." => (), "...." => (),"#, 3.into()),
        (r#"r"a+" / "bcd" => (),"#, 3.into()),
        (r#""a" / r"b+" => (),"#, 1.into()),
        (r#""a" / r"b*c" => (),"#, Value::Null),
        (r#""a" => (), r"a*b" => (),"#, Value::Null),
    ];
    for (rules, wanted) in cases {
        assert_eq!(
            json(&spec("bounded.rs", rules), "tdfa")["summary"]["lookahead"],
            wanted,
            "{rules}"
        );
    }
}

#[test]
fn the_summary_names_the_rules_that_leave_the_fast_path() {
    let cases: [(&str, &[u64]); 6] = [
        (r#""." => (), "...." => (),"#, &[]),
        (r#""a" => (), r"a*b" => (),"#, &[0]),
        (r#""a" => (), r"ab{63}c" => (), "x" => (), r"xy{65}z" => (),"#, &[2]),
        (r#""b" => (), "a" / r"b*c" => (), "d" / "bc" => (),"#, &[1]),
        (r#"r"[a-z]+" / "(" => (),"#, &[]),
        (r#""b" => (), (x[] @ "a")+ => (),"#, &[1]),
    ];
    for (rules, wanted) in cases {
        let summary = &json(&spec("slow.rs", rules), "tdfa")["summary"];
        assert_eq!(summary["leave_fast_path"], Value::from(wanted), "{rules}");
    }
}

#[test]
fn patterns_stay_text() {
    assert_eq!(json(HOSTILE, "tdfa")["rules"][1]["source"], r#""<!--" | "\"&amp;\\""#);
    let dot = lexgen(&["inspect", HOSTILE, "--format", "dot"]).stdout;
    assert!(dot.contains(r#"label="rule 1\n\"<!--\" | \"\\\"&amp;amp;\\\\\""]"#), "{dot}");
    let page = lexgen(&["inspect", HOSTILE, "--format", "html"]).stdout;
    assert_eq!((page.matches("</script>").count(), page.matches("<!--").count()), (2, 0));
    assert!(!page.contains('\u{1B}') && !page.contains(" src=") && !page.contains(" href="));
}
