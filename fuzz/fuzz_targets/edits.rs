//! Lists of tokens under edits, against a fresh lexing.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

libfuzzer_sys::fuzz_target!(|rolls: &[u8]| support::edits::with_random_lexers(rolls));
