//! `lexgen verify`: the packed tables, through both scanners, against the derivative matcher.

use std::io::Write;

use lexgen_core::grammar::{Lexeme, ModeId};
use lexgen_core::reference;
use lexgen_dynamic::Compiled;
use lexgen_dynamic::interpret::Scanners;
use lexgen_runtime::Locator;

use crate::input::Source;
use crate::outcome::{Outcome, Status};
use crate::samples::{self, Sample};
use crate::spec::Lexer;
use crate::terminal::{Progress, quote};
use crate::{arguments, run};

/// Samples are also joined into inputs of this length, so that runs are read as vectors.
const JOINED: usize = 700;

/// The first items that differ: by the tables, and by the rules.
type Disagreement = [Option<Lexeme>; 2];

pub fn verify(
    mut lexer: Lexer,
    input: &arguments::Input,
    mode: &str,
    out: &mut dyn Write,
) -> Outcome {
    // The derivative matcher does not know how far an attempt gets, so its errors are one symbol.
    lexer.compiled.packed.has_long_errors = false;
    let (lexer, compiled) = (&lexer, &lexer.compiled);
    let (samples, name) = if input.file.is_none() && input.text.is_none() {
        let samples = with_joined(samples::of_lexer(lexer)?);
        let name = format!("{} samples", samples.len());
        (samples, name)
    } else {
        let mut source = Source::of_lexer(input, &compiled.grammar)?;
        (vec![whole(source.read_all(source.limit())?, lexer.mode(mode)?)], source.name)
    };
    let mut progress =
        Progress::new(Some(samples.iter().map(|it| it.input.len() as u64).sum()), true);
    let (mut items, mut bytes) = (0, 0);
    for sample in &samples {
        let disagreement = compare(compiled, sample, &mut |lexeme| {
            items += 1;
            progress.set(bytes + lexeme.span.end);
        });
        if let Some(disagreement) = disagreement {
            drop(progress);
            return report(compiled, sample, disagreement, out).map(|()| Status::Finding);
        }
        bytes += sample.input.len();
    }
    drop(progress);
    writeln!(out, "the tables of {} agree with its rules on {name} ({items} items)", lexer.name)?;
    Ok(Status::Fine)
}

fn whole(input: Vec<u8>, mode: ModeId) -> Sample {
    Sample { input, mode, from: 0, start: 0, is_miss: false }
}

fn with_joined(mut samples: Vec<Sample>) -> Vec<Sample> {
    let mut joined = Vec::new();
    for separator in [&b" "[..], b"\n", b""] {
        let mut input = Vec::new();
        // Going round again fills the last one.
        for sample in samples.iter().cycle().take(samples.len() + JOINED / 2) {
            input.extend_from_slice(&sample.input);
            input.extend_from_slice(separator);
            if input.len() >= JOINED {
                joined.push(whole(std::mem::take(&mut input), ModeId(0)));
            }
        }
    }
    samples.append(&mut joined);
    samples
}

fn compare(
    compiled: &Compiled,
    sample: &Sample,
    agreed: &mut dyn FnMut(&Lexeme),
) -> Option<Disagreement> {
    let scanner = |scanners| compiled.lexemes(scanners, sample.mode, &sample.input, sample.from);
    let mut scanners = [scanner(Scanners::Both)?, scanner(Scanners::CarefulOnly)?];
    let mut by_rules =
        reference::lex_from(&compiled.grammar, sample.mode, &sample.input, sample.from);
    loop {
        let wanted = by_rules.next();
        if let Some(wrong) = scanners.iter_mut().map(Iterator::next).find(|got| *got != wanted) {
            return Some([wrong, wanted]);
        }
        agreed(&wanted?);
    }
}

fn report(
    compiled: &Compiled,
    sample: &Sample,
    disagreement: Disagreement,
    out: &mut dyn Write,
) -> Outcome<()> {
    let (input, start) =
        (&sample.input, disagreement.iter().flatten().map(|it| it.span.start).min().unwrap_or(0));
    let shown =
        if input.len() <= 2 * JOINED { format!(" of {}", quote(input)) } else { String::new() };
    writeln!(
        out,
        "the tables and the rules disagree at {}{shown}",
        Locator::new(input).locate(start)
    )?;
    for (name, lexeme) in ["the tables give", "the rules give "].into_iter().zip(disagreement) {
        writeln!(out, "  {name} {}", run::describe(compiled, lexeme.as_ref(), input))?;
    }
    writeln!(out, "this is a fault in lexgen: please report it with the spec and the input")?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use lexgen_core::Options;
    use lexgen_dynamic::compile;
    use lexgen_parse::parse;
    use lexgen_runtime::format::{Automaton, Cell, Outcome, RuleId};

    use super::*;

    /// Verifies a lexer after `corrupt` has changed its cells, of which the blocks start at an index.
    fn verify_corrupted(corrupt: impl Fn(&mut [u16], usize)) -> (Status, String) {
        let parsed = parse(r#"L -> (); "+" => (), r"[a-z]+" => (), " " => skip,"#.parse().unwrap());
        let mut compiled = compile(&parsed.spec, Options::default()).unwrap();
        corrupt(&mut compiled.stages.packed.rows.cells, compiled.stages.packed.rows.blocks);
        let (lexer, mut out) = (Lexer { name: "L".into(), parsed, compiled }, Vec::new());
        let status =
            verify(lexer, &arguments::Input { file: None, text: None }, "Main", &mut out).unwrap();
        (status, String::from_utf8(out).unwrap())
    }

    fn last(rule: u16) -> u16 {
        Cell::ending(Cell::LAST, Outcome::new(RuleId(rule), 0)).0 as u16
    }

    #[test]
    fn intact_tables_pass() {
        assert_eq!(verify_corrupted(|_, _| {}).0, Status::Fine);
    }

    #[test]
    fn a_wrong_cell_that_only_the_careful_scanner_reads_is_found() {
        let (status, text) = verify_corrupted(|cells, blocks| {
            cells[..blocks]
                .iter_mut()
                .filter(|cell| **cell == last(0))
                .for_each(|cell| *cell = last(1));
        });
        assert_eq!(status, Status::Finding);
        assert!(
            text.contains("the tables give 0..1 \"+\" rule 1")
                && text.contains("the rules give  0..1 \"+\" rule 0"),
            "{text}"
        );
    }

    #[test]
    fn a_wrong_cell_that_only_the_quick_scanner_reads_is_found() {
        let plus = Automaton::FIRST_BYTES + usize::from(b'+');
        assert_eq!(
            verify_corrupted(|cells, blocks| cells[blocks + plus] = last(1)).0,
            Status::Finding
        );
    }
}
