//! Rule sets with inputs, through every engine, against the oracles.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use support::{agreement, backtracking};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let checks = [
        agreement::with_regex_automata,
        agreement::with_derivatives,
        agreement::with_posix_order,
        agreement::with_keywords,
        |rolls: &[u8]| _ = backtracking::with_fancy_regex(rolls),
    ];
    if let [choice, rolls @ ..] = bytes {
        checks[usize::from(*choice) % checks.len()](rolls);
    }
});
