//! Decides whether two lexers are equal. Each difference that the product finds is confirmed on a real input.

use lexgen_core::grammar::{Lexeme, ModeId};
use lexgen_core::reference;
use lexgen_runtime::format::BYTE_ORDER_MARK;

use super::pairing::Pairing;
use super::product::{Candidate, Product};
use crate::samples::complete;
use crate::scans::scans;
use crate::spec::Lexer;
use crate::terminal::quote;

/// Differences after a preceding symbol that are tried before giving up.
const ATTEMPTS: usize = 2_000;

/// Lexing `input` in `modes` gives `results` at one position, and they differ.
pub struct Witness {
    pub modes: [ModeId; 2],
    pub input: Vec<u8>,
    pub results: [Option<Lexeme>; 2],
}

/// Anything short of a proof or a witness is undecided, with the reason.
pub enum Verdict {
    Equal,
    Different(Witness),
    Undecided(String),
}

pub fn decide(lexers: [&Lexer; 2], pairing: &Pairing<'_>, work: usize) -> Verdict {
    let grammars = lexers.map(|lexer| &lexer.compiled.grammar);
    if let Some(witness) = pairing.modes.iter().find_map(|&modes| at_eof(lexers, pairing, modes)) {
        return Verdict::Different(witness);
    }
    if grammars[0].ignores_bom != grammars[1].ignores_bom {
        let undecided = Verdict::Undecided("only one lexer has `#[ignore_bom]`".into());
        return after_mark(lexers, pairing).map_or(undecided, Verdict::Different);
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
            let (text, behind) = (quote(&candidate.input), quote(&candidate.before));
            if candidate.before.is_empty() {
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

/// The `eof` rules of `modes`, if they differ.
fn at_eof(lexers: [&Lexer; 2], pairing: &Pairing<'_>, modes: [ModeId; 2]) -> Option<Witness> {
    let results = [0, 1].map(|side| {
        let rule = lexers[side].compiled.grammar.modes[modes[side].index()].eof?;
        Some(Lexeme { rule: Some(rule), span: 0..0, captures: Vec::new() })
    });
    Witness { modes, input: Vec::new(), results }.if_different(pairing)
}

/// A byte order mark and at most one symbol, on which the first items differ.
fn after_mark(lexers: [&Lexer; 2], pairing: &Pairing<'_>) -> Option<Witness> {
    let alphabet = &lexers[0].compiled.alphabet;
    let symbols = alphabet.real().map(|class| alphabet.example(class));
    [Vec::new()].into_iter().chain(symbols).find_map(|symbol| {
        let mut input = [BYTE_ORDER_MARK, &symbol].concat();
        if lexers[0].compiled.grammar.utf8 && !complete(&mut input) {
            return None;
        }
        let results = lexers.map(|lexer| reference::lex(&lexer.compiled.grammar, &input).next());
        Witness { modes: [ModeId(0); 2], input, results }.if_different(pairing)
    })
}

/// Confirms a difference with the derivative matcher. If it needs a symbol before it, both lexers
/// must really end a token on that symbol.
fn replay(
    lexers: [&Lexer; 2],
    pairing: &Pairing<'_>,
    Candidate { modes, before, input }: &Candidate,
) -> Option<Witness> {
    let symbols = lexers.into_iter().flat_map(|lexer| {
        lexer.compiled.alphabet.real().map(|class| lexer.compiled.alphabet.example(class))
    });
    let others = symbols.filter(|_| !before.is_empty());
    [before.clone()].into_iter().chain(others).find_map(|prefix| {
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
        Witness { modes: *modes, input, results }.if_different(pairing)
    })
}

impl Witness {
    fn if_different(self, pairing: &Pairing<'_>) -> Option<Self> {
        (!pairing.is_same(self.results.each_ref().map(Option::as_ref))).then_some(self)
    }
}
