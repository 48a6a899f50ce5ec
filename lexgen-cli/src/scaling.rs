//! Ten times the input takes about ten times the steps, bytes and output, in each subcommand that
//! reads one. The reference matcher of `verify` is the exception: hostile input makes it quadratic.

use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Parser;
use lexgen_runtime::self_check;

use crate::arguments::Arguments;

const RULES: &str = r#"
    "/*" ~"*/" | r"\[[^\]]*\]" | r"a*b" | r"[/* a]" => (),
    (x[] @ r"[0-9]" ",")+ / ";" => (),
    "@" => more,
    #[push(Main)] "(" => (),
    #[goto(Text)] "<" => (),
    mode Text { r"a*b" => (), _ => () }
"#;

/// What comes first, and what is repeated.
const TEXTS: [(&str, &str); 9] = [
    ("", "/* "),
    ("", "["),
    ("", "a"),
    ("", "1,"),
    ("", "("),
    ("", "@"),
    ("", "é"),
    ("", "é\n"),
    ("<", "a"),
];

/// The steps, the allocated bytes and the output.
fn cost(command: &[&str], text: &str) -> [usize; 3] {
    let arguments = Arguments::parse_from([&["lexgen"], command, &["--text", text]].concat());
    let (mut out, mut steps) = (Vec::new(), 0);
    let allocations = allocation_counter::measure(|| {
        let outcome;
        (outcome, steps) = self_check::measure(|| crate::dispatch(arguments.command, &mut out));
        assert!(outcome.is_ok(), "{command:?} fails");
    });
    [steps, allocations.bytes_total as usize, out.len()]
}

fn assert_linear(command: &[&str], (first, unit): (&str, &str)) {
    // Locating an offset reads up to 4 KB, so a shorter input would seem quadratic.
    let [none, short, long] = [0, 4096, 40960]
        .map(|length| cost(command, &(first.to_owned() + &unit.repeat(length / unit.len()))));
    // Offsets gain a digit, and a list that doubles can take twice as much for one more element.
    for (measure, (factor, slack)) in [(15, 0), (20, 100_000), (15, 0)].into_iter().enumerate() {
        let added = |cost: [usize; 3]| cost[measure].saturating_sub(none[measure]);
        assert!(
            added(long) <= factor * added(short) + slack,
            "{command:?} on {unit:?} takes {none:?}, {short:?} and then {long:?}"
        );
    }
}

fn with_spec(attribute: &str, test: impl Fn(&str)) {
    static SPECS: AtomicUsize = AtomicUsize::new(0);
    let name = format!(
        "lexgen-scaling-{}-{}.rs",
        std::process::id(),
        SPECS.fetch_add(1, Ordering::Relaxed)
    );
    let path = std::env::temp_dir().join(name);
    std::fs::write(&path, format!("lexer! {{ {attribute} L -> (); {RULES} }}")).unwrap();
    test(path.to_str().unwrap());
    std::fs::remove_file(path).unwrap();
}

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_lexing_is_linear() {
    with_spec("", |spec| {
        TEXTS.into_iter().for_each(|text| assert_linear(&["run", spec], text));
        assert_linear(&["run", spec, "--format", "json"], ("", "1,2,;"));
        assert_linear(&["verify", spec], ("", "[a] /* b */ ab 1,2,;"));
    });
}

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_tracing_is_linear_with_either_engine() {
    for attribute in ["", "#[engine(nfa)]"] {
        with_spec(attribute, |spec| assert_linear(&["trace", spec], ("", "[😀😀😀😀")));
    }
}

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_matching_is_linear() {
    for options in [&[][..], &["--posix"], &["--max-edits", "1"], &["--format", "json"]] {
        assert_linear(&[&["match", "(a)|(a*)b"], options].concat(), ("", "a"));
    }
}
