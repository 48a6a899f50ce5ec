//! The quick scanner against the careful one against streams.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

libfuzzer_sys::fuzz_target!(|rolls: &[u8]| support::agreement::between_scanners(rolls));
