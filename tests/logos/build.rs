//! Makes up enums, from `SEED` and as many as `ENUMS` says. logos and lexgen-logos must refuse the same
//! ones, and `compare.rs` gets the others.

mod dice;

use std::fmt::Write;

use dice::Dice;
use lexgen_core::{Options, compile};
use lexgen_parse::{Surroundings, derive};

const TEXTS: [&str; 12] = ["a", "b", "c", "k", "ab", "abc", "0", " ", "é", "€", "🦀", "-"];
const CLASSES: [&str; 12] = [
    "[ab]",
    "[a-k]",
    "[a-c0]",
    "[^a]",
    "[^ b]",
    ".",
    "[éè]",
    "[à-₭]",
    "(?i:k)",
    r"[ \n]",
    "(?&part)",
    r"(?-u:\w)",
];
const BYTES: [&str; 10] = [
    r"\xC3\xA9",
    r"\xE2\x82\xAC",
    r"\xC3",
    r"\xA9",
    "a",
    ".",
    r"[\x80-\xFF]+",
    r"(\xC3\xA9)+",
    r"(\xE2)\x82",
    r"[^\x82]",
];
const ENDS: [&str; 4] = ["$", "(?m:$)", r"(?-u:\b)", r"(?-u:\B)"];
const CALLBACKS: [&str; 4] = [
    "|lex| lex.span().len() % 2 == 0",
    "|lex| if lex.remainder().len() > 3 { api::Filter::Skip } else { api::Filter::Emit(()) }",
    "|lex| lex.bump(usize::from(api::Source::read::<u8>(lex.source(), lex.span().end) == Some(b'a')))",
    "api::skip",
];

fn main() {
    let setting = |name, default| {
        println!("cargo::rerun-if-env-changed={name}");
        std::env::var(name).map_or(default, |value| value.parse().unwrap())
    };
    let (mut dice, count) = (Dice(setting("SEED", 1)), setting("ENUMS", 250));
    let (mut code, mut cases, mut refused) = (String::new(), String::new(), 0);
    for index in 0..count {
        let text = loop {
            let text = enumeration(&mut dice);
            let theirs = logos_codegen::generate(text.parse().unwrap()).to_string();
            let ours = compile(
                &derive::parse(text.parse().unwrap(), Surroundings::default()).spec,
                Options::default(),
            );
            match (theirs.split_once("compile_error"), ours) {
                (None, Ok(_)) => break text,
                (Some(_), Err(_)) => refused += 1,
                (theirs, ours) => panic!(
                    "{text}\nlogos: {:.300}\nours: {:?}",
                    theirs.unwrap_or_default().1,
                    ours.err()
                ),
            }
        };
        for api in ["logos", "lexgen_logos"] {
            writeln!(code, "mod {api}_{index} {{ use {api} as api; #[derive(api::Logos, Debug)] #[logos(crate = api)] {text} }}").unwrap();
        }
        writeln!(cases, "({text:?}, [items!(logos, logos_{index}), items!(lexgen_logos, lexgen_logos_{index})]),").unwrap();
    }
    assert!(refused > count / 10, "too few enums have ties or empty patterns");
    let path = std::env::var("OUT_DIR").unwrap() + "/enums.rs";
    std::fs::write(path, format!("{code} pub const CASES: &[super::Case] = &[{cases}];")).unwrap();
}

fn enumeration(dice: &mut Dice) -> String {
    let is_bytes = dice.below(3) == 0;
    let mut text = format!(
        "#[logos(utf8 = {}, subpattern part = {:?})]",
        !is_bytes,
        dice.pick(&["a|bc", "[0é]+", "k?b"])
    );
    for _ in 0..dice.below(3) {
        let regex = if dice.below(2) == 0 {
            dice.pick(&[" +", " ", r"[ \n]+"]).into()
        } else {
            regex(dice, 1)
        };
        write!(text, "#[logos(skip({regex:?}, allow_greedy = true{}))]", priority(dice)).unwrap();
    }
    text += "pub enum Token {";
    for variant in 0..1 + dice.below(7) {
        let pattern = match dice.below(8) {
            0..3 => format!(
                "token({:?}",
                (0..1 + dice.below(3)).map(|_| dice.pick(&TEXTS)).collect::<String>()
            ),
            3 | 5 if is_bytes => format!(
                "regex(b\"{}\"",
                (0..1 + dice.below(3)).map(|_| dice.pick(&BYTES)).collect::<String>()
            ),
            6 if is_bytes => format!("token(b\"{}\"", dice.pick(&BYTES[..5])),
            6 => format!(
                "regex({:?}",
                regex(dice, 1) + dice.pick(&[r"(?-u:\xC3\xA9)", r"(?-u:\xE2\x82\xAC)+"])
            ),
            3 => format!("regex({:?}", regex(dice, 2) + dice.pick(&ENDS)),
            4 => format!("regex({:?}", dice.pick(&["[a-k]+", "[a-kà-ÿ][a-k0à-ÿ]*", "-[^-]*-"])),
            _ => format!("regex({:?}", regex(dice, 3)),
        };
        let callback =
            if dice.below(6) == 0 { format!(", {}", dice.pick(&CALLBACKS)) } else { String::new() };
        let case = if dice.below(6) == 0 { ", ignore(case)" } else { "" };
        write!(
            text,
            "#[{pattern}{callback}, allow_greedy = true{}{case})] V{variant},",
            priority(dice)
        )
        .unwrap();
    }
    text + "}"
}

fn priority(dice: &mut Dice) -> String {
    if dice.below(3) == 0 { format!(", priority = {}", dice.below(9)) } else { String::new() }
}

fn regex(dice: &mut Dice, depth: usize) -> String {
    match dice.below(if depth == 0 { 2 } else { 7 }) {
        0 => dice.pick(&TEXTS).into(),
        1 => dice.pick(&CLASSES).into(),
        2 => format!("({}|{})", regex(dice, depth - 1), regex(dice, depth - 1)),
        3 => format!("({}){}", regex(dice, depth - 1), dice.pick(&["+", "+?", "{2}", "{1,3}"])),
        4 => format!(
            "{}({}){}",
            regex(dice, depth - 1),
            regex(dice, depth - 1),
            dice.pick(&["*", "*?", "?", "??"])
        ),
        _ => regex(dice, depth - 1) + &regex(dice, depth - 1),
    }
}
