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

/// The lexer of each recipe that reads lines, and the other arguments of `savings::check!`.
const RECIPES: [(&str, &str); 11] = [
    ("Words ", r#""if a\nasync fn", edited"#),
    ("Settings<", r##""a=1\n# note\n\nb=""##),
    ("Go<", r#""a +\nb // c\n\nf(\n)\ng(""#),
    ("Code<", r#""a/* b\n/* c\n*/ */e/*\n*/""#),
    ("Lua<", r#""a -- b\n[[c\nd]] --[[\n]] e --[ f""#),
    ("Shell<", r#""cat <<END | sort\nno END\n\nEND\nls <<A <<B\nA\nb\nB""#),
    ("Inline<", r#""a `b\nc` ``d`\n``""#),
    ("Blocks ", r#""a\n b\n\n  c \n d\n  e", edited"#),
    ("Strings<", r#""\"a\"\n\"b\"""#),
    ("Words<", r#""a\n\"b\" c""#),
    ("Script<", r#""\"a\n${b}\"""#),
];

/// The heredocs of some scripts are what dash prints for them.
const DASH: &str = r#"
    for script in ["cat <<A; cat <<'B' | cat\nB\n A\nA \n\nA\nA\nB\ncat << C\nC", "cat <<A\n<<B\nAA\nA\n"] {
        let printed = std::process::Command::new("dash").args(["-c", script]).output().unwrap().stdout;
        let bodies: String = Shell::new(script).map(|item| item.unwrap().1).filter(|it| it.contains('\n')).collect();
        assert_eq!(bodies.as_bytes(), printed);
    }"#;

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_recipes_give_the_same_tokens_however_a_file_is_saved() {
    let page = include_str!("../docs/recipes.md").replace('\r', "");
    let savings = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/support/savings.rs");
    let mut program = format!(
        "#![allow(unused)] #[path = {savings:?}] mod savings; mod support {{ pub(crate) use crate::savings; }} fn main() {{"
    );
    for (start, arguments) in RECIPES {
        let mut blocks = page.split("```rust\n").filter_map(|it| it.split_once("\nfn main()"));
        let (block, _) = blocks.find(|it| it.0.contains(&format!("    {start}"))).unwrap();
        let name = &start[..start.len() - 1];
        program += &format!(
            "{{ {block} savings::check!({name}, {arguments}); {} }}\n",
            if name == "Shell" { DASH } else { "" }
        );
    }
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/recipes.rs");
    std::fs::write(path, program + "}").unwrap();
    trybuild::TestCases::new().pass(path);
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
const NO_CODE: [&str; 7] =
    [r#"r"[x-z]+""#, "Cargo.toml", "Clone", "Debug", r"\033", "#[push]", r#"r"[a-m]""#];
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
