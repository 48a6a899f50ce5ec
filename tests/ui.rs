//! Compile errors, each pinned beside the mistake that causes it.

use std::process::Command;

/// `ui/rustc` has rustc's own messages and its cuts in long lines, as this version makes them.
const PINNED: &str = "rustc 1.95.";

#[test]
fn mistakes_are_explained() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/*.rs");
    let version =
        Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into())).arg("--version").output();
    if version.is_ok_and(|version| version.stdout.starts_with(PINNED.as_bytes())) {
        cases.compile_fail("tests/ui/rustc/*.rs");
    }
}

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_limits_are_explained() {
    trybuild::TestCases::new().compile_fail("tests/ui/slow/*.rs");
}

/// Through trybuild, these would build every dependency once more.
#[rustfmt::skip]
#[path = "ui/pass"]
#[allow(missing_docs, clippy::all, reason = "they are users' programs")]
mod pass {
    pub mod first_lexer;
    pub mod helps;
    pub mod surroundings;
}

#[test]
fn a_first_lexer_and_the_code_in_help_texts_build_and_run() {
    pass::first_lexer::main();
    pass::helps::main();
    pass::surroundings::main();
}

/// What stands in backticks and is no code to copy.
const NO_CODE: [&str; 6] = ["Cargo.toml", "Clone", "Debug", r"\033", "#[push]", r#"r"[a-m]""#];
/// Stand for any text.
const BLANKS: [&str; 5] = ["…", "(N)", "condition, attribute", "condition", "path"];

#[test]
fn each_piece_of_code_in_a_help_text_is_among_those_built() {
    let (built, mut count) = (include_str!("ui/pass/helps.rs"), 0);
    let entries = ["tests/ui", "tests/ui/rustc", "tests/ui/slow"]
        .into_iter()
        .flat_map(|folder| std::fs::read_dir(folder).unwrap());
    for path in entries
        .map(|entry| entry.unwrap().path())
        .filter(|it| it.extension().is_some_and(|it| it == "stderr"))
    {
        let text = std::fs::read_to_string(&path).unwrap();
        let helps = text
            .lines()
            .filter(|line| line.starts_with("    ") && line.trim_start().starts_with("help: "));
        for code in helps
            .flat_map(|line| line.split('`').skip(1).step_by(2))
            .filter(|code| !NO_CODE.contains(code))
        {
            let parts =
                BLANKS.iter().fold(code.to_owned(), |code, blank| code.replace(blank, "\0"));
            let is_built = built.lines().any(|line| {
                parts
                    .split('\0')
                    .try_fold(line, |rest, part| Some(rest.split_once(part)?.1))
                    .is_some()
            });
            assert!(is_built, "{code} of {} is not in helps.rs", path.display());
            count += 1;
        }
    }
    assert!(count > 100);
}
