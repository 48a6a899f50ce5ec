//! The quick scanner against the careful one against streams, and the check of UTF-8 that streams use.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

libfuzzer_sys::fuzz_target!(|rolls: &[u8]| {
    support::agreement::between_scanners(rolls);
    let valid = String::from_utf8_lossy(rolls).into_owned().into_bytes();
    for bytes in [rolls, &valid, &[&valid, &rolls[..rolls.len().min(3)], &valid].concat()] {
        assert_eq!(lexgen_runtime::vector::as_text(bytes), str::from_utf8(bytes).ok());
    }
});
