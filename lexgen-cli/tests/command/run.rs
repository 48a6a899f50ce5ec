//! `run`, `trace`, `samples`, `verify` and `match`.

use std::collections::HashSet;

use insta::assert_snapshot;
use serde_json::Value;

use crate::{CALLS, HOSTILE, file, lexgen, lexgen_with, spec};

#[test]
fn run_prints_tokens_and_errors() {
    let input = "max (a=1 b)\n\"é\" ?";
    assert_snapshot!(lexgen(&["run", CALLS, "--text", input]));
    assert_snapshot!(lexgen_with(&["run", CALLS, "--format", "json"], input.as_bytes()));
}

#[test]
fn an_error_offers_the_rule_that_is_one_edit_away() {
    let help = |spec: &str, text| {
        lexgen(&["run", spec, "--text", text])
            .stderr
            .lines()
            .find_map(|it| it.strip_prefix("  = help: ").map(String::from))
    };
    let numbers = spec("numbers.rs", r#"r"0x[0-9a-f]+" => (), r"[0-9]+" => (), r" +" => skip,"#);
    let helps = [
        help(CALLS, "0xG1"),
        help(&numbers, "0xG1"),
        help("../examples/json.rs", "[\"abc\n]"),
        help(&numbers, "1 ? 2"),
    ];
    assert_snapshot!(helps.map(|help| help.unwrap_or("none".into())).join("\n"));
}

#[test]
fn run_says_when_actions_could_matter_and_when_a_token_is_too_long() {
    let path = spec("actions.rs", r#"r"a+" => |lex| (), "b" => continue, "c" => (),"#);
    assert_snapshot!(
        lexgen_with(&["run", &path, "--limit", "100"], "a".repeat(200_000).as_bytes())
            .stderr
            .replace("aaaa", "")
    );
}

#[test]
fn control_characters_never_reach_the_terminal() {
    for subcommand in ["run", "trace"] {
        let output =
            lexgen(&[subcommand, HOSTILE, "--text", "\u{1B}[31m*/\u{1B}]0;x\u{7}\u{202E}"]);
        assert!(
            !output.to_string().contains(['\u{1B}', '\u{7}', '\u{202E}'])
                && output.stdout.contains("\\u{1b}[31m*/"),
            "{output}"
        );
    }
}

#[test]
fn trace_shows_states_registers_and_steps_back() {
    assert_snapshot!(lexgen(&["trace", CALLS, "--text", "f (a=\"é\""]));
    let simulated = crate::file(
        "simulated.rs",
        r#"lexer! { #[engine(nfa)] L -> (); r"a+" / !"bc" => (), "b" => skip }"#,
    );
    assert_snapshot!(lexgen(&["trace", &simulated, "--text", "ab"]));
}

#[test]
fn samples_take_every_transition() {
    assert_snapshot!(lexgen(&["samples", CALLS]));
    for path in [CALLS, "../examples/calculator.rs"] {
        let document: Value =
            serde_json::from_str(&lexgen(&["inspect", path, "--format", "json"]).stdout).unwrap();
        let states = document["tdfa"]["states"].as_array().unwrap();
        let arrows = states
            .iter()
            .enumerate()
            .flat_map(|(state, all)| all.as_array().unwrap().iter().map(move |it| (state, it)));
        let wanted: HashSet<String> = arrows
            .map(|(state, it)| format!("{state} {} {}", it["accepts"], it["target"]))
            .collect();

        let mut taken = HashSet::new();
        for line in lexgen(&["samples", path, "--format", "json"]).stdout.lines() {
            let sample: Value = serde_json::from_str(line).unwrap();
            let trace = lexgen_with(
                &["trace", path, "--mode", sample["mode"].as_str().unwrap()],
                sample["text"].as_str().unwrap().as_bytes(),
            );
            let number = |line: &str, before| {
                line.split_once(before).map_or("null".into(), |(_, rest): (_, &str)| {
                    rest.chars().take_while(char::is_ascii_digit).collect::<String>()
                })
            };
            taken.extend(trace.stdout.lines().map(|line| {
                format!(
                    "{} {} {}",
                    number(line, "  state "),
                    number(line, "accept rule "),
                    number(line, "go to ")
                )
            }));
        }
        assert_eq!(wanted.difference(&taken).collect::<Vec<_>>(), Vec::<&String>::new());
    }
}

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_every_example_is_verified() {
    for (path, name) in crate::examples() {
        let output = lexgen(&["verify", &path, "--lexer", &name]);
        assert_eq!(output.status, 0, "{output}");
    }
    assert_snapshot!(lexgen(&["verify", "../examples/c.rs", "../examples/samples/sort.c"]));
    let exploding = crate::file(
        "exploding.rs",
        r#"lexer! { #[engine(nfa)] L -> (); r"(?<x>[ab]*)a[ab]{40}" => () }"#,
    );
    assert_eq!(lexgen(&["verify", &exploding]).status, 0);
}

#[test]
fn match_searches_exactly_and_approximately() {
    let runs = [
        &["match", "(?<x>a|ab)(c|bcd)(d*)|z", "--text", "abcd\nz"][..],
        &["match", "(?<x>a|ab)(c|bcd)(d*)|z", "--text", "abcd\nz", "--posix", "--format", "json"],
        &["match", "necess(a)ry", "--text", "neccesary, necessery", "--max-edits", "2"],
        &[
            "match",
            "abc",
            "--text",
            "axc",
            "--max-edits",
            "2",
            "--costs",
            "1,1,5",
            "--format",
            "json",
        ],
        &["match", "x", "--text", "y"],
    ];
    assert_snapshot!(runs.map(|arguments| lexgen(arguments).to_string()).join("\n"));
}

#[test]
fn every_subcommand_knows_the_fallback_and_empty_matches() {
    let rules = r#"#[push(In)] "<" => skip, "/*" ~"*/" => skip, text @ _ => (), mode In { #[pop] "" / !r"\d" => (), r"\d+" - "0" => () }"#;
    for engine in ["", "#[engine(nfa)]"] {
        let path = file("added.rs", format!("lexer! {{ {engine} L -> (); {rules} }}"));
        for arguments in [
            &["verify"][..],
            &["samples"],
            &["inspect"],
            &["inspect", "--stage", "tnfa", "--format", "dot"],
        ] {
            assert_eq!(lexgen(&[arguments, &[&path]].concat()).status, 0, "{arguments:?}");
        }
        assert!(
            lexgen(&["inspect", &path, "--format", "json"])
                .stdout
                .replace(' ', "")
                .contains("\"fallback\":2")
        );
        let run = lexgen(&["run", &path, "--text", "a/<12b"]);
        assert_snapshot!("fallback", run);
        if engine.is_empty() {
            assert_snapshot!("fallback_trace", lexgen(&["trace", &path, "--text", "a/<1b"]));
        }
    }
}
