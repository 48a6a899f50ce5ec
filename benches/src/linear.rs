//! Inputs that make other lexers quadratic.

use lexgen_core::Options;
use lexgen_dynamic::compile;
use lexgen_parse::parse;

use crate::race::{print_header, runner, time};

const SHORT: usize = 100_000;

/// A name, the rules, the text to repeat, and the text after it.
const CASES: [(&str, &str, &str, &str); 8] = [
    ("Failed long attempts", r#""a" => (), r"a*b" => ()"#, "a", ""),
    ("Errors, with their details", r#"r"\([^)]*\)" => ()"#, "(", ""),
    ("A context that is read again", r#""a" / r"a*b" => (), "b" => ()"#, "a", "b"),
    ("Captures in that context", r#""a" / r"(?<x>a*)(?<y>b+)c" => (), r"[bc]" => ()"#, "a", "bbc"),
    ("A negative context that holds", r#""a" / !r"a*b" => ()"#, "a", ""),
    ("A negative context that fails", r#""a" / !r"a*b" => (), r"[ab]" => ()"#, "a", "b"),
    ("A lazy rule", r#"r"/\*(?s:.)*?\*/" => (), r"[/* ]" => ()"#, "/* ", ""),
    (
        "Mode changes",
        r#"#[goto(B)] "a" => (), r"a*b" => (), mode B { #[goto(Main)] "a" => (), r"a*c" => () }"#,
        "a",
        "",
    ),
];

pub fn run(filter: &str) {
    print_header("Hostile input", &["Case", "100 KB (ms)", "1 MB (ms)", "Ratio"]);
    for (name, rules, unit, tail) in CASES.into_iter().filter(|case| case.0.contains(filter)) {
        let spec = parse(format!("L -> (); {rules}").parse().expect("it is Rust")).spec;
        let compiled = &compile(&spec, Options::default()).expect("it compiles");
        let inputs = [SHORT, 10 * SHORT].map(|length| unit.repeat(length / unit.len()) + tail);
        // Both runners take equally long, so that noise is as likely to spare one as the other.
        let lex = |input: &str, times| (0..times).map(|_| compiled.lex(input).count() as u64).sum();
        let times = time(&[runner("", || lex(&inputs[0], 10)), runner("", || lex(&inputs[1], 1))]);
        println!(
            "| {name} | {:.2} | {:.1} | {:.1} |",
            times[0] * 1e2,
            times[1] * 1e3,
            10.0 * times[1] / times[0]
        );
    }
}
