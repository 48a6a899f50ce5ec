//! Samples from the TNFA, for a lexer whose TDFA is too large: one through each edge that reads.

use std::collections::hash_map::{Entry, HashMap};
use std::collections::{BTreeSet, VecDeque};

use lexgen_core::grammar::ModeId;
use lexgen_core::tnfa::successors;
use lexgen_dynamic::Compiled;
use lexgen_runtime::threads::{Node, NodeId};

use super::Sample;
use crate::texts::complete;

/// Nodes for each rule. Past this, only the first are covered.
const MOST: usize = 2_000;

pub fn of_tnfa(compiled: &Compiled) -> Vec<Sample> {
    let tnfa = &compiled.nfa.tnfa;
    let mut inputs = BTreeSet::new();
    for (mode, rules) in tnfa.modes.iter().enumerate() {
        for (node, before) in
            rules.iter().flat_map(|rule| shortest(compiled, tnfa.rules[rule.index()].start))
        {
            let is_accept = |(node, _): &(NodeId, _)| tnfa.nodes[node.index()] == Node::Accept;
            if matches!(tnfa.nodes[node.index()], Node::Symbol { .. })
                && let Some((_, after)) = shortest(compiled, node).into_iter().find(is_accept)
            {
                inputs.insert((ModeId::new(mode), false, [&before[..], &after].concat()));
                inputs.insert((ModeId::new(mode), true, before));
            }
        }
    }
    let sample = |(mode, is_miss, mut input): (_, _, Vec<u8>)| {
        (!compiled.grammar.utf8 || complete(&mut input)).then_some(Sample {
            input,
            mode,
            from: 0,
            start: 0,
            is_miss,
        })
    };
    inputs.into_iter().filter_map(sample).collect()
}

/// A short text to each node, whatever the assertions on the way.
fn shortest(compiled: &Compiled, start: NodeId) -> Vec<(NodeId, Vec<u8>)> {
    let (tnfa, mut found, mut waiting) =
        (&compiled.nfa.tnfa, HashMap::new(), VecDeque::from([(start, Vec::new())]));
    while let Some((id, text)) = waiting.pop_front().filter(|_| found.len() < MOST) {
        if let Entry::Vacant(unseen) = found.entry(id) {
            match tnfa.nodes[id.index()] {
                Node::Symbol { set, next } => {
                    let symbol = tnfa.sets[set.index()]
                        .last()
                        .map(|&class| compiled.alphabet.example(class));
                    waiting.extend(symbol.map(|symbol| (next, [&text[..], &symbol].concat())));
                }
                node => successors(node).for_each(|next| waiting.push_front((next, text.clone()))),
            }
            unseen.insert(text);
        }
    }
    found.into_iter().collect()
}
