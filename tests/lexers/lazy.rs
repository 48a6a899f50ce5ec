//! The engine that makes its states while it lexes.

use lexgen_core::reference;
use lexgen_dynamic::interpret::Scanners;
use lexgen_runtime::self_check::measure;
use lexgen_tdfa::dynamic::{Builder, Rule};
use lexgen_tdfa::lexer;

use crate::support::engines::{assert_same, build, lex, lexemes, scan, strained, stream};

fn random_text(length: usize) -> String {
    let next = |number: &u32| Some(number.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
    let numbers = std::iter::successors(Some(1), next);
    numbers.map(|it| if it >> 31 == 0 { 'a' } else { 'b' }).take(length).collect()
}

/// Each scan of `aaa…` comes to a post in a state of its own, so a record for each state would never be used.
const COUNTERS: &str = "(aa)*b|(aaa)*b|(a{5})*b|(a{7})*b|(a{11})*b|(a{13})*b";

#[test]
fn a_context_that_matches_is_linear_however_many_states_it_has() {
    for rules in [
        format!(r#""a" / r"a*b|{COUNTERS}" => ()"#),
        format!(r#""a" / x @ r"a?" y @ r"{COUNTERS}|a*b" => ()"#),
        format!(r#"#[posix] "a" / r"(?<x>(aa)*|(aaa)*|(a{{5}})*)(?<y>{COUNTERS}|a*b)" => ()"#),
    ] {
        let compiled = build(&format!(r#"#[engine(nfa)] L -> (); {rules}, "b" => ()"#));
        let text = "a".repeat(150) + "b";
        let wanted: Vec<_> = reference::lex(&compiled.grammar, text.as_bytes()).collect();
        assert_same(&lex(&compiled, &*text), &wanted, &|| rules.clone());
        // Reading the context again for each token would take 8,000 steps a byte. A ratio of two lengths would not do, since
        // the posts can move twice as far apart between them.
        let steps = scan(&compiled, &*("a".repeat(16_000) + "b"), Scanners::Both).1;
        assert!(steps <= 800 * 16_000, "{steps} steps for {rules}");
    }
}

#[test]
fn an_unrelated_large_rule_leaves_a_lookahead_linear() {
    let lexer = Builder::new()
        .rule(Rule::regex(r"\w+").followed_by(r"[\w, ]*\) *=>"))
        .rule(Rule::regex(r"\w+"))
        .rule(Rule::regex(r"[(), =>]"))
        .rule(Rule::regex(r"#.*@.{20}!"))
        .build()
        .unwrap();
    assert!(lexer.is_simulated());
    let [short, long] = [1_000, 10_000].map(|count| {
        let text = format!("({}) => x", "a, ".repeat(count));
        let (found, steps) =
            measure(|| lexer.tokens(&text).filter(|it| it.as_ref().unwrap().1.rule() == 0).count());
        assert_eq!(found, count);
        steps
    });
    assert!(long <= 11 * short, "{short} and {long} steps");
}

#[test]
fn a_cache_that_keeps_overflowing_changes_no_token() {
    let compiled = build(
        r#"#[engine(nfa)] L -> (); x @ r"[ab]{0,20}" "a" / r"[ab]{12}(?<!bbb)" => (), r"[ab]" => ()"#,
    );
    let text = random_text(400);
    let wanted: Vec<_> = reference::lex(&compiled.grammar, text.as_bytes()).collect();
    for scanners in Scanners::ALL {
        assert_same(
            &lexemes(scan(&strained(&compiled), &*text, scanners).0),
            &wanted,
            &String::new,
        );
    }
}

#[test]
fn a_stream_waits_for_the_lookahead_that_an_errors_details_depend_on() {
    let compiled = build(r#"#[engine(nfa)] L -> (); r"(?![ab]b*c)a" => ()"#);
    for text in ["bbbc", "bbbd"] {
        let whole = scan(&compiled, text, Scanners::Both).0;
        assert_same(&stream::<str>(&compiled, text.as_bytes(), &[1]).0, &whole, &|| text.into());
    }
}

#[test]
fn the_cache_stays_within_its_bound() {
    lexer! { #[engine(nfa)] L -> (); r"[ab]*a[ab]{30}" => () }
    let text = random_text(120_000) + &"a".repeat(31);
    let mut steps = 0;
    let bytes = allocation_counter::measure(|| {
        let item;
        (item, steps) = measure(|| L::new(&text).next());
        assert_eq!(item, Some(Ok((0, (), text.len()))));
    });
    assert!(bytes.bytes_max <= 16 << 20 && bytes.bytes_total > 32 << 20, "{bytes:?}");
    assert!(steps <= 3 * text.len(), "{steps}");
}

#[test]
fn later_lexers_lines_and_streams_find_the_states_made() {
    lexer! { #[engine(nfa)] L -> (); r"[ab]*a[ab]{30}" | r"b\z" => (), r"(?<=a)\w| " => () }
    let (text, start) = (random_text(300), L::new("").snapshot());
    let mut streams = Vec::with_capacity(2);
    let mut wait = || {
        streams.push(L::stream());
        streams.last_mut().unwrap().feed(&text);
        assert_eq!(streams.last_mut().unwrap().next(), None);
    };
    let bytes = |task: &mut dyn FnMut()| allocation_counter::measure(task).bytes_total;
    let first = bytes(&mut || _ = L::new(&text).next());
    let first_line = bytes(&mut || _ = L::resume_line(&text, 1, &start).next());
    let later = [
        bytes(&mut || _ = L::new(&text).next()),
        bytes(&mut || _ = L::resume_line(&text, 2, &start).next()),
        bytes(&mut wait),
        bytes(&mut wait),
    ];
    assert!(
        later.iter().all(|it| 20 * it < first.min(first_line)),
        "{first}, {first_line}, {later:?}"
    );
}

#[test]
fn threads_and_unfinished_lexers_do_not_hold_each_other_up() {
    let rules = [Rule::regex("(?<head>[ab]{0,9})a[ab]{5}"), Rule::regex(".")];
    let builder = rules.into_iter().fold(Builder::new(), Builder::rule);
    let (tables, lazy) = (
        builder.clone().max_states(100_000).build().unwrap(),
        builder.max_states(0).build().unwrap(),
    );
    assert!(!tables.is_simulated() && lazy.is_simulated());
    let text = random_text(2_000);
    let wanted = format!("{:?}", Vec::from_iter(tables.tokens(&text)));
    let mut unfinished = lazy.tokens(&text);
    unfinished.next();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                (0..5).for_each(|_| {
                    assert_eq!(format!("{:?}", Vec::from_iter(lazy.tokens(&text))), wanted)
                })
            });
        }
    });
    assert!(unfinished.all(|item| item.is_ok()));
}

#[test]
fn building_only_works_long_for_tables_if_asked_to() {
    let builder = Builder::new().rule(Rule::regex("[ab]*a[ab]{12}"));
    assert!(builder.build().unwrap().is_simulated());
    assert!(!builder.max_states(100_000).build().unwrap().is_simulated());
}
