//! Says which rules windows take, and why they do not take the others.

use std::collections::{HashSet, VecDeque};
use std::fmt;

use lexgen_tables::RuleId;
use lexgen_tables::windows::Windows;

use super::graph::Verdict;
use super::listing::verdict_of_key;
use super::steps::{Bytes, Steps, members};
use super::{Chosen, FEWEST_SIGNS, MOST_MODES};
use crate::Compiled;
use crate::diagnostic::printable_bytes;
use crate::tdfa::StateId;

/// Why a mode has no windows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    Lazy,
    HardWords,
    HardBlanks,
    FewSigns,
    ManyModes,
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lazy => write!(out, "the lexer has `#[engine(nfa)]`"),
            Self::HardWords => write!(out, "no one rule, without captures, takes most words whole"),
            Self::HardBlanks => write!(out, "a run of blanks is neither skipped nor one token"),
            Self::FewSigns => write!(
                out,
                "fewer than {FEWEST_SIGNS} punctuation marks are tokens without an action"
            ),
            Self::ManyModes => write!(out, "{MOST_MODES} modes before it have words"),
        }
    }
}

/// What windows do with the tokens of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Taken {
    pub rule: RuleId,
    /// Whether they take any.
    pub takes_some: bool,
    /// Why they leave one to the scanner, unless they take all that were tried.
    pub reason: Option<String>,
}

/// For each mode, the rules that can win in it.
pub fn report(compiled: &Compiled) -> Vec<Result<Vec<Taken>, Refusal>> {
    let steps = Steps::new(compiled);
    let describe = |chosen: Chosen| Some(describe(steps.as_ref()?, &chosen));
    super::choose(compiled)
        .into_iter()
        .map(|chosen| describe(chosen?).ok_or(Refusal::Lazy))
        .collect()
}

fn describe(steps: &Steps<'_>, chosen: &Chosen) -> Vec<Taken> {
    let mut all: Vec<Option<Taken>> = vec![None; steps.compiled.grammar.rules.len()];
    let key = |text: &[u8]| {
        if super::folds(steps.compiled) { text.to_ascii_lowercase() } else { text.to_vec() }
    };
    let listed: HashSet<Vec<u8>> = chosen.listing.listed.iter().map(|text| key(text)).collect();
    for (rule, text) in samples(steps, steps.starts(chosen.mode)[0]) {
        let taken =
            all[rule.index()].get_or_insert(Taken { rule, takes_some: false, reason: None });
        match obstacle(steps, chosen, rule, &text, listed.contains(&key(&text))) {
            None => taken.takes_some = true,
            reason => taken.reason = taken.reason.take().or(reason),
        }
    }
    all.into_iter().flatten().collect()
}

/// A shortest ASCII text for each state in which a rule can win.
fn samples(steps: &Steps<'_>, start: StateId) -> Vec<(RuleId, Vec<u8>)> {
    let (mut samples, mut is_seen) = (Vec::new(), vec![false; steps.states()]);
    let mut waiting = VecDeque::from([(start, Vec::new())]);
    while let Some((state, text)) = waiting.pop_front() {
        samples.extend(
            steps
                .winners(state)
                .into_iter()
                .filter(|_| !text.is_empty())
                .map(|rule| (rule, text.clone())),
        );
        for step in steps.of(state) {
            let (Some(target), Some(byte)) = (step.target, readable(step.bytes.ascii)) else {
                continue;
            };
            if !std::mem::replace(&mut is_seen[target.index()], true) {
                waiting.push_back((target, [&text[..], &[byte]].concat()));
            }
        }
    }
    samples
}

fn readable(bytes: Bytes) -> Option<u8> {
    members(bytes).min_by_key(|it| {
        (!it.is_ascii_lowercase(), !it.is_ascii_alphanumeric(), !it.is_ascii_graphic(), *it != b' ')
    })
}

/// Why windows do not take `text` as a token of `rule`.
fn obstacle(
    steps: &Steps<'_>,
    chosen: &Chosen,
    rule: RuleId,
    text: &[u8],
    is_listed: bool,
) -> Option<String> {
    let (graph, shown) = (&chosen.graph, |text: &[u8]| format!("`{}`", printable_bytes(text)));
    if steps.needs_registers(rule) {
        return Some("its captures or its context need tags".into());
    } else if chosen.cutter.skips_blanks
        && text.iter().all(|it| chosen.cutter.blanks >> it & 1 != 0)
    {
        return None;
    }
    let (mut node, mut length) = (graph.firsts[0][usize::from(text[0])], 1);
    while let (Some(here), Some(byte)) = (node, text.get(length)) {
        node = graph.nodes[here.index()]
            .edges
            .iter()
            .find(|it| it.0.ascii >> byte & 1 != 0)
            .map(|it| it.1);
        length += usize::from(node.is_some());
    }
    let Some(node) = node else {
        return Some(format!("{} is cut after {}", shown(text), shown(&text[..length])));
    };
    let verdict = match is_listed {
        true => verdict_of_key(graph, text, super::folds(steps.compiled)),
        false => chosen.listing.firsts[usize::from(text[0])],
    };
    let why = match graph.nodes[node.index()].own {
        _ if verdict.rule() == Some(rule) => return None,
        Verdict::Easy(own, _) if own == rule && text.len() > Windows::KEYED => {
            format!(
                "is longer than {} bytes, and its first byte does not tell its rule",
                Windows::KEYED
            )
        }
        Verdict::Easy(own, _) if own == rule && is_listed => {
            "is another token in another case, or after some other text".into()
        }
        Verdict::Easy(own, _) if own == rule => {
            "is one of too many texts that start alike and have different rules".into()
        }
        _ => "is only this token before a few bytes, or once more of the text has been read".into(),
    };
    Some(format!("{} {why}", shown(text)))
}
