//! Compile errors, each pinned beside the mistake that causes it. The expected text is that of the
//! Rust version named in CONTRIBUTING.md.

#[test]
fn mistakes_are_explained() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/*.rs");
}

#[test]
fn a_first_lexer_builds_and_runs() {
    trybuild::TestCases::new().pass("tests/ui/pass/*.rs");
}
