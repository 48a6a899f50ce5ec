//! Equivalence of two TDFAs, by exploring their product breadth first.
//!
//! Registers only ever get the present position, or a copy. Two of them are therefore equal exactly
//! if they were set in the same step, and all that matters of their values is which are equal. So a
//! pair of states with that partition has finitely many forms, and the search ends. This is the
//! equivalence of functional transducers (§5 of the paper on prioritized transducers), on deterministic ones.

use std::collections::{BTreeMap, HashSet};

use lexgen_core::Options;
use lexgen_core::alphabet::{Alphabet, example};
use lexgen_core::budget::Budget;
use lexgen_core::grammar::{Grammar, Lexeme, ModeId, RuleId};
use lexgen_core::tdfa::{self, StateId, Tdfa, Value};
use lexgen_core::tnfa::{self, Anchor, Nfa, Place};
use lexgen_runtime::format::Class;
use lexgen_runtime::format::Neighbor;
use lexgen_runtime::threads::Interner;

use super::pairing::Pairing;
use crate::spec::Lexer;

/// A position, named only to tell it from others. 0 is unset.
type Name = u32;
const NOW: Name = u32::MAX;

/// One lexer, built again with a tag for each end of a capture.
struct Side<'a> {
    grammar: &'a Grammar,
    nfa: Nfa,
    tdfa: Tdfa,
}

/// How far one lexer has got.
#[derive(Clone)]
struct Run {
    state: Option<StateId>,
    locals: Vec<Name>,
    best: Option<(RuleId, Vec<Name>)>,
    /// The mode's rule `_`.
    fallback: Option<RuleId>,
}

/// How a pair of runs was first reached.
#[derive(Clone, Copy)]
enum Origin {
    /// With the index of the text before it.
    Start([ModeId; 2], usize),
    /// A pair, and a letter.
    Step(usize, usize),
}

/// The lexers differ on `input` in these modes, after the text `before`.
pub struct Candidate {
    pub modes: [ModeId; 2],
    pub before: Vec<u8>,
    pub input: Vec<u8>,
}

/// The pairs found so far. Those from `next` on are still to be explored.
pub struct Product<'a> {
    sides: [Side<'a>; 2],
    pairing: &'a Pairing<'a>,
    /// Each pair of classes that some symbol has, with such a symbol.
    letters: Vec<([Class; 2], Vec<u8>)>,
    /// A text for each way in which a token can start. The first is empty.
    befores: Vec<Vec<u8>>,
    keys: Interner,
    pairs: Vec<([Run; 2], Origin)>,
    next: usize,
    limit: usize,
}

impl<'a> Product<'a> {
    pub fn new(
        lexers: [&'a Lexer; 2],
        pairing: &'a Pairing<'a>,
        limit: usize,
    ) -> Result<Self, String> {
        let grammars = lexers.map(|lexer| &lexer.compiled.grammar);
        if grammars[0].utf8 != grammars[1].utf8 {
            return Err("one lexer reads `str` and the other `[u8]`".into());
        }
        let alphabets = grammars.map(|it| {
            it.utf8
                .then(|| Alphabet::of_characters(it, usize::MAX))
                .flatten()
                .unwrap_or_else(|| Alphabet::new(it, true))
        });
        if alphabets.iter().any(|alphabet| alphabet.marks_words) {
            return Err("Unicode word boundaries in a `[u8]` lexer cannot be compared".into());
        }
        let side = |side: usize| {
            // Without fixed distances, every end of a capture is a register's value.
            let nfa = tnfa::build_unlimited(
                grammars[side],
                &alphabets[side],
                Options { optimize: false, ..Options::default() },
            );
            let mut budget = Budget::new(lexers[side].parsed.spec.max_states);
            let built = tdfa::determinize(&nfa, &alphabets[side], &nfa.tnfa.modes, &mut budget);
            let mut tdfa = built.map_err(|excess| {
                format!(
                    "for the {} lexer, {}",
                    ["old", "new"][side],
                    excess.diagnose(grammars[side]).message
                )
            })?;
            tdfa::remove_dead_work(&mut tdfa);
            Ok::<_, String>(Side { grammar: grammars[side], nfa, tdfa })
        };
        let (sides, letters) = ([side(0)?, side(1)?], letters(&alphabets));
        let (befores, places): (Vec<_>, Vec<_>) =
            befores(&sides, &alphabets, &letters, limit)?.into_iter().unzip();
        let mut product = Self {
            sides,
            pairing,
            letters,
            befores,
            keys: Interner::default(),
            pairs: Vec::new(),
            next: 0,
            limit,
        };
        for (index, places) in places.into_iter().enumerate() {
            for &modes in &pairing.modes {
                let start = |side: usize| {
                    let (kind, behind) = places[side];
                    let lineup = kind * grammars[side].modes.len() + modes[side].index();
                    product.sides[side].tdfa.starts[lineup * Neighbor::ALL.len() + behind as usize]
                };
                let runs = [0, 1].map(|side| Run {
                    state: Some(start(side)),
                    locals: Vec::new(),
                    best: None,
                    fallback: grammars[side].modes[modes[side].index()].fallback,
                });
                product.add(runs, Origin::Start(modes, index));
            }
        }
        Ok(product)
    }

    /// The next shortest input on which the results differ.
    pub fn next_difference(&mut self) -> Result<Option<Candidate>, String> {
        while let Some((runs, origin)) = self.pairs.get(self.next).cloned() {
            if self.next == self.limit {
                return Err(format!(
                    "no difference in the first {} pairs of states; raise `--max-work`",
                    self.limit
                ));
            }
            self.next += 1;
            for letter in 0..self.letters.len() {
                let after = [0, 1]
                    .map(|side| self.sides[side].step(&runs[side], self.letters[letter].0[side]));
                if after.iter().any(|run| run.state.is_some()) || !self.is_same(&after) {
                    self.add(after, Origin::Step(self.next - 1, letter));
                }
            }
            // No token starts at the end of the input.
            if matches!(origin, Origin::Step(..))
                && !self.is_same(&[0, 1].map(|side| self.sides[side].step(&runs[side], Class::END)))
            {
                return Ok(Some(self.candidate(self.next - 1)));
            }
        }
        Ok(None)
    }

    fn add(&mut self, mut runs: [Run; 2], origin: Origin) {
        let (mut key, mut names) = (Vec::new(), vec![0]);
        // Starts that need a preceding symbol are kept apart, since one of those may be out of reach.
        key.push(match origin {
            Origin::Start(..) if self.has_start(&runs) => 0,
            Origin::Start(_, behind) => behind as u32,
            Origin::Step(pair, _) => self.keys.key(pair)[0],
        });
        key.push(matches!(origin, Origin::Start(..)).into());
        for Run { state, locals, best, fallback } in &mut runs {
            key.extend([
                fallback.map_or(0, |rule| u32::from(rule.0) + 1),
                state.map_or(0, |it| it.0 + 1),
                best.as_ref().map_or(0, |(rule, _)| u32::from(rule.0) + 1),
                locals.len() as u32,
            ]);
            for name in locals.iter_mut().chain(best.iter_mut().flat_map(|(_, values)| values)) {
                *name = names.iter().position(|known| known == name).unwrap_or_else(|| {
                    names.push(*name);
                    names.len() - 1
                }) as Name;
                key.push(*name);
            }
        }
        if self.keys.intern(&key).1 {
            self.pairs.push((runs, origin));
        }
    }

    fn has_start(&self, runs: &[Run; 2]) -> bool {
        let states = |runs: &[Run; 2]| runs.each_ref().map(|run| run.state);
        self.pairs.iter().any(|(other, origin)| {
            matches!(origin, Origin::Start(_, 0)) && states(other) == states(runs)
        })
    }

    fn is_same(&self, runs: &[Run; 2]) -> bool {
        match [&runs[0].best, &runs[1].best] {
            [Some((old, old_values)), Some((new, new_values))] => {
                self.pairing.is_same_rule([*old, *new])
                    && old_values[0] == new_values[0]
                    && (self.pairing.is_port
                        || self.sides[0].captures(*old, old_values)
                            == self.sides[1].captures(*new, new_values))
            }
            [None, None] => {
                let lexemes = [0, 1].map(|side| {
                    let captures = runs[side]
                        .fallback
                        .iter()
                        .flat_map(|rule| &self.sides[side].grammar.rules[rule.index()].captures);
                    Lexeme {
                        rule: runs[side].fallback,
                        span: 0..1,
                        captures: captures.map(|_| (0, 0..1)).collect(),
                    }
                });
                self.pairing.is_same(lexemes.each_ref().map(Some))
            }
            _ => false,
        }
    }

    fn candidate(&self, mut pair: usize) -> Candidate {
        let mut symbols = Vec::new();
        loop {
            match self.pairs[pair].1 {
                Origin::Start(modes, behind) => {
                    return Candidate {
                        modes,
                        before: self.befores[behind].clone(),
                        input: symbols.into_iter().rev().flatten().copied().collect(),
                    };
                }
                Origin::Step(earlier, letter) => {
                    symbols.push(&self.letters[letter].1);
                    pair = earlier;
                }
            }
        }
    }
}

impl Side<'_> {
    fn step(&self, run: &Run, class: Class) -> Run {
        let Some(state) = run.state else { return run.clone() };
        let edge = self.tdfa.states[state.index()].edge(class);
        let name = |value: Value| match value {
            Value::Local(local) => run.locals[local.index()],
            Value::Behind(_) => NOW,
            Value::Unset | Value::Appended { .. } => 0,
        };
        let accepted =
            edge.accept.as_ref().map(|it| (it.rule, it.values.iter().copied().map(name).collect()));
        let is_needed =
            edge.target.is_none_or(|target| self.tdfa.states[target.index()].backed_up > 0);
        let locals = edge.moves.iter().map(|value| value.map_or(0, name)).collect();
        Run {
            state: edge.target,
            locals,
            best: accepted.or_else(|| run.best.clone().filter(|_| is_needed)),
            fallback: run.fallback,
        }
    }

    /// Those that are set, by name, other than histories.
    fn captures(&self, rule: RuleId, values: &[Name]) -> BTreeMap<&str, [Name; 2]> {
        let places = self.grammar.rules[rule.index()]
            .captures
            .iter()
            .zip(&self.nfa.rules[rule.index()].layout.places);
        let ends = places.filter_map(|(capture, place)| {
            let Place::Span(ends) = place else { return None };
            Some((
                &*capture.label.name,
                ends.map(
                    |end| if let Anchor::Tag(tag) = end.anchor { values[tag.index()] } else { 0 },
                ),
            ))
        });
        ends.filter(|(_, ends)| ends[0] != 0).collect()
    }
}

/// For each lexer: the kind of a text, and its last symbol as assertions see it.
type Before = [(usize, Neighbor); 2];

/// A shortest text for each way in which a token can start in the two lexers. The first is empty.
fn befores(
    sides: &[Side<'_>; 2],
    alphabets: &[Alphabet; 2],
    letters: &[([Class; 2], Vec<u8>)],
    limit: usize,
) -> Result<Vec<(Vec<u8>, Before)>, String> {
    let mut letters: Vec<_> = letters.iter().collect();
    // Those that read best in a witness.
    letters.sort_by_key(|(_, symbol)| {
        [" ", "a", "\n"].iter().position(|it| it.as_bytes() == symbol).unwrap_or(usize::MAX)
    });
    let cell = |side: usize, state: usize, class: Class| sides[side].tdfa.kinds.next(state, class);
    let (mut texts, mut seen, mut next) =
        (vec![(Vec::new(), [(0, Neighbor::Edge); 2])], HashSet::new(), 0);
    while let Some((text, states)) = texts.get(next).cloned() {
        if next == limit.max(Neighbor::ALL.len()) {
            return Err(format!(
                "the text before a token can be of more than {limit} kinds; raise `--max-work`"
            ));
        }
        for (classes, symbol) in &letters {
            let after = [0, 1].map(|side| {
                (
                    cell(side, states[side].0, classes[side]),
                    alphabets[side].classes[classes[side].index()].behind,
                )
            });
            texts.extend(seen.insert(after).then(|| ([&text[..], symbol].concat(), after)));
        }
        next += 1;
    }
    let kinds = |states: Before| {
        [0, 1].map(|side| (cell(side, states[side].0, Class::END), states[side].1))
    };
    Ok(texts.into_iter().map(|(text, states)| (text, kinds(states))).collect())
}

fn letters(alphabets: &[Alphabet; 2]) -> Vec<([Class; 2], Vec<u8>)> {
    let mut cuts: Vec<u32> = alphabets
        .iter()
        .flat_map(|it| &it.runs)
        .map(|run| run.0)
        .chain([alphabets[0].last() + 1])
        .collect();
    cuts.sort_unstable();
    cuts.dedup();
    let mut ranges = BTreeMap::<[Class; 2], Vec<(u32, u32)>>::new();
    for cut in cuts.windows(2) {
        ranges
            .entry(alphabets.each_ref().map(|it| it.class_of(cut[0])))
            .or_default()
            .push((cut[0], cut[1] - 1));
    }
    let mut letters: Vec<_> = ranges
        .into_iter()
        .map(|(classes, ranges)| (classes, example(&ranges, alphabets[0].characters)))
        .collect();
    letters.sort_by_key(|(_, symbol)| (!symbol[0].is_ascii_graphic(), symbol.clone()));
    letters
}
