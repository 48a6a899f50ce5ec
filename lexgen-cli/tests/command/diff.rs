use std::collections::BTreeMap;

use insta::assert_snapshot;
use lexgen_core::grammar::ModeId;
use lexgen_core::reference;
use lexgen_dynamic::Compiled;

use crate::support::engines::build;
use crate::support::generate::{Dice, Features, Regex};
use crate::{Output, file, lexgen, lexgen_with, spec};

fn diff(old: &str, new: &str, options: &[&str]) -> Output {
    let name = std::thread::current().name().unwrap().replace(':', "");
    lexgen(
        &[
            &["diff", &spec(&format!("{name}_old.rs"), old), &spec(&format!("{name}_new.rs"), new)],
            options,
        ]
        .concat(),
    )
}

#[test]
fn equal_lexers_are_proved_equal() {
    let pairs = [
        (r#"r"(a|b)*c" => (),"#, r#"r"(a*b*)*c" => (),"#),
        (r#"r"(?<x>a+)(?<y>b)" => (),"#, r#"x @ ("a"* "a") y @ ("b" | "b") => (),"#),
        (r#"r"/\*(?s:.)*?\*/" => (),"#, r#"r"/\*([^*]|\*+[^*/])*\*+/" => (),"#),
        (r#"r"/\*(?s:.)*?\*/" => (), _ => (),"#, r#""/*" ~"*/" => (), _ => (),"#),
        (r#"r"[ab]{2}" - "ab" => (),"#, r#"r"b.|.a" & r"[ab]+" => (),"#),
        (r#"#[pop] "" => (),"#, r#"#[pop] "" / !r"\z" => (),"#),
        (r#"r"if\b" => (),"#, r#""if" / !r"\w" => (),"#),
        (
            r#"#[push(A)] "a" => (), mode A { "b" => () }"#,
            r#"#[push(Renamed)] "a" => (), mode Renamed { "b" => () }"#,
        ),
    ];
    for (old, new) in pairs {
        assert_eq!(diff(old, new, &[]).status, 0, "{old}");
    }
}

#[test]
fn a_difference_comes_with_a_shortest_input_and_both_results() {
    let pairs = [
        (r#"r"(?<x>a)(?<y>a*)" => (),"#, r#"r"(?<x>a*)(?<y>a)" => (),"#),
        (r#"r"a{1,30}" => (),"#, r#"r"a{1,31}" => (),"#),
        (r#"r"a+" / r"a*b" => (),"#, r#""a" / r"a*b" => (),"#),
        (r#"" " => skip,"#, r#"" " => (),"#),
        (r#""a" => (), mode M { r"\w" => () }"#, r#""a" => (), mode M { r"[0-9A-Z_a-z]" => () }"#),
        (r#"r"(?m:^)#" => (),"#, r#""\x23" => (),"#),
        (r#""a" => (), eof => (),"#, r#""a" => (),"#),
    ];
    assert_snapshot!(pairs.map(|(old, new)| diff(old, new, &[]).to_string()).join("\n"));
}

#[test]
fn what_cannot_be_decided_is_never_called_equal() {
    let outputs = [
        diff(r#"r"a{1,30}" => (),"#, r#"r"a{1,31}" => (),"#, &["--max-work", "10"]),
        diff(r#"(x[] @ "a")+ => (),"#, r#"x[] @ "a"+ => (),"#, &[]),
        diff(r#""a" => (),"#, r#"type Input = [u8]; "a" => (),"#, &[]),
        diff(r#"r"\bif" => (), r"\w+" => (),"#, r#""if" => (), r"\w+" => (),"#, &[]),
        diff(r#""a" => (),"#, r#""a" => (), mode Extra { "b" => () }"#, &[]),
    ];
    assert_snapshot!(outputs.map(|output| output.to_string()).join("\n"));
}

#[test]
fn actions_and_tails_count() {
    let size = |size: &str| format!(r#"n @ r"[0-9]" .. take({size}) => ()"#);
    let until = |closer: &str| format!(r#"n @ r"[0-9]+" ":" .. until({closer}) => ()"#);
    let cases: [(&str, &str, i32, &str); 14] = [
        (r#""a" => A, "b" => B"#, r#""a" => B, "b" => A"#, 3, "`=> A` and `=> B`"),
        (r#"" " => continue"#, r#"" " => B"#, 3, "actions"),
        (&size("2"), &size("3"), 1, r#""0xx""#),
        (&size("2"), &size("0x2"), 0, "equal"),
        (&size("70000"), &size("70001"), 1, "0..70001"),
        (&size("0"), &size("n.parse()?"), 1, r#""1""#),
        (&size("f(n) + 1"), &size("1 + f(n)"), 3, "cannot evaluate"),
        (&size("f(n)"), &size("1"), 3, "cannot evaluate"),
        (&size("f(n)"), &size("f(n)"), 0, "equal"),
        (&size("1"), r#"n @ r"[0-9]" r"(?s:.)" => ()"#, 3, "tails differ"),
        (&until(r#""b""#), &until(r#""c""#), 1, r#""0:b""#),
        (&until(r#"n "b""#), &until(r#""b" n"#), 1, r#""0:0b""#),
        (&until(r#""ab""#), &until(r#""b""#), 1, r#""0:b""#),
        (&until(r#""ab""#), &until(r#""a" "b""#), 0, "equal"),
    ];
    for (old, new, status, words) in cases {
        let output = diff(old, new, &[]);
        assert!(
            output.status == status && output.stdout.contains(words),
            "{old} and {new}: {output}"
        );
        assert!(!output.stdout.contains("`_`"), "{output}");
    }
}

#[test]
fn pairing_by_action_checks_a_reordering() {
    let source = std::fs::read_to_string("../examples/c.rs").unwrap();
    let is_movable = |line: &&str| line.starts_with("    \"") && line.contains("=> Token::");
    let reorder = |name, order: fn(&mut Vec<&str>)| {
        let mut movable: Vec<&str> = source.lines().filter(is_movable).collect();
        order(&mut movable);
        let lines =
            source.lines().map(|line| if is_movable(&line) { movable.remove(0) } else { line });
        file(name, lines.collect::<Vec<_>>().join("\n"))
    };
    let harmless = reorder("harmless.rs", |rules| rules.chunks_mut(44).for_each(<[_]>::reverse));
    assert_eq!(lexgen(&["diff", "../examples/c.rs", &harmless, "--by-action"]).status, 0);
    assert_eq!(lexgen(&["diff", "../examples/c.rs", &harmless]).status, 1);
    assert_snapshot!(diff(
        r#""if" => If, r"[a-z]+" => Name,"#,
        r#"r"[a-z]+" => Name, "if" => If,"#,
        &["--by-action"]
    ));
}

#[test]
fn the_fallback_an_empty_match_and_the_byte_order_mark_count() {
    let first_line =
        |output: Output| (output.status, output.stdout.lines().next().unwrap().to_owned());
    let different = |input: &str| (1, format!("different on \"{input}\""));
    assert_eq!(
        first_line(diff(r#"r"[^b]" => (),"#, r#"r"[^b]" => (), _ => (),"#, &[])),
        different("b")
    );
    assert_eq!(
        first_line(diff(r#"#[pop] "" / "a" => (),"#, r#"#[pop] "" / r"a|b" => (),"#, &[])),
        different("b")
    );
    assert_eq!(
        diff(r#"r"[^b]+" => A, "b" => B,"#, r#"_ => A, "b" => B,"#, &["--by-action"]).status,
        3
    );
    let marked = file("marked.rs", "lexer! { #[ignore_bom] L -> (); _ => () }");
    assert_eq!(
        first_line(lexgen(&["diff", &marked, &spec("unmarked.rs", "_ => ()")])),
        different("\\u{feff}a")
    );
}

/// Changes one atom, or one repeat.
fn tweak(regex: &mut Regex, dice: &mut Dice<'_>) {
    match regex {
        Regex::Atom(atom) => *atom = dice.pick(&["a", "[ab]", "b", "(?:a|b)", "(?:[ab]|a)"]),
        Regex::Choice(parts) if dice.one_in(2) => parts.reverse(),
        Regex::Sequence(parts) | Regex::Choice(parts) | Regex::Branches(parts) => {
            let index = dice.roll(parts.len());
            tweak(&mut parts[index], dice);
        }
        Regex::Repeat { max, .. } if dice.one_in(2) => *max = Some(max.map_or(3, |max| max + 1)),
        Regex::Product(_, _, body)
        | Regex::Until(body)
        | Regex::Group(_, body)
        | Regex::Repeat { body, .. }
        | Regex::Capture { body, .. } => tweak(body, dice),
    }
}

#[test]
fn verdicts_on_random_pairs_match_all_short_inputs() {
    let inputs: Vec<String> = (1..=5)
        .flat_map(|length| {
            (0..4usize.pow(length)).map(move |number| {
                (0..length).map(|digit| ['a', 'b', 'c', 'd'][number >> (2 * digit) & 3]).collect()
            })
        })
        .collect();
    let mut verdicts = [0; 2];
    for seed in 1..=80u32 {
        let rolls: Vec<u8> = (0..400u32)
            .map(|index| ((index + 500 * seed).pow(2).wrapping_mul(2_654_435_761) >> 19) as u8)
            .collect();
        let dice = &mut Dice(&rolls);
        let features = Features {
            lazy: dice.one_in(3),
            posix: dice.one_in(4),
            operators: dice.one_in(2),
            ..Features::default()
        };
        let mut rules: Vec<_> = (0..2).map(|_| features.rule(dice)).collect();
        let old = features.spec(&rules);
        tweak(&mut rules[dice.roll(2)].head, dice);
        let specs = [old, features.spec(&rules)];
        let [old, new] = [0, 1]
            .map(|side| file(&format!("pair{side}.rs"), format!("lexer! {{ {} }}", specs[side])));
        let lexers = specs.each_ref().map(|spec| build(spec));
        let first = |lexer: &Compiled, input: &str| {
            lexer
                .lexemes(lexgen_dynamic::interpret::Scanners::Both, ModeId(0), input.as_bytes(), 0)
                .unwrap()
                .next()
        };
        // Captures pair by name.
        let named = |lexer: &Compiled, input: &str| {
            let lexeme = first(lexer, input).unwrap();
            let name = |index: usize| {
                lexer.grammar.rules[lexeme.rule.unwrap().index()].captures[index].label.name.clone()
            };
            let captures: BTreeMap<_, _> =
                lexeme.captures.iter().map(|(index, span)| (name(*index), span.clone())).collect();
            (lexeme.rule, lexeme.span, captures)
        };
        let shortest =
            inputs.iter().find(|input| named(&lexers[0], input) != named(&lexers[1], input));

        let output = lexgen(&["diff", &old, &new]);
        verdicts[output.status as usize] += 1;
        let Some(witness) =
            output.stdout.strip_prefix("different on \"").and_then(|rest| rest.split('"').next())
        else {
            assert_eq!(shortest, None, "{specs:?}");
            continue;
        };
        assert!(
            shortest.map_or(witness.len() > 5, |shortest| shortest.len() == witness.len()),
            "{witness} {shortest:?} {specs:?}"
        );
        let [one, other] = [old, new].map(|path| {
            lexgen_with(&["run", &path, "--format", "json"], witness.as_bytes()).stdout
        });
        assert_ne!(one, other);
        assert_eq!(
            first(&lexers[0], witness),
            Some(reference::token(&lexers[0].grammar, ModeId(0), witness.as_bytes(), 0))
        );
    }
    assert!(verdicts.iter().all(|&count| count >= 10), "{verdicts:?}");
}
