//! `for_each` and `collect` against `next`.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

libfuzzer_sys::fuzz_target!(|rolls: &[u8]| {
    support::windows::against_next(rolls);
});
