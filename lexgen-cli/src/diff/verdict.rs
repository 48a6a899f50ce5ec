//! Decides whether two lexers are equal. Each difference that the product finds is confirmed on a real input.

use lexgen_core::diagnostic::shorten;
use lexgen_core::grammar::{Lexeme, ModeId, RuleId};
use lexgen_core::reference;
use lexgen_runtime::format::BYTE_ORDER_MARK;

use super::pairing::Pairing;
use super::product::{Candidate, Product};
use super::tails;
use crate::actions::size_in_code;
use crate::scans::scans;
use crate::spec::Lexer;
use crate::terminal::quote;
use crate::texts::complete;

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
        doubt.get_or_insert_with(|| explain(lexers, &candidate));
    }
    let [old, new] = grammars.map(|it| (it.ignores_bom, it.spans_bom));
    if old != new && !pairing.is_port && pairing.doubt.is_none() {
        let undecided = Verdict::Undecided("they treat a byte order mark differently".into());
        return after_mark(lexers, pairing).map_or(undecided, Verdict::Different);
    }
    let has_history = grammars
        .iter()
        .flat_map(|it| &it.rules)
        .flat_map(|rule| &rule.captures)
        .any(|it| it.label.history);
    let history = has_history.then(|| {
        "rules, ends and plain captures agree, but `name[]` captures cannot be compared".into()
    });
    doubt.or(history).or_else(|| pairing.doubt.clone()).map_or(Verdict::Equal, Verdict::Undecided)
}

/// Why a difference in the automata may be none.
fn explain(lexers: [&Lexer; 2], Candidate { modes, before, input }: &Candidate) -> String {
    let mut whole = [&before[..], input].concat();
    let is_text = !lexers[0].compiled.grammar.utf8 || complete(&mut whole);
    let rules = [0, 1].map(|side| {
        let grammar = &lexers[side].compiled.grammar;
        let head = is_text.then(|| reference::head(grammar, modes[side], &whole, before.len()))?;
        Some(&grammar.rules[head.rule?.index()])
    });
    let (text, behind, mut rules) = (quote(input), quote(before), rules.into_iter().flatten());
    if let Some(code) = rules.clone().find_map(size_in_code) {
        format!(
            "after {text} comes `take({})`, which is Rust code that the command cannot evaluate",
            shorten(code, 60)
        )
    } else if rules.clone().any(|rule| rule.tail.is_some()) {
        format!("their tails differ after {text}, but no input was found that shows it")
    } else if !before.is_empty() {
        format!(
            "they differ on {text} if a token starts there after {behind}, but no input was found in which one does"
        )
    } else if rules.any(|rule| rule.fallback) {
        format!("they give the same token on {text}, but only one of them by the rule `_`")
    } else {
        format!("their automata differ on {text}, but no input was found that shows it")
    }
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
            let compiled = &lexers[side].compiled;
            prefix.is_empty()
                || scans(compiled, modes[side], &input)
                    .take_while(|it| has_known_end(lexers[side], it.rule))
                    .any(|it| it.then == (modes[side], prefix.len()))
        };
        if !arrives(0) || !arrives(1) {
            return None;
        }
        let (grammars, start) = (lexers.map(|it| &it.compiled.grammar), prefix.len());
        let heads = |input: &[u8]| {
            [0, 1].map(|side| reference::head(grammars[side], modes[side], input, start))
        };
        let witness = |input: Vec<u8>| {
            let rules = heads(&input).map(|head| head.rule);
            let is_known = (0..2).all(|side| has_known_end(lexers[side], rules[side]));
            let results = [0, 1]
                .map(|side| Some(reference::token(grammars[side], modes[side], &input, start)));
            let are_paired = rules[0].zip(rules[1]).is_some_and(|it| pairing.are_paired(it.into()));
            Witness { modes: *modes, input, results }
                .if_different(pairing)
                .filter(|_| is_known || !are_paired)
        };
        if grammars.iter().flat_map(|it| &it.rules).all(|rule| rule.tail.is_none()) {
            return witness(input);
        }
        let (old, new) = input.split_at(start);
        tails::with_other_sizes(new).map(|new| [old, &new].concat()).find_map(|input| {
            let (heads, mut endings) = (heads(&input), vec![Vec::new()]);
            for (side, filler) in [0, 1].into_iter().flat_map(|side| [(side, b'x'), (side, b'0')]) {
                endings.extend(tails::endings(grammars[side], &heads[side], &input, filler));
            }
            endings.sort_by_key(Vec::len);
            endings.into_iter().find_map(|ending| witness([&input[..], &ending].concat()))
        })
    })
}

fn has_known_end(lexer: &Lexer, rule: Option<RuleId>) -> bool {
    rule.is_none_or(|rule| size_in_code(&lexer.compiled.grammar.rules[rule.index()]).is_none())
}

impl Witness {
    fn if_different(self, pairing: &Pairing<'_>) -> Option<Self> {
        (!pairing.is_same(self.results.each_ref().map(Option::as_ref))).then_some(self)
    }
}
