//! Linear time, by counting table steps.

use lexgen_core::dynamic::interpret::Scanners;
use lexgen_core::reference;

use crate::support::engines::{assert_same, build, lex, lexemes, scan, stream};

/// The rules, the text to repeat, and the text after it.
const CASES: [(&str, &str, &str); 17] = [
    (r#""a" => (), r"a*b" => (),"#, "a", ""),
    (r#"r"\([^)]*\)" => (),"#, "(", ""),
    (r#""a" / r"a*b" => (), "b" => (),"#, "a", "b"),
    (r#"x @ "a" / y @ r"a*" z @ r"b+" "c" => (), r"[bc]" => (),"#, "a", "bbc"),
    (r#"r"a+?" / r"(?<x>a|(?<y>aa))*b" => (), "b" => (),"#, "a", "b"),
    (r#"#[posix] r"(?<h>é)" / r"(?<x>é|(?<y>éé))*b" => (), "b" => (),"#, "é", "b"),
    (r#""a" / !r"a*b" => (), r"[ab]" => (),"#, "a", "b"),
    (r#""a" / !r"a*b" => (),"#, "a", ""),
    (r#"r"/\*(?s:.)*?\*/" => (), r"[/* ]" => (),"#, "/* ", ""),
    (
        r#"#[goto(B)] "a" => (), r"a*b" => (), mode B { #[goto(Main)] "a" => (), r"a*c" => () }"#,
        "a",
        "",
    ),
    (r#"r"a*b" => (), _ => (),"#, "a", ""),
    (r#"r"\([^)]*\)" => (), "a" => (), _ => (),"#, "((a", ""),
    (r#""/*" ~"*/" => (), r"[/* ]+" - r"...+" => (),"#, "/* ", ""),
    (r#"#[goto(B)] "" / r"a*b" => skip, mode B { #[goto(Main)] r"[ab]" => () }"#, "a", "b"),
    (r#"#[goto(Main)] "" / r"a*b" => |_| (),"#, "a", "b"),
    (r#""a" => (), r"(aaa)*b" => (), r"(aaaaa)*c" => (),"#, "a", ""),
    (r#"x[] @ "a" / r"a*" (y[] @ "b")+ "c" => (), r"[bc]" => (),"#, "a", "bbc"),
];

#[test]
fn ten_times_the_input_takes_at_most_eleven_times_the_steps() {
    for (rules, unit, tail) in CASES {
        let compiled = build(&format!("L -> (); {rules}"));
        let steps = |length: usize| {
            let input = unit.repeat(length / unit.len()) + tail;
            let (whole, whole_steps) = scan(&compiled, &*input, Scanners::Both);
            let (streamed, streamed_steps) = stream::<str>(&compiled, input.as_bytes(), &[1, 300]);
            assert_same(&streamed, &whole, &|| rules.into());
            [whole_steps, streamed_steps]
        };
        for (short, long) in steps(2_000).into_iter().zip(steps(20_000)) {
            assert!(
                long <= 11 * short && long < 100 * 20_000,
                "{short} and {long} steps for {rules}"
            );
        }
    }
}

#[test]
fn remembered_results_are_the_true_ones() {
    for (rules, unit, tail) in CASES {
        let compiled = build(&format!("L -> (); {rules}"));
        // Several stretches, so that records also expire.
        let input = [170, 3, 140].map(|count| unit.repeat(count) + tail + "!").concat();
        let (items, steps) = scan(&compiled, &*input, Scanners::CarefulOnly);
        assert!(steps < 170 * 170 * unit.len() * unit.len(), "nothing was remembered for {rules}");
        assert_same(
            &lexemes(items),
            &lex(&build(&format!("#[engine(nfa)] L -> (); {rules}")), &*input),
            &|| rules.into(),
        );
    }
}

#[test]
fn a_history_in_a_context_is_joined_from_records() {
    let compiled = build(r#"L -> (); r"[ab]" / (x[] @ r"[ab]")* "c" => (), "c" => (),"#);
    let input = "ab".repeat(90) + "c";
    let wanted: Vec<_> = reference::lex(&compiled.grammar, input.as_bytes()).collect();
    assert_same(&lex(&compiled, &*input), &wanted, &String::new);
}
