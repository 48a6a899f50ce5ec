//! The derive and the lexer. `tests/logos` runs `shared` with logos itself too.
#![allow(dead_code, reason = "fields are read by `Debug`")]

extern crate lexgen_logos as logos;

mod additions;
mod shared;

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_mistakes_are_explained() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
