//! lexgen-logos beside logos itself.

mod dice;
/// Here `logos` is the real one.
#[allow(dead_code, reason = "fields are read by `Debug`")]
#[path = "../../lexgen-logos/tests/api/shared.rs"]
mod shared;

use dice::Dice;

/// An enum's source, and how each of the two lexes a text, whole or as the beginning of one.
type Case = (&'static str, [fn(&str, bool) -> Vec<String>; 2]);

macro_rules! items {
    ($api:ident, $module:ident) => {
        |text, is_partial| {
            let start = if is_partial {
                $api::Lexer::new_partial
            } else {
                $api::Lexer::<$module::Token>::new
            };
            let (mut lexer, mut items) = (start(text.as_ref()), Vec::new());
            loop {
                let item = lexer.next();
                items.push(format!("{item:?} {:?}", lexer.span()));
                if item.is_none() {
                    return items;
                }
            }
        }
    };
}

#[allow(warnings, clippy::all, reason = "it is generated")]
mod enums {
    include!(concat!(env!("OUT_DIR"), "/enums.rs"));
}

const PIECES: [&str; 22] = [
    "a", "a", "b", "c", "k", "ab", "abc", "K", "A", "0", " ", " ", "\n", "é", "è", "É", "€", "₭",
    "\u{212A}", "🦀", "🦁", "-",
];

fn inputs() -> impl Iterator<Item = String> {
    let mut dice = Dice(7);
    (0..600).map(move |index| {
        let most_copies = if index % 20 == 0 { 40 } else { 1 };
        (0..dice.below(16))
            .map(|_| dice.pick(&PIECES).repeat(1 + dice.below(most_copies)))
            .collect()
    })
}

fn differences(is_partial: bool) -> Vec<String> {
    let first = |(source, engines): &Case| {
        let results =
            inputs().map(|input| (engines.map(|engine| engine(&input, is_partial)), input));
        let ([theirs, ours], input) =
            results.filter(|([theirs, ours], _)| theirs != ours).min_by_key(|it| it.1.len())?;
        Some(format!("{source}\n  on {input:?}\n  logos: {theirs:?}\n  ours:  {ours:?}"))
    };
    let has_assertion = |source: &str| ["$", r"\b", r"\B"].iter().any(|it| source.contains(it));
    enums::CASES
        .iter()
        .filter(|case| !is_partial || !has_assertion(case.0))
        .filter_map(first)
        .collect()
}

#[test]
fn both_give_the_same_items_and_spans() {
    let differences = differences(false);
    assert!(
        differences.is_empty(),
        "{} enums differ:\n{}",
        differences.len(),
        differences.join("\n")
    );
}

#[test]
fn without_assertions_partial_lexers_stop_at_the_same_place() {
    let differences = differences(true);
    assert!(
        differences.is_empty(),
        "{} enums differ:\n{}",
        differences.len(),
        differences.join("\n")
    );
}

#[test]
fn only_we_honour_ignore_case_on_a_skip() {
    #[derive(logos::Logos)]
    #[logos(skip("a", ignore(case)))]
    enum Theirs {}
    #[derive(lexgen_logos::Logos)]
    #[logos(crate = lexgen_logos, skip("a", ignore(case)))]
    enum Ours {}
    assert_eq!(
        (logos::Lexer::<Theirs>::new("A").count(), lexgen_logos::Lexer::<Ours>::new("A").count()),
        (1, 0)
    );
}

#[test]
fn only_we_wait_to_see_whether_a_partial_input_has_ended() {
    #[derive(logos::Logos)]
    enum Theirs {
        #[regex("a$")]
        Last,
    }
    #[derive(lexgen_logos::Logos)]
    #[logos(crate = lexgen_logos)]
    enum Ours {
        #[regex("a$")]
        Last,
    }
    let theirs = logos::Lexer::<Theirs>::new_partial("a").count();
    assert_eq!((theirs, lexgen_logos::Lexer::<Ours>::new_partial("a").count()), (1, 0));
}
