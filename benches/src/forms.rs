//! Times the whole compile of each example with each form of the TNFA. It runs without
//! optimization, as a macro does.

use std::time::{Duration, Instant};

use lexgen_core::tnfa::Form;
use lexgen_core::{Options, compile};
use lexgen_parse::parse;

const EXAMPLES: [&str; 9] =
    ["c", "calculator", "fortran", "interpolation", "json", "log", "pairs", "python", "rust"];

pub fn run() {
    println!(
        "\n### Compile time by form of the TNFA\n\n| Example (ms) | {} |\n|---|--:|--:|--:|--:|",
        Form::ALL.map(Form::name).join(" | ")
    );
    let row = |name: &str, times: [Duration; 4]| {
        println!(
            "| {name} | {} |",
            times.map(|it| format!("{:.1}", it.as_secs_f64() * 1e3)).join(" | ")
        )
    };
    let mut totals = [Duration::ZERO; 4];
    for name in EXAMPLES {
        let source = std::fs::read_to_string(format!(
            "{}/../examples/{name}.rs",
            env!("CARGO_MANIFEST_DIR")
        ))
        .expect("the examples are there");
        let body = source
            .split("lexer! {")
            .nth(1)
            .and_then(|rest| rest.split("\n}\n").next())
            .expect("an example has a lexer");
        let (spec, mut best) = (parse(body.parse().expect("it is Rust")).spec, [Duration::MAX; 4]);
        for _ in 0..25 {
            for (form, best) in Form::ALL.into_iter().zip(&mut best) {
                let start = Instant::now();
                compile(&spec, Options { form, ..Options::default() }).expect("it compiles");
                *best = start.elapsed().min(*best);
            }
        }
        row(name, best);
        totals.iter_mut().zip(best).for_each(|(total, time)| *total += time);
    }
    row("all", totals);
}
