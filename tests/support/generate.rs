//! Lexers and inputs, made from a string of dice rolls. Lower rolls make simpler cases, so the
//! shrinking of proptest and of libFuzzer works on them.

use std::fmt::Write;

pub use super::regex::Regex;

pub struct Dice<'a>(pub &'a [u8]);

impl Dice<'_> {
    pub fn roll(&mut self, sides: usize) -> usize {
        let Some((&byte, rest)) = self.0.split_first() else { return 0 };
        self.0 = rest;
        usize::from(byte) % sides
    }

    pub fn one_in(&mut self, sides: usize) -> bool {
        self.roll(sides) == sides - 1
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.roll(choices.len())]
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Regex,
    /// With `true` if it is negative.
    pub context: Option<(bool, Regex)>,
    pub posix: bool,
    pub attribute: &'static str,
    pub action: &'static str,
    /// Any `#[after]`, and any tail.
    pub after: &'static str,
    pub tail: &'static str,
}

/// Which parts of the language a case may use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    pub unicode: bool,
    pub looks: bool,
    pub lazy: bool,
    /// Lookarounds and atomic groups.
    pub arounds: bool,
    pub posix: bool,
    pub histories: bool,
    /// Also `skip`, `more` and `eof`.
    pub modes: bool,
    /// `-`, `&` and `~`.
    pub operators: bool,
    pub no_captures: bool,
    /// Rules with a mode attribute may match the empty string.
    pub empties: bool,
    /// The rule `_`.
    pub fallback: bool,
    pub ignores_bom: bool,
    /// Not `#[verbatim]`.
    pub line_ends: bool,
    pub after: bool,
    pub tails: bool,
    /// On the lexer, or else on mode `Other` alone.
    pub first_match: Option<bool>,
}

const LETTERS: &[&str] = &["a", "b", "[ab]", "c", "a", "[^a]", "[bc]", "(?s:.)"];
const WIDE_LETTERS: &[&str] = &["é", "€", "🦀", "(?i:k)", "[aé€]", "[^é]", r"\w", "[à-ÿ]"];
const SPACES: &[&str] = &[" ", r"\n", r"\r"];
pub const LOOKS: &[&str] = &[
    r"(?-u:\b)",
    r"(?-u:\B)",
    "(?m:^)",
    "(?m:$)",
    r"\A",
    r"\z",
    "(?mR:^)",
    "(?mR:$)",
    r"(?-u:\<)",
    r"(?-u:\b{end-half})",
];
pub const BOUNDARIES: &[&str] = &[r"\b", r"\B", r"\b{start}", r"\b{end}"];

impl Features {
    /// Those that regex-automata can check.
    pub fn greedy(dice: &mut Dice<'_>) -> Self {
        let operators = dice.one_in(3);
        Self {
            unicode: dice.one_in(3),
            looks: dice.one_in(3),
            operators,
            no_captures: operators,
            fallback: dice.one_in(4),
            ..Self::default()
        }
    }

    pub fn any(dice: &mut Dice<'_>) -> Self {
        let first_match = dice.one_in(4).then(|| dice.one_in(2));
        Self {
            first_match,
            after: dice.one_in(4),
            tails: dice.one_in(4),
            posix: dice.one_in(4) && first_match.is_none(),
            histories: dice.one_in(4),
            modes: dice.one_in(2),
            lazy: dice.one_in(3),
            arounds: dice.one_in(2),
            no_captures: false,
            empties: dice.one_in(2),
            ignores_bom: dice.one_in(6),
            line_ends: !dice.one_in(3),
            ..Self::greedy(dice)
        }
    }

    pub fn regex(self, dice: &mut Dice<'_>, depth: usize, captures: &mut Option<usize>) -> Regex {
        let mut parts = |dice: &mut Dice<'_>| {
            (0..2 + dice.roll(2)).map(|_| self.regex(dice, depth - 1, captures)).collect()
        };
        match if depth == 0 { 0 } else { dice.roll(if self.arounds { 13 } else { 10 }) } {
            10.. => self.group(dice, depth - 1, captures),
            5 if self.lazy && self.operators => Regex::Branches(parts(dice)),
            2..=4 => Regex::Sequence(parts(dice)),
            5 => Regex::Choice(parts(dice)),
            1 if self.operators => {
                let filter = self.regex(dice, depth - 1, &mut None).into();
                match dice.roll(4) {
                    0 => Regex::Until(filter),
                    kind => Regex::Product(
                        self.regex(dice, depth - 1, captures).into(),
                        kind > 1,
                        filter,
                    ),
                }
            }
            6 | 7 => {
                let (min, max) = dice.pick(&[
                    (0, None),
                    (1, None),
                    (0, Some(1)),
                    (1, Some(2)),
                    (0, None),
                    (2, None),
                    (0, Some(3)),
                    (2, Some(2)),
                ]);
                let (lazy, body) =
                    (self.lazy && dice.one_in(3), self.regex(dice, depth - 1, captures));
                Regex::Repeat { lazy: lazy && !body.has_operators(), body: body.into(), min, max }
            }
            8 | 9 if captures.is_some() => {
                let number = captures.replace(captures.unwrap_or(0) + 1).unwrap_or(0);
                let history = self.histories && dice.one_in(2);
                Regex::Capture {
                    number,
                    history,
                    body: self.regex(dice, depth - 1, captures).into(),
                }
            }
            _ => Regex::Atom(match dice.roll(8) {
                7 if self.looks && self.unicode && self.arounds && dice.one_in(2) => {
                    dice.pick(BOUNDARIES)
                }
                7 if self.looks => dice.pick(LOOKS),
                6 if self.looks => dice.pick(SPACES),
                3..=5 if self.unicode => dice.pick(WIDE_LETTERS),
                _ => dice.pick(LETTERS),
            }),
        }
    }

    fn group(self, dice: &mut Dice<'_>, depth: usize, captures: &mut Option<usize>) -> Regex {
        let (opener, plain) =
            (dice.pick(&["?=", "?!", "?<=", "?<!", "?>"]), Self { operators: false, ..self });
        let body = match opener {
            "?=" => plain.regex(dice, depth, &mut None),
            "?!" => self.regex(dice, depth, &mut None),
            "?>" => plain.regex(dice, depth, captures),
            _ => plain.behind(dice, depth),
        };
        Regex::Group(opener, body.into())
    }

    /// What a look-behind may hold.
    fn behind(self, dice: &mut Dice<'_>, depth: usize) -> Regex {
        let parts = |dice: &mut Dice<'_>| (0..2).map(|_| self.behind(dice, depth - 1)).collect();
        match if depth == 0 { 0 } else { dice.roll(7) } {
            1..=2 => Regex::Sequence(parts(dice)),
            3 => Regex::Choice(parts(dice)),
            4 => Regex::Repeat {
                body: self.behind(dice, depth - 1).into(),
                min: dice.roll(3),
                max: Some(2),
                lazy: false,
            },
            5 => Regex::Group(dice.pick(&["?<=", "?<!"]), self.behind(dice, depth - 1).into()),
            _ => self.regex(dice, 0, &mut None),
        }
    }

    pub fn rule(self, dice: &mut Dice<'_>) -> Rule {
        let kind = dice.roll(5);
        let posix = self.posix && !dice.one_in(4);
        let features = Self { lazy: self.lazy && !posix, ..self };
        let mut captures = (!dice.one_in(3) && !self.no_captures).then_some(0);
        let depth = 1 + dice.roll(4);
        let mut head = features.regex(dice, depth, &mut captures);
        let is_empty = self.modes && self.empties && dice.one_in(3);
        if is_empty {
            head =
                Regex::Repeat { body: head.into(), min: 0, max: Some(dice.roll(2)), lazy: false };
        } else if head.can_be_empty() {
            let letter = Regex::Atom(dice.pick(LETTERS));
            head = Regex::Sequence(if dice.one_in(2) {
                vec![letter, head]
            } else {
                vec![head, letter]
            });
        }
        if self.looks && self.unicode && dice.one_in(2) {
            let boundary = Regex::Atom(dice.pick(BOUNDARIES));
            head = Regex::Sequence(if dice.one_in(2) {
                vec![boundary, head]
            } else {
                vec![head, boundary]
            });
        }
        let depth = dice.roll(4);
        let context = match kind {
            2 | 3 => Some((false, features.regex(dice, depth, &mut captures))),
            4 => Some((true, features.regex(dice, depth, &mut None))),
            _ => None,
        };
        let (attribute, action) = match self.modes {
            // Only a closure hides a circle from the compiler.
            true if is_empty => (
                dice.pick(&["#[push(Other)]", "#[pop]", "#[goto(Other)]", "#[goto(Main)]"]),
                dice.pick(&["|_| ()", "|_| ()", "()", "skip", "more"]),
            ),
            true => (
                dice.pick(&[
                    "",
                    "",
                    "",
                    "",
                    "#[push(Other)]",
                    "#[pop]",
                    "#[goto(Other)]",
                    "#[goto(Main)]",
                ]),
                dice.pick(&["()", "()", "()", "skip", "skip", "more"]),
            ),
            false => ("", "()"),
        };
        let afters = [
            "",
            "",
            r#"#[after("a")]"#,
            r#"#[not_after(r"[bc]")]"#,
            r#"#[after(r"[^a]")]"#,
            r#"#[not_after("é" | "b")]"#,
            r#"#[after(r"ab?|\Ac")]"#,
        ];
        let tails = [
            "",
            "",
            ".. take(0)",
            ".. rest @ take(2)",
            r#".. until("c")"#,
            r#"mark @ r"[ab]*" .. rest @ until(mark "a" mark)"#,
            r#"mark @ r"[ab]?" .. rest @ until(r"(?<!a)c*" mark r"(?!b)a*")"#,
            r#".. until(r"a.*?b|c+(?=a)")"#,
        ];
        let after = if self.after { dice.pick(&afters) } else { "" };
        let tail = if self.tails && context.is_none() { dice.pick(&tails) } else { "" };
        Rule { head, context, posix, attribute, action, after, tail }
    }

    pub fn rules(self, dice: &mut Dice<'_>) -> Vec<Rule> {
        let mut rules: Vec<Rule> = (0..=dice.roll(4)).map(|_| self.rule(dice)).collect();
        if dice.one_in(2) && !self.fallback {
            rules.push(Rule {
                head: Regex::Atom("(?s:.)"),
                context: None,
                posix: false,
                attribute: "",
                action: "()",
                after: "",
                tail: "",
            });
        }
        rules
    }

    /// Mode `Other` has the second half of the rules, and `Main` has them all.
    pub fn spec(self, rules: &[Rule]) -> String {
        let mut spec = String::from(if self.ignores_bom { "#[ignore_bom] " } else { "" });
        spec += if self.line_ends { "" } else { "#[verbatim] " };
        spec += if self.first_match.is_some_and(|all| all || !self.modes) {
            "#[first_match] "
        } else {
            ""
        };
        spec += "#[allow(unreachable_rule)] Lexer -> ();\n";
        for (index, rule) in rules.iter().enumerate() {
            if self.modes && index == rules.len() / 2 {
                spec += if self.first_match.is_some() {
                    "use Other; #[first_match] "
                } else {
                    "use Other; "
                };
                spec += "mode Other {\n";
            }
            let posix = if rule.posix { "#[posix]" } else { "" };
            write!(
                spec,
                "{posix}{}{} {} {}",
                rule.attribute,
                rule.after,
                rule.head.atom(),
                rule.tail
            )
            .unwrap();
            if let Some((negative, context)) = &rule.context {
                write!(spec, " / {}{}", if *negative { "!" } else { "" }, context.atom()).unwrap();
            }
            writeln!(spec, " => {},", rule.action).unwrap();
        }
        spec += if self.fallback { "text @ _ => (),\n" } else { "" };
        spec + if self.modes { "eof => (), }" } else { "" }
    }

    pub fn input(self, dice: &mut Dice<'_>, longest: usize) -> String {
        let letter = |dice: &mut Dice<'_>| match dice.roll(6) {
            2 if self.ignores_bom && dice.one_in(2) || self.line_ends && dice.one_in(9) => {
                '\u{FEFF}'
            }
            5 if self.looks => dice.pick(&[' ', '\n', '\r']),
            3 | 4 if self.unicode => dice.pick(&['é', '€', '🦀', 'k', '\u{212A}', '×']),
            _ => dice.pick(&['a', 'b', 'a', 'c', 'b']),
        };
        (0..dice.roll(longest + 1)).map(|_| letter(dice)).collect()
    }

    /// A few words in a long random order, some in long runs, so that seams fall everywhere.
    pub fn long_input(self, dice: &mut Dice<'_>, longest: usize) -> String {
        let words: Vec<String> = (0..2 + dice.roll(6))
            .map(|_| self.input(dice, 4) + dice.pick(&["a", "b", "c"]))
            .collect();
        let length = longest / dice.pick(&[64, 64, 16, 16, 4, 1]) - dice.roll(64);
        let (runs, mut random) = (dice.pick(&[1, 1, 8, 400]), 1 + dice.roll(256) as u64);
        let mut input = String::new();
        while input.len() < length {
            random = random
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            input += &words[(random >> 33) as usize % words.len()]
                .repeat(1 + (random >> 45) as usize % runs);
        }
        input
    }
}

/// The same lexer for `[u8]`, where a look-behind can also see a part of a character.
pub fn over_bytes(spec: &str) -> String {
    spec.replacen(';', "; type Input = [u8];", 1).replace(r#"after(r"[^"#, r#"after(br"[^"#)
}
