//! `lexgen diff`.

mod pairing;
mod product;
mod tails;
mod verdict;

use std::io::Write;

use lexgen_core::diagnostic::shorten;
use lexgen_core::grammar::ModeId;
use pairing::Pairing;
use verdict::{Verdict, Witness, decide};

use crate::outcome::{Outcome, Status};
use crate::terminal::{quote, say};
use crate::{arguments, run, spec};

/// In characters. Only a large `take` needs a longer input.
const LONGEST_SHOWN: usize = 100_000;

pub fn diff(arguments: arguments::Diff, out: &mut dyn Write) -> Outcome {
    let load = |path, lexer| {
        spec::load(&arguments::Spec { path, lexer, conditions: arguments.conditions.clone() })
    };
    let lexers = [
        &load(arguments.old.clone(), arguments.lexer.clone())?,
        &load(arguments.new.clone(), arguments.new_lexer.clone().or(arguments.lexer.clone()))?,
    ];
    let pairing = Pairing::new(lexers, arguments.by_action);
    let has_callbacks = |lexer: &&spec::Lexer| {
        lexer.parsed.derived.iter().flat_map(|it| &it.targets).any(|it| it.callback.is_some())
    };
    if lexers.iter().any(has_callbacks) {
        say(
            "note",
            "callbacks are not compared: they can skip, refuse, lengthen or replace a token",
        );
    }
    match decide(lexers, &pairing, arguments.max_work) {
        Verdict::Equal => {
            lexers
                .iter()
                .rev()
                .filter(|lexer| lexer.parsed.derived.is_none())
                .take(1)
                .for_each(|lexer| lexer.note_actions());
            if pairing.is_port {
                say(
                    "note",
                    "the variants' fields are not compared, and after text that no rule matches, the enum goes on where its attempt stopped and `lexer!` one character later. Only `lexer!` passes over a byte order mark, unless it is `#[verbatim]`",
                );
                writeln!(
                    out,
                    "equal: wherever a token starts, both give the same {} and token end",
                    if arguments.by_action { "variant" } else { "rule" }
                )?;
                return Ok(Status::Fine);
            }
            writeln!(
                out,
                "equal: on every input, in every mode, both give the same rule, token end and captures"
            )?;
            Ok(Status::Fine)
        }
        Verdict::Undecided(reason) => {
            writeln!(out, "undecided: {reason}").map(|()| Ok(Status::Undecided))?
        }
        Verdict::Different(Witness { modes, input, results }) => {
            let name = &lexers[0].compiled.grammar.modes[modes[0].index()].name;
            writeln!(
                out,
                "different on {}{}",
                shorten(&quote(&input), LONGEST_SHOWN),
                if modes[0] == ModeId(0) { String::new() } else { format!(" in mode {name}") }
            )?;
            for (side, label) in ["old", "new"].into_iter().enumerate() {
                let action = results[side]
                    .as_ref()
                    .and_then(|it| it.rule)
                    .map(|rule| format!(", {}", pairing.describe(side, rule)));
                writeln!(
                    out,
                    "  {label}: {}{}",
                    shorten(
                        &run::describe(&lexers[side].compiled, results[side].as_ref(), &input),
                        LONGEST_SHOWN
                    ),
                    action.unwrap_or_default()
                )?;
            }
            let [old, new] = lexers.map(|lexer| lexer.compiled.grammar.is_verbatim);
            if old != new && input.contains(&b'\r') {
                say(
                    "note",
                    "only one of them takes a CR as a line end: `#[verbatim]` turns that off",
                );
            }
            Ok(Status::Finding)
        }
    }
}
