//! Random lexers of the kind that gets windows, with the traps that real languages set.

use lexgen_core::Options;
use lexgen_core::windows::Plan;
use lexgen_dynamic::interpret::split;
use lexgen_runtime::{Input, self_check};

use super::agreement::small;
use super::engines::{assert_same, stream};
use super::generate::Dice;

const NAMES: &[&str] = &[
    r#"r"[a-zA-Z_][a-zA-Z_0-9]*""#,
    r#"r"[a-zA-Zé_][a-zA-Zé_0-9]*""#,
    r#"r"[a-zA-Z$][a-zA-Z0-9$-]*""#,
    r#"r"[a-zA-Z0-9]+""#,
    r#"r"[a-zA-Z]+[?!]?""#,
    r#"r"[a-z][a-zA-Z0-9]*" => (), r"[A-Z][a-zA-Z0-9]*""#,
    r#"r"(?-u:\b)[a-zA-Z_]+(?-u:\b)""#,
    r#"name @ r"[a-zA-Z_@`]+""#,
];
const BLANKS: &[&str] = &[
    r#"r"[ \t\r\n]+" => skip,"#,
    r#"r"[ \t\r\n]" => skip,"#,
    r#"r"[ \t\r\n]+" => (),"#,
    r#"r"[ \t]+" => skip, r"\r?\n[ \t]*" => (),"#,
    r#"r"[ \t]+" => skip, r"\r?\n" => (),"#,
    r#"r" +" => skip, r"(?m:^) +" / "a" => (), r"\n" => more,"#,
    r#"r"[ \t]+" => (), r"[\r\n]+" => skip, r"[ \t]+(?m:$)" => skip,"#,
    r#"r"\s+" => skip, r"\A +" => (),"#,
];
/// Each with some of its tokens.
const RULES: &[(&str, &[&str])] = &[
    (r#"r"[0-9]+""#, &["1", "120"]),
    (r#"r"[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?""#, &["1", "1.5", "2e-3", "1."]),
    (r#"r"0x[0-9a-f]+|[0-9][0-9_]*|\.[0-9]+""#, &["0x1f", "1_0", ".5"]),
    (r#"r"[0-9][a-zA-Z0-9_]*""#, &["1a", "7"]),
    (r#"r"[0-9]+\." / !r"[.a-z]""#, &["1.", "1..2"]),
    (r##"r#""([^"\\\n]|\\.)*""#"##, &["\"a b\"", "\"\"", "\"é'\"", "\"\\\"\""]),
    (r##"r#"[br]?"[^"]*"[a-z]*"#"##, &["b\"a\"", "\"a\nb\"", "\"a\"x"]),
    (r#"r"'([^']|'')*'""#, &["'a'", "'a''b'", "'\"'"]),
    (r#"r"'[^'é]*'""#, &["'a€'", "'é'"]),
    (r#""'''" ~"'''""#, &["'''a'''", "''"]),
    (r#"r"b?'[^']'" | r"'[a-z]+""#, &["'a'", "'abc", "b'\"'"]),
    (r#""'" inner @ r"[^']*" "'""#, &["'a b'"]),
    (r#"r"//[^\n]*""#, &["// a 'b\n", "//\n"]),
    (r##"r"#[^\n]*""##, &["# a\n", "#"]),
    (r#""/*" ~"*/""#, &["/* a */", "/**/"]),
    (r#"r"[$@#][a-zA-Z_][a-zA-Z_0-9]*""#, &["$a", "@if", "#b1"]),
    (r#"r"[-+*<>=]+""#, &["->", "<=>", "+"]),
    (r#""->" | "=>" | "==" | "..." | "<<=""#, &["->", "=>", "===", "...", "..", "<<="]),
    (r#""-" / r"[0-9]""#, &["-1", "-a"]),
    (r#"r"[a-z]+" / "(""#, &["f(", "if("]),
    (r#"r"[a-z]+" / r" *:""#, &["a :", "key:"]),
    (r#"r"(?m:^)[a-z]+""#, &["\nab"]),
    (r#"r"\B;" | r",\b""#, &["a;", " ;", ",a"]),
    (r#"r"a(?<x>b+)c*""#, &["abbc", "ab"]),
    (r#""if" r" +" "in""#, &["if in", "if  inn"]),
    (r#"r"\\\r?\n""#, &["\\\n", "\\\r\n"]),
    (r#"#[not_after(r"[a-z)]")] r"-[0-9]+""#, &["-1", "a-1"]),
    (r#"#[after(".")] r"[a-z]+""#, &[".if", ".a"]),
    (r#""[" level @ "="* "[" .. until("]" level "]")"#, &["[[a]]", "[=[ ]] ]=]"]),
    (r#"r"k[0-9]{1,2}""#, &["k1", "k12", "k123"]),
];
const KEYWORDS: &[&str] = &[
    "if",
    "in",
    "a",
    "Self",
    "k_s",
    "continue",
    "interface",
    "interfaces_of_a_kind",
    "x1",
    "né",
    "a-b",
];
const SIGNS: &[&str] = &["(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "=", "-", "/", "<"];
const GAPS: &[&str] = &[" ", " ", " ", "", "", "", "\n", "\n    ", "\r\n\t", "  "];
const NOISE: &[&str] =
    &["é", "€", "\u{212A}", "\0", "\x7F", "\"", "'", "\\", "@", "`", "?", "9", "\u{A0}"];

/// A spec for separated values, whose words are nearly any text.
fn fields(dice: &mut Dice<'_>) -> (String, Vec<&'static str>) {
    let field =
        dice.pick(&[r##"r#"[^,;"\r\n]+"#"##, r##"r#"[^,;"\n]+"#"##, r##"r#"[^,;" \t\r\n]+"#"##]);
    let quoted = dice.pick(&[r##"r#""([^"]|"")*""#"##, r##"r#""[^"\n]*""#"##]);
    let comma =
        dice.pick(&[r#""," => (), ";" => ()"#, r#"r"[,;]" => skip"#, r#""," => skip, ";" => ()"#]);
    let line_end = dice.pick(&[r#"r"\r?\n""#, r#""\n""#, r#"r"[\r\n]+""#]);
    let rules = format!("{field} => (), {quoted} => (), {comma}, {line_end} => (),");
    let texts =
        vec!["1,", "12.5,", "a b,", ",", ";", "\"a,b\",", "\"a\"\"b\",", "7,8,9\r\n", "né,"];
    (format!("#[allow(unreachable_rule)] Lexer -> ();\n{rules}"), texts)
}

/// A spec, and texts that it has tokens for.
fn spec(dice: &mut Dice<'_>) -> (String, Vec<&'static str>) {
    if dice.one_in(10) {
        return fields(dice);
    }
    let (has_modes, case) =
        (dice.one_in(3), dice.pick(&["", "", "#[ignore_case(ascii)]", "#[ignore_case]"]));
    // As for Go's semicolons.
    let signs_have_gotos = has_modes && dice.one_in(2);
    let mut texts = vec!["name", "Other", "b", "r", "x2", "a_rather_long_name_indeed"];
    let mut rules = |dice: &mut Dice<'_>| {
        let mut rules = String::new();
        for _ in 0..dice.roll(9) {
            let pattern = if dice.one_in(2) {
                let (pattern, tokens) = dice.pick(RULES);
                texts.extend(tokens);
                pattern.to_owned()
            } else {
                texts.push(dice.pick(KEYWORDS));
                format!("{} {:?}", if dice.one_in(5) { "" } else { case }, texts[texts.len() - 1])
            };
            let changes = ["", "", "#[goto(Other)]", "#[goto(Main)]", "#[push(Other)]", "#[pop]"];
            let change = if has_modes { dice.pick(&changes) } else { "" };
            let action = dice.pick(&["()", "()", "()", "()", "|_| ()", "skip", "more"]);
            rules += &format!("{change} {pattern} => {action},\n");
        }
        let gotos = if signs_have_gotos { ["#[goto(Main)]", "#[goto(Other)]"] } else { [""; 2] };
        let signs = SIGNS[..8 + dice.roll(7)].iter().zip(gotos.iter().cycle());
        let signs = signs.map(|(sign, goto)| format!("{goto} {sign:?} => (), "));
        let rest = dice.pick(&["", r#"r"(?s)." => (),"#, "_ => (),", "eof => (),"]);
        format!(
            "{rules} {} => (), {} {} {rest}",
            dice.pick(NAMES),
            dice.pick(BLANKS),
            signs.collect::<String>()
        )
    };
    let mut spec = format!(
        "{} #[allow(unreachable_rule)] Lexer -> ();\n{}",
        dice.pick(&["", "", "#[ignore_bom]", "#[first_match]"]),
        rules(dice)
    );
    if has_modes {
        spec += &format!("\nmode Other {{ {} }}", rules(dice));
    }
    (spec, texts)
}

fn input(seed: u8, texts: &[&str]) -> String {
    let (mut random, mut input) = (u64::from(seed), String::new());
    let mut roll = |sides: usize| {
        random =
            random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (random >> 33) as usize % sides
    };
    while input.len() < 500 {
        let text = texts[roll(texts.len())];
        match roll(40) {
            0 => input += NOISE[roll(NOISE.len())],
            1 => input += &text.to_uppercase(),
            2 => input.extend(text.chars().take(roll(9))),
            3 => input += &text.repeat(roll(12)),
            4..20 => input += SIGNS[roll(SIGNS.len())],
            _ => input += text,
        }
        input += GAPS[roll(GAPS.len())];
    }
    input
}

/// Compares `for_each`, `collect` and `for_each_with` with `next`. Gives how many items there were, and how many stretches.
pub fn against_next(rolls: &[u8]) -> [usize; 2] {
    let dice = &mut Dice(rolls);
    let (is_bytes, seed, step) = (dice.one_in(6), dice.roll(256) as u8, dice.pick(&[13, 13, 7, 1]));
    let (mut spec, texts) = spec(dice);
    if is_bytes {
        spec = super::generate::over_bytes(&spec);
    }
    let Some(compiled) = small(&spec, Options::default()) else { return [0, 0] };
    let (plan, text, mut counts) = (Plan::new(&compiled), input(seed, &texts), [0, 0]);
    // The first window starts in the signs, so they move its end along the text.
    for shift in (usize::from(seed) % step..64).step_by(step) {
        let text = format!("(,(,{}{text}", ",".repeat(shift));
        let what = || format!("on {text:?}, in {spec}");
        let more = match is_bytes {
            true => compare(&compiled, &plan, text.as_bytes(), &what),
            false => compare(&compiled, &plan, &*text, &what),
        };
        // The chunks end anywhere, and now and then a byte is not UTF-8.
        let (mut bytes, size) = (text.clone().into_bytes(), 257 + shift);
        if shift % 2 == 0 {
            bytes.insert(size + usize::from(seed) % 8, 0xFF);
        }
        match is_bytes {
            true => compare_streams::<[u8]>(&compiled, &plan, &bytes, size, &what),
            false => compare_streams::<str>(&compiled, &plan, &bytes, size, &what),
        }
        counts = [counts[0] + more[0], counts[1] + more[1]];
    }
    counts
}

fn compare<I: Input + ?Sized>(
    compiled: &lexgen_dynamic::Compiled,
    plan: &Plan,
    input: &I,
    what: &dyn Fn() -> String,
) -> [usize; 2] {
    let (windows, mut lexer, mut folded) = (plan.tables(), compiled.lex(input), Vec::new());
    let wanted: Vec<_> = std::iter::from_fn(|| lexer.next()).map(split).collect();
    let lexer = || compiled.lex_in_windows(&windows, input);
    let ((), stretches) =
        self_check::count_stretches(|| lexer().for_each(|item| folded.push(split(item))));
    assert_same(&folded, &wanted, what);
    let collected: Vec<_> = lexer().collect();
    assert_same(&collected.into_iter().map(split).collect::<Vec<_>>(), &wanted, what);
    [wanted.len(), stretches]
}

fn compare_streams<I: Input + ?Sized>(
    compiled: &lexgen_dynamic::Compiled,
    plan: &Plan,
    input: &[u8],
    size: usize,
    what: &dyn Fn() -> String,
) {
    let (windows, mut folded) = (plan.tables(), Vec::new());
    let mut folding = compiled.stream_in_windows::<I>(&windows);
    for chunk in input.chunks(size) {
        folding.feed(chunk);
        folding.for_each_with(|item| folded.push(split(item)));
    }
    folding.finish();
    folding.for_each_with(|item| folded.push(split(item)));
    assert_same(&folded, &stream::<I>(compiled, input, &[size]).0, what);
}

/// Whether this build cuts windows on this processor.
pub fn are_cut() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2");
    #[cfg(not(target_arch = "x86_64"))]
    return cfg!(any(
        target_arch = "aarch64",
        all(target_arch = "wasm32", target_feature = "simd128")
    ));
}
