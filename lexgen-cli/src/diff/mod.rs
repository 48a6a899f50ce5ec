//! `lexgen diff`.

mod pairing;
mod product;

use std::io::Write;

use lexgen_core::grammar::{Lexeme, ModeId};
use lexgen_core::reference;
use lexgen_runtime::format::{BYTE_ORDER_MARK, Neighbor};
use pairing::Pairing;
use product::{Candidate, Product};

use crate::outcome::{Outcome, Status};
use crate::samples::{before, complete};
use crate::scans::scans;
use crate::spec::{self, Lexer};
use crate::terminal::{quote, say};
use crate::{arguments, run};

/// Differences after a preceding symbol that are tried before giving up.
const ATTEMPTS: usize = 2_000;

/// Lexing `input` in `modes` gives `results` at one position, and they differ.
struct Witness {
    modes: [ModeId; 2],
    input: Vec<u8>,
    results: [Option<Lexeme>; 2],
}

enum Verdict {
    Equal,
    Different(Witness),
    Undecided(String),
}

pub fn diff(arguments: arguments::Diff, out: &mut dyn Write) -> Outcome {
    let load = |path, lexer| {
        spec::load(&arguments::Spec { path, lexer, conditions: arguments.conditions.clone() })
    };
    let lexers = [
        &load(arguments.old.clone(), arguments.lexer.clone())?,
        &load(arguments.new.clone(), arguments.new_lexer.clone().or(arguments.lexer.clone()))?,
    ];
    let pairing = Pairing::new(lexers, arguments.by_action);
    match decide(lexers, &pairing, arguments.max_work) {
        Verdict::Equal => {
            lexers[1].note_actions();
            if pairing.is_port {
                lexers[0].note_actions();
                say(
                    "note",
                    "the variants' fields are not compared, and after text that no rule matches, the enum goes on where its attempt stopped and `lexer!` one character later",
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
                quote(&input),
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
                    run::describe(&lexers[side].compiled, results[side].as_ref(), &input),
                    action.unwrap_or_default()
                )?;
            }
            Ok(Status::Finding)
        }
    }
}

fn decide(lexers: [&Lexer; 2], pairing: &Pairing<'_>, work: usize) -> Verdict {
    let grammars = lexers.map(|lexer| &lexer.compiled.grammar);
    for &modes in &pairing.modes {
        let results = [0, 1].map(|side| {
            Some(Lexeme {
                rule: Some(grammars[side].modes[modes[side].index()].eof?),
                span: 0..0,
                captures: Vec::new(),
            })
        });
        if !pairing.is_same(results.each_ref().map(Option::as_ref)) {
            return Verdict::Different(Witness { modes, input: Vec::new(), results });
        }
    }
    if grammars[0].ignores_bom != grammars[1].ignores_bom {
        let with_mark = |input: Vec<u8>| {
            let results = grammars.map(|grammar| reference::lex(grammar, &input).next());
            let is_same = pairing.is_same(results.each_ref().map(Option::as_ref));
            (!is_same).then_some(Witness { modes: [ModeId(0); 2], input, results })
        };
        let symbols = lexers[0]
            .compiled
            .alphabet
            .real()
            .map(|class| lexers[0].compiled.alphabet.example(class));
        let mut inputs = [Vec::new()]
            .into_iter()
            .chain(symbols)
            .map(|symbol| [BYTE_ORDER_MARK, &symbol].concat());
        let witness = inputs.find_map(|mut input| {
            (!grammars[0].utf8 || complete(&mut input)).then(|| with_mark(input))?
        });
        return witness.map_or(
            Verdict::Undecided("only one lexer has `#[ignore_bom]`".into()),
            Verdict::Different,
        );
    }
    let mut product = match Product::new(lexers, pairing, work) {
        Ok(product) => product,
        Err(reason) => return Verdict::Undecided(reason),
    };
    let mut doubt = None;
    for _ in 0..ATTEMPTS {
        let candidate = match product.next_difference() {
            Ok(Some(candidate)) => candidate,
            Ok(None) => break,
            Err(reason) => return Verdict::Undecided(reason),
        };
        if let Some(witness) = replay(lexers, pairing, &candidate) {
            return Verdict::Different(witness);
        }
        doubt.get_or_insert_with(|| {
            let (text, behind) = (quote(&candidate.input), candidate.behind.describe());
            if candidate.behind == Neighbor::Edge {
                return format!("they give the same token on {text}, but only one of them by the rule `_`");
            }
            format!("they differ on {text} if a token starts there after {behind}, but no input was found in which one does")
        });
    }
    let has_history = grammars
        .iter()
        .flat_map(|it| &it.rules)
        .flat_map(|rule| &rule.captures)
        .any(|it| it.label.history);
    let history = has_history.then(|| {
        "rules, ends and plain captures agree, but `name[]` captures cannot be compared".into()
    });
    doubt
        .or(history)
        .or_else(|| pairing.unpaired.clone())
        .map_or(Verdict::Equal, Verdict::Undecided)
}

/// Confirms a difference with the derivative matcher. If it needs a symbol before it, both lexers
/// must really end a token on that symbol.
fn replay(
    lexers: [&Lexer; 2],
    pairing: &Pairing<'_>,
    Candidate { modes, behind, input }: &Candidate,
) -> Option<Witness> {
    let symbols = lexers.into_iter().flat_map(|lexer| {
        lexer.compiled.alphabet.real().map(|class| lexer.compiled.alphabet.example(class))
    });
    let others = symbols.filter(|_| *behind != Neighbor::Edge);
    [before(*behind)].into_iter().chain(others).find_map(|prefix| {
        let mut input = [&prefix[..], input].concat();
        if lexers[0].compiled.grammar.utf8 && !complete(&mut input) {
            return None;
        }
        let arrives = |side: usize| {
            prefix.is_empty()
                || scans(&lexers[side].compiled, modes[side], &input)
                    .any(|it| it.then == (modes[side], prefix.len()))
        };
        let token = |side: usize| {
            Some(reference::token(
                &lexers[side].compiled.grammar,
                modes[side],
                &input,
                prefix.len(),
            ))
        };
        let results = (arrives(0) && arrives(1)).then(|| [token(0), token(1)])?;
        (!pairing.is_same(results.each_ref().map(Option::as_ref))).then_some(Witness {
            modes: *modes,
            input,
            results,
        })
    })
}
