//! The differential tests, as a WebAssembly module for `run.js`.
#![cfg(target_arch = "wasm32")]

#[path = "../support/mod.rs"]
mod support;
#[path = "../support/vectors.rs"]
mod vectors;

use core::arch::wasm32::memory_grow;

use lexgen_runtime::vector;
use support::{agreement, edits, windows};

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn print(text: *const u8, length: usize);
}

fn say(text: String) {
    print(text.as_ptr(), text.len());
}

lexgen_tdfa::lexer! { Words<'s> -> &'s str; "if" => "keyword", word @ r"\w+" | '"' ~'"' word @ "" => word, " " => skip }

#[unsafe(no_mangle)]
extern "C" fn main() {
    std::panic::set_hook(Box::new(|panic| say(panic.to_string())));
    // A read past the last page of the memory traps.
    const PAGE: usize = 1 << 16;
    // SAFETY: the page is new, so nothing else has it.
    vectors::check(unsafe {
        std::slice::from_raw_parts_mut((memory_grow::<0>(1) * PAGE) as *mut u8, PAGE)
    });

    let tokens: Vec<_> =
        Words::new("if a_name_that_fills_a_vector \"é and more than 16 bytes\" größe")
            .flatten()
            .collect();
    assert_eq!(
        tokens,
        [(0, "keyword", 2), (3, "a_name_that_fills_a_vector", 29), (30, "", 57), (58, "größe", 65)]
    );

    let properties = [
        agreement::with_regex_automata,
        agreement::with_derivatives,
        agreement::with_keywords,
        agreement::between_scanners,
        edits::with_random_lexers,
    ];
    let mut random = 1u32;
    let mut rolls = || {
        [(); 600].map(|()| {
            random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (random >> 24) as u8
        })
    };
    for property in properties.iter().cycle().take(750) {
        property(&rolls());
    }
    let stretches: usize = (0..20).map(|_| windows::against_next(&rolls())[1]).sum();
    assert_eq!(stretches > 1_000, windows::are_cut());
    say(format!(
        "all agree, {} simd128",
        if cfg!(target_feature = "simd128") { "with" } else { "without" }
    ));
}
