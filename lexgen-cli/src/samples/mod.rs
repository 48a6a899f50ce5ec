//! `lexgen samples`.

mod approach;
mod cover;
mod words;

use std::io::Write;

use lexgen_core::Options;
use lexgen_core::grammar::{ModeId, RuleId};
use lexgen_core::syntax::{Engine, Spec};
use lexgen_dynamic::compile;
use serde_json::json;

use crate::arguments::Format;
use crate::graph::Graph;
use crate::outcome::{Failure, Outcome, Status};
use crate::scans::scans;
use crate::spec::Lexer;
use crate::terminal::quote;

/// The token of interest starts at `start`. Lexing begins at `from`, which is 0 or `start`, in `mode`.
#[derive(Clone)]
pub struct Sample {
    pub input: Vec<u8>,
    pub mode: ModeId,
    pub from: usize,
    pub start: usize,
    pub is_miss: bool,
}

pub fn print(lexer: &Lexer, format: Format, out: &mut dyn Write) -> Outcome {
    let (compiled, grammar) = (&lexer.compiled, &lexer.compiled.grammar);
    for Sample { input, mode, from, start, is_miss } in of_lexer(lexer)? {
        let rule: Option<RuleId> = scans(compiled, mode, &input)
            .find(|scan| scan.span.start == start)
            .and_then(|scan| scan.rule);
        let name = &grammar.modes[mode.index()].name;
        let is_miss = is_miss && rule.is_none_or(|rule| !grammar.rules[rule.index()].fallback);
        if format == Format::Json {
            let text = str::from_utf8(&input).ok();
            writeln!(
                out,
                "{}",
                json!({"text": text, "bytes": input, "mode": name, "from": from, "near_miss": is_miss})
            )?;
            continue;
        }
        let what = rule
            .filter(|_| !is_miss)
            .map(|rule| format!("rule {}: {}", rule.0, grammar.rules[rule.index()].excerpt()));
        let place = if (mode, from) == (ModeId(0), 0) {
            String::new()
        } else {
            format!(" (from byte {from}, in mode {name})")
        };
        writeln!(out, "{}\t{}{place}", quote(&input), what.as_deref().unwrap_or("near miss"))?;
    }
    Ok(Status::Fine)
}

/// A lazy lexer has no transitions, so those of its TDFA stand in if that is small.
pub fn of_lexer(lexer: &Lexer) -> Outcome<Vec<Sample>> {
    if let Some(graph) = Graph::new(&lexer.compiled) {
        return Ok(cover::of_tdfa(&lexer.compiled, &graph));
    }
    let mut spec =
        Spec { engine: Engine::Either, max_states: Some(5_000), ..lexer.parsed.spec.clone() };
    spec.flags.allow_unreachable = true;
    let compiled = compile(&spec, Options::default())
        .map_err(|_| Failure::Unusable("the lexer does not compile".into()))?;
    Ok(Graph::new(&compiled)
        .map_or_else(|| words::of_tnfa(&compiled), |graph| cover::of_tdfa(&compiled, &graph)))
}
