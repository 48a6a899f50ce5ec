//! Linear time, by counting table steps.

use lexgen_core::reference;
use lexgen_dynamic::interpret::Scanners;
use lexgen_tdfa::{Error, ErrorKind};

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
    let cases = CASES.iter().flat_map(|case| [(case, "", 100), (case, "#[engine(nfa)]", 600)]);
    for (&(rules, unit, tail), engine, most) in cases {
        let compiled = build(&format!("{engine} L -> (); {rules}"));
        let steps = |length: usize| {
            let input = unit.repeat(length / unit.len()) + tail;
            let (whole, whole_steps) = scan(&compiled, &*input, Scanners::Both);
            let (streamed, streamed_steps) = stream::<str>(&compiled, input.as_bytes(), &[1, 300]);
            assert_same(&streamed, &whole, &|| rules.into());
            [whole_steps, streamed_steps]
        };
        for (short, long) in steps(2_000).into_iter().zip(steps(20_000)) {
            assert!(
                long <= 11 * short && long < most * 20_000,
                "{short} and {long} steps for {engine} {rules}"
            );
        }
    }
}

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_simulated_errors_take_linear_time() {
    for rules in [r#"r"a*b" => (),"#, r#"r"(aaa)*b" => (), r"(a{7})*c" => (),"#] {
        let compiled = build(&format!("#[engine(nfa)] L -> (); {rules}"));
        let [short, long] =
            [2_000, 20_000].map(|length| scan(&compiled, &*"a".repeat(length), Scanners::Both).1);
        assert!(long <= 11 * short, "{short} and {long} steps for {rules}");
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
fn a_simulated_error_does_not_depend_on_the_scans_before_it() {
    let quotes = format!("{}{}\n", "(".repeat(60), "'".to_owned() + &"«".repeat(70));
    let cases = [
        (r#"r"\([^)]*\)" => (), r"['«][^;\n]*;" => (),"#, quotes.repeat(4)),
        (r#"r"(aaa)*b" => (), r"(aaaaa)*c" => (), r"(a{7})*[de]" => (),"#, "a".repeat(700)),
        (r#"r"[ab]*ba{2,}[^a]*a{5}c" => (),"#, "b".repeat(90) + &"a".repeat(200)),
        (r#"r"[ab]*a[ab]{6}c" => (),"#, "aabab".repeat(150)),
        (r#"r"a+b" / !r"b*c" => (), r"[ab]+;" => (),"#, "a".repeat(200) + &"b".repeat(99) + "c"),
    ];
    let details = |error: Error| {
        let ErrorKind::NoMatch(it) = error.kind() else { panic!("{error}") };
        (it.reach() - error.span().start, String::from_iter(it.expected()), it.expects_non_ascii())
    };
    for (rules, input) in cases {
        let compiled = build(&format!("#[engine(nfa)] L -> (); {rules}"));
        let items = scan(&compiled, &*input, Scanners::Both).0;
        assert_same(&stream::<str>(&compiled, input.as_bytes(), &[7]).0, &items, &|| rules.into());
        assert!(items.len() > 200);
        for (lexeme, error) in items {
            let alone = compiled.lex(&input[lexeme.span.start..]).next().unwrap().err();
            assert_eq!(error.map(details), alone.map(details), "at {:?} of {rules}", lexeme.span);
        }
    }
}

#[test]
fn a_history_in_a_context_is_joined_from_records() {
    let compiled = build(r#"L -> (); r"[ab]" / (x[] @ r"[ab]")* "c" => (), "c" => (),"#);
    let input = "ab".repeat(90) + "c";
    let wanted: Vec<_> = reference::lex(&compiled.grammar, input.as_bytes()).collect();
    assert_same(&lex(&compiled, &*input), &wanted, &String::new);
}

#[test]
fn only_rules_that_can_read_far_in_vain_link_the_memo() {
    for (rules, needs_memory) in [
        (r#"r"[a-z]+" => (), r"[0-9]+(\.[0-9]+)?(e-?[0-9]+)?" => (), r"\s+|#.*" => skip,"#, false),
        (r#""a" => (), r"a{12}b" => (),"#, false),
        (r#""a" => (), r"a{70}b" => (),"#, true),
        (r#"r"(ab)+c" => (),"#, true),
        (r#"r"a+(?m:$)" => (),"#, true),
        (r#"r"'[^']*'" => (),"#, true),
        (r#""a" / r"a*b" => (),"#, true),
        (r#""a" => (), _ => (),"#, true),
    ] {
        assert_eq!(
            build(&format!("Lexer -> (); {rules}")).automaton().needs_memory,
            needs_memory,
            "{rules}"
        );
    }
}
