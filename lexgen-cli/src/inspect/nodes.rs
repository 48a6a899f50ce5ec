//! The TNFA in words, for every format.

use lexgen_core::alphabet::truth_table;
use lexgen_core::grammar::{Look, RuleId};
use lexgen_core::tnfa::{Anchor, Place, Position};
use lexgen_dynamic::Compiled;
use lexgen_runtime::threads::{Effect, Node, NodeId, TagId};

use crate::graph::label;

const LOOKS: [&str; 18] = [
    r"\A",
    r"\z",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"\b",
    r"\B",
    r"(?-u:\<)",
    r"(?-u:\>)",
    r"\<",
    r"\>",
    r"(?-u:\b{start-half})",
    r"(?-u:\b{end-half})",
    r"\b{start-half}",
    r"\b{end-half}",
];

/// A rule's nodes, and then its lookarounds'. They were built backwards, so this is the order in which they are met.
pub fn of_rule(compiled: &Compiled, rule: RuleId) -> impl Iterator<Item = NodeId> + use<> {
    let has_pattern = compiled.grammar.rules[rule.index()].has_pattern();
    let own = &compiled.nfa.rules[rule.index()];
    (own.nodes.clone().rev().chain(own.lookarounds.clone().rev()))
        .filter(move |_| has_pattern)
        .map(NodeId::new)
}

/// Each edge's label and target, the highest priority first. An accept has none.
pub fn edges(compiled: &Compiled, node: NodeId) -> Vec<(String, NodeId)> {
    let (label, next) = match compiled.nfa.tnfa.nodes[node.index()] {
        Node::Accept => return Vec::new(),
        Node::Split { first, second } => {
            return vec![("1st".into(), first), ("2nd".into(), second)];
        }
        Node::Symbol { set, next } => {
            (label(&compiled.alphabet, &compiled.nfa.tnfa.sets[set.index()]), next)
        }
        Node::Look { allowed, next } => {
            let is_it = |&index: &usize| {
                Look::from_repr(1 << index).is_some_and(|look| truth_table(look) == allowed)
            };
            let other = if allowed == 0 { "never" } else { "assertions" };
            ((0..LOOKS.len()).find(is_it).map_or(other, |index| LOOKS[index]).into(), next)
        }
        node @ (Node::Ahead { start, negated, next }
        | Node::Behind { start, negated, next, .. }) => {
            let side = if matches!(node, Node::Ahead { .. }) { "ahead" } else { "behind" };
            (format!("{} {} matches {side}", if negated { "unless" } else { "if" }, start.0), next)
        }
        Node::Tag { tag, effect, next } => {
            let verb = match effect {
                Effect::Set => "set",
                Effect::Clear => "clear",
                Effect::Append => "append to",
            };
            (format!("{verb} {}", tag_name(tag, 't')), next)
        }
        Node::Open { next } => ("begin longest".into(), next),
        Node::Close { next } => ("end longest".into(), next),
        Node::Yield { next } => ("yield to \\r".into(), next),
        Node::Empty { next } => ("ε".into(), next),
    };
    vec![(label, next)]
}

/// A tag's result is in the register with its number.
fn tag_name(tag: TagId, letter: char) -> String {
    if tag == TagId::END { "end".into() } else { format!("{letter}{}", tag.0) }
}

/// Where each of a rule's captures is found. `letter` is `t` for tags and `r` for registers.
pub fn captures(compiled: &Compiled, rule: RuleId, letter: char) -> Vec<String> {
    let position = |Position { anchor, distance }| {
        let anchor = match anchor {
            Anchor::Start => "start".into(),
            Anchor::End => "end".into(),
            Anchor::Tag(tag) => tag_name(tag, letter),
        };
        if distance == 0 { anchor } else { format!("{anchor}{distance:+}") }
    };
    let captures = compiled.grammar.rules[rule.index()]
        .captures
        .iter()
        .zip(&compiled.nfa.rules[rule.index()].layout.places);
    let describe = |(capture, &place): (&lexgen_core::grammar::Capture, &Place)| match place {
        Place::Span([start, end]) => {
            format!("{} = {}..{}", capture.label.name, position(start), position(end))
        }
        Place::Tail => format!("{} = the tail", capture.label.name),
        Place::History(tag) => {
            format!("{}[] = the history of {}", capture.label.name, tag_name(tag, letter))
        }
    };
    captures.map(describe).collect()
}
