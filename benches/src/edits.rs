//! Typing into sqlite3.c, with a list of tokens that follows.

use std::time::Instant;

use crate::inputs::{self, Random};
use crate::race::{median, print_header};
use crate::shipped::c::{C, Token};

const PLACES: usize = 300;

pub fn run() {
    let mut text = match inputs::sqlite() {
        Ok(text) => text,
        Err(reason) => return println!("\nMissing: {reason}"),
    };
    let lexing = median((0..9).map(|_| seconds(|| C::new(&text).count())).collect());
    let mut list = None;
    let building = seconds(|| list = Some(C::token_list(&text)));
    let bytes =
        allocation_counter::measure(|| std::mem::forget(C::token_list(&text))).bytes_current;
    let mut list = list.unwrap();
    println!(
        "\n### Editing\n\nLexing takes {:.1} ms, and making the list {:.0} ms. It has {:.1} bytes for each of {} tokens, besides the token.",
        lexing * 1e3,
        building * 1e3,
        bytes as f64 / list.len() as f64 - size_of::<Token>() as f64,
        list.len()
    );

    print_header("Edits", &["Edit", "Median (µs)", "Slowest (µs)", "Lexing ÷ median"]);
    let mut random = Random::default();
    // Types `keys` one at a time at each place, and then deletes them.
    let mut row = |title: &str,
                   text: &mut String,
                   list: &mut lexgen_tdfa::TokenList<C<'static>>,
                   keys: &str,
                   places: usize| {
        let mut times = Vec::new();
        for _ in 0..places {
            let line = text.floor_char_boundary(random.below(text.len()));
            let start = if places > 1 { text[..line].rfind('\n').unwrap_or(0) } else { 0 };
            for (at, key) in (start..).zip(keys.chars()) {
                text.insert(at, key);
                times.push(seconds(|| list.edit(text, at..at, 1).unwrap()));
            }
            for at in (start..start + keys.len()).rev() {
                text.remove(at);
                times.push(seconds(|| list.edit(text, at..at + 1, 0).unwrap()));
            }
        }
        assert!(list.iter().eq(C::new(text)));
        let (slowest, median) = (times.iter().copied().fold(0.0, f64::max), median(times));
        println!(
            "| {title} | {:.1} | {:.0} | {:.0} |",
            median * 1e6,
            slowest * 1e6,
            lexing / median
        );
    };
    row("A statement", &mut text, &mut list, "if (n >= 10) f(\"a b\", x);", PLACES);
    row("Opening a comment", &mut text, &mut list, "/*", PLACES);
    let mut bare = text.replace("/*", "  ").replace("*/", "  ") + "*/";
    let mut list = C::token_list(&bare);
    row("Opening a comment that takes the whole file", &mut bare, &mut list, "/*", 1);
}

fn seconds<T>(task: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(task());
    start.elapsed().as_secs_f64()
}
