//! A text gives the same tokens however it is saved.

use std::ops::Range;

use lexgen_core::Options;
use lexgen_core::grammar::Lexeme;

use super::agreement::small;
use super::edits;
use super::engines::{assert_same, lex, lexemes, stream};
use super::generate::{Dice, Features};

/// Each line end, with and without a byte order mark.
pub fn savings() -> impl Iterator<Item = (&'static str, &'static str)> {
    ["", "\u{FEFF}"].into_iter().flat_map(|mark| ["\n", "\r\n", "\r"].map(|end| (mark, end)))
}

/// Rules that name no CR, and take no line end apart as `(?s:.)`, `\B` and `take` can.
fn spec(dice: &mut Dice<'_>) -> (Features, String) {
    let features =
        Features { looks: true, line_ends: true, ignores_bom: false, ..Features::any(dice) };
    let mut spec = features.spec(&features.rules(dice));
    if !dice.one_in(4) {
        spec = spec.replace("eof =>", r#""\n" => (), eof =>"#) + r#" "\n" => (),"#;
    }
    for (written, instead) in [
        (r"\r", r"[b\n]"),
        ("(?s:.)", dice.pick(&[".", r"(?:.|\n)", r"\n"])),
        ("after(r\"[^a]", dice.pick(&["after(r\"[^a ]", "after(r\"[b\\n]", "after(r\"."])),
        (r"\B", r"\b"),
        ("{end-half}", ""),
        ("[^a]", r"[^a\n]"),
        ("[^é]", r"[^é\n]"),
        ("take(2)", r#"until("\n")"#),
    ] {
        spec = spec.replace(written, instead);
    }
    (features, format!("{} {spec}", if dice.one_in(5) { "#[engine(nfa)]" } else { "" }))
}

pub fn with_random_lexers(rolls: &[u8]) {
    let dice = &mut Dice(rolls);
    let (features, spec) = spec(dice);
    let compile = |spec: &str| small(spec, Options::default());
    let (Some(compiled), Some(verbatim)) =
        (compile(&spec), compile(&format!("#[verbatim] {spec}")))
    else {
        return;
    };
    let line = |dice: &mut Dice<'_>| features.input(dice, 4).replace(['\r', '\u{FEFF}'], "\n");
    for _ in 0..3 {
        let text = (0..3).map(|_| line(dice)).collect::<Vec<_>>().join("\n");
        for (mark, end) in savings() {
            let saved = mark.to_owned() + &text.replace('\n', end);
            let moved = |span: &Range<usize>| {
                let at = |it: usize| {
                    mark.len() + it + (end.len() - 1) * text[..it].matches('\n').count()
                };
                at(span.start)..at(span.end)
            };
            let mut wanted: Vec<Lexeme> = lex(&verbatim, &*text);
            for item in &mut wanted {
                item.span = moved(&item.span);
                item.captures.iter_mut().for_each(|it| it.1 = moved(&it.1));
            }
            let first = wanted.iter_mut().find(|it| it.span.start == mark.len());
            first
                .filter(|_| compiled.grammar.spans_bom)
                .into_iter()
                .for_each(|it| it.span.start = 0);
            // An error and `_` go a character at a time, so a rule gets its turn inside a CRLF that none has taken.
            let is_left =
                |it: &Lexeme| it.rule.is_none_or(|it| compiled.grammar.rules[it.index()].fallback);
            if wanted.iter().any(|it| is_left(it) && saved[it.span.clone()].contains("\r\n")) {
                continue;
            }
            let what = || format!("on {saved:?}, in {spec}");
            assert_same(&lex(&compiled, &*saved), &wanted, &what);
            let sizes = [dice.pick(&[1, 2, 5])];
            assert_same(
                &lexemes(stream::<str>(&compiled, saved.as_bytes(), &sizes).0),
                &wanted,
                &what,
            );
        }
    }
    // Edits also join and split a CRLF, and put in and take out the mark.
    let word = |dice: &mut Dice<'_>| {
        dice.pick(&["\r", "\n", "\r\n", "\u{FEFF}", "a", "b", "c", " "]).to_owned()
    };
    let text = (0..12).map(|_| word(dice)).collect();
    edits::follow_compiled::<str>(dice, &compiled, text, &word, |text| text, &spec);
}
