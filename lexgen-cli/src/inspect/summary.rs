//! What makes a lexer large or slow.

use std::collections::BTreeSet;

use lexgen_core::grammar::RuleId;
use lexgen_dynamic::Compiled;

use super::largest::largest;
use super::lookahead::longest_lookahead;
use super::slow::slow_rules;
use crate::graph::{Graph, Transition};

/// The figures that open `inspect`.
pub struct Summary {
    pub states_before: Option<usize>,
    pub states: usize,
    pub classes: usize,
    pub registers: usize,
    pub bytes: usize,
    /// Rules after whose token the scanner may read more than one symbol, and then come back.
    pub step_back: BTreeSet<RuleId>,
    /// Rules whose tokens the quick scanner may have to leave to the careful one.
    pub slow: BTreeSet<RuleId>,
    /// In symbols after a token's end. `None` if there is no bound, or none is known.
    pub lookahead: Option<usize>,
    /// The rules with the most states, each with their number.
    pub largest: Vec<(RuleId, usize)>,
}

impl Summary {
    pub fn new(compiled: &Compiled, graph: Option<&Graph>) -> Self {
        let automaton = compiled.automaton();
        let tables = compiled.tables(&automaton);
        // The rule `_` only ends once all of the next token has been matched.
        let has_fallback = !automaton.fallback_rules.is_empty();
        let steps_back = |it: &Transition| it.target.is_some() || it.ends_behind() != Some(0);
        Self {
            states_before: compiled.machine.as_ref().map(|machine| machine.states_before),
            states: tables.states(),
            classes: tables.classes(),
            registers: tables.registers(),
            bytes: tables.bytes(),
            step_back: graph
                .into_iter()
                .flat_map(Graph::all)
                .filter_map(|(_, it)| it.accepts.filter(|_| steps_back(it)))
                .collect(),
            slow: graph.map_or_else(BTreeSet::new, |graph| slow_rules(compiled, graph)),
            lookahead: graph.filter(|_| !has_fallback).and_then(longest_lookahead),
            largest: graph.map_or_else(Vec::new, largest),
        }
    }

    /// A label and a value for each line.
    pub fn lines(&self, compiled: &Compiled) -> Vec<(&'static str, String)> {
        let symbol = if compiled.alphabet.characters { "character" } else { "byte" };
        let list = |rules: &BTreeSet<RuleId>| match rules.len() {
            0 => "no rule".into(),
            count => {
                let shown = rules.iter().take(8).map(|rule| {
                    format!("rule {}: {}", rule.0, compiled.grammar.rules[rule.index()].excerpt())
                });
                shown
                    .chain((count > 8).then(|| format!("and {} more", count - 8)))
                    .collect::<Vec<_>>()
                    .join("\n")
            }
        };
        let states = match self.states_before {
            Some(before) => format!("{} ({before} before minimization)", self.states),
            None => format!("{} TNFA nodes, determinized while lexing", self.states),
        };
        let mut lines = vec![
            ("states", states),
            ("classes", format!("{} of {symbol}s", self.classes)),
            ("registers", self.registers.to_string()),
            ("bytes", self.bytes.to_string()),
        ];
        if self.states_before.is_some() {
            let largest = self.largest.iter().map(|(rule, states)| {
                format!(
                    "{states} for rule {}: {}",
                    rule.0,
                    compiled.grammar.rules[rule.index()].excerpt()
                )
            });
            let bounded = |count| {
                format!(
                    "bounded: at most {count} {symbol}{} after a token",
                    if count == 1 { "" } else { "s" }
                )
            };
            lines.extend([
                ("most states", largest.collect::<Vec<_>>().join("\n")),
                ("steps back to", list(&self.step_back)),
                ("leaves the fast path", list(&self.slow)),
                ("lookahead", self.lookahead.map_or("unbounded".into(), bounded)),
                ("windows", super::windows::lines(compiled)),
            ]);
        }
        let has_tail = |rule: &RuleId| compiled.grammar.rules[rule.index()].tail.is_some();
        let tails: BTreeSet<RuleId> =
            (0..compiled.grammar.rules.len()).map(RuleId::new).filter(has_tail).collect();
        if !tails.is_empty() {
            lines.push(("tails", list(&tails)));
        }
        lines
    }
}
