//! Any text, and mutations of a valid spec, through the parser and the compiler.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use support::generate::Dice;
use support::mutate;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let spec = match bytes {
        [0, rolls @ ..] => mutate::mutated(&mut Dice(rolls)),
        [1, regex @ ..] => format!(
            "#[max_states(300)] L -> (); r###\"{}\"### => (),",
            String::from_utf8_lossy(regex)
        ),
        text => format!("#[max_states(300)] {}", String::from_utf8_lossy(text)),
    };
    mutate::compiles(&spec);
});
