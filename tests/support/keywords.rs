//! Lexers with keywords, and inputs that come close to them.

use std::fmt::Write;

use super::generate::Dice;

const LETTERS: &[&str] = &["a", "s", "k", "a", "A", "S", "é", "_", "1", "-", " ", "aaaaaaa", "\0"];
const NAMES: &[&str] = &[
    "[a-zA-Z_]+",
    "[a-zA-Z_][a-zA-Z_0-9]*",
    r"\w+",
    "[a-z]+",
    "[^ -]+",
    r"[a-zA-Z_]+\b",
    r"(?<first>[a-z])[a-zA-Z]*",
    r"[a-z]+(?<digits>[0-9]+)?",
];

/// The spec, and its keywords.
pub fn spec(dice: &mut Dice<'_>) -> (String, Vec<String>) {
    let word =
        |dice: &mut Dice<'_>| (0..=dice.roll(4)).map(|_| dice.pick(LETTERS)).collect::<String>();
    let words: Vec<String> = (0..=dice.roll(7)).map(|_| word(dice)).collect();
    let (case, name) =
        (dice.pick(&["", "#[ignore_case]", "#[ignore_case(ascii)]"]), dice.pick(NAMES));
    let mut spec = String::from("#[allow(unreachable_rule)] Lexer -> ();\n");
    if dice.one_in(4) {
        writeln!(spec, "r\"{name}\" / r\"{}\" => (),", dice.pick(&["-", " *-", "a"])).unwrap();
    }
    let in_main = dice.roll(words.len() + 4).min(words.len());
    for (index, word) in words.iter().enumerate() {
        spec += if index == in_main { "use Other; mode Other {\n" } else { "" };
        let (before, after) = dice.pick(&[
            ("", ""),
            ("", ""),
            ("", ""),
            ("", r#"r"\b""#),
            ("", r#"/ !"-""#),
            (r#"r"(?m:^)""#, ""),
            ("", r#"| "ak""#),
        ]);
        let change = if in_main < words.len() {
            dice.pick(&["", "", "#[goto(Other)]", "#[goto(Main)]"])
        } else {
            ""
        };
        let (case, action) = (
            if dice.one_in(5) { "" } else { case },
            dice.pick(&["()", "()", "()", "()", "skip", "more"]),
        );
        writeln!(spec, "{case}{change} {before} {word:?} {after} => {action},").unwrap();
    }
    writeln!(spec, "r\"{name}\" => (), r\" +\" => skip,").unwrap();
    (spec + if in_main < words.len() { "}" } else { "" }, words)
}

pub fn input(dice: &mut Dice<'_>, words: &[String]) -> String {
    let mut input = String::new();
    for _ in 0..=dice.roll(5) {
        let word = &words[dice.roll(words.len())];
        input += &match dice.roll(8) {
            0 => word.to_uppercase(),
            1 => word.replace(['s', 'S'], "ſ"),
            2 => word.replacen('k', "\u{212A}", 1),
            3 => word.chars().take(dice.roll(9)).collect(),
            4 => word.chars().rev().collect(),
            _ => word.clone(),
        };
        input += dice.pick(&[" ", " ", "", "a", "-", "ſ", "\n", " -", "\0"]);
    }
    input
}
