//! The sizes of the four forms of the TNFA (Gray 2022, §§2.4, 3.3–3.5).

use std::collections::{BTreeSet, HashSet};

use lexgen_core::Options;
use lexgen_core::tnfa::{self, Form, successors};
use lexgen_dynamic::Compiled;
use lexgen_runtime::threads::{Node, Tnfa};

/// Nodes to visit for one form. Flattening can be quadratic.
const WORK: usize = 20_000_000;

/// That of one form.
pub struct Size {
    pub form: Form,
    pub states: usize,
    /// Missing if there are too many to count.
    pub edges: Option<usize>,
}

/// Thompson's automaton is counted with its ε-edges, and the others with those flattened.
pub fn sizes(compiled: &Compiled) -> [Size; 4] {
    Form::ALL.map(|form| {
        let tnfa = tnfa::build_unlimited(
            &compiled.grammar,
            &compiled.alphabet,
            Options { form, ..Options::default() },
        )
        .tnfa;
        let (states, edges) = match form {
            Form::Thompson => (
                tnfa.nodes.len(),
                Some(tnfa.nodes.iter().flat_map(|&node| successors(node)).count()),
            ),
            _ => flattened(&tnfa),
        };
        Size { form, states, edges }
    })
}

fn flattened(tnfa: &Tnfa) -> (usize, Option<usize>) {
    let after_symbols = tnfa
        .nodes
        .iter()
        .filter_map(|node| if let Node::Symbol { next, .. } = node { Some(*next) } else { None });
    let starts = tnfa
        .rules
        .iter()
        .map(|rule| rule.start)
        .chain(tnfa.nodes.iter().copied().filter_map(lexgen_core::tnfa::asked));
    let states: BTreeSet<_> = starts.chain(after_symbols).collect();
    let mut work = 0;
    let edges = states.iter().map(|&state| {
        let (mut seen, mut edges, mut waiting) = (HashSet::new(), HashSet::new(), vec![state]);
        while let Some(id) = waiting.pop() {
            match tnfa.nodes[id.index()] {
                _ if !seen.insert(id) => {}
                Node::Symbol { set, next } => drop(edges.insert((set, next))),
                node => waiting.extend(successors(node)),
            }
        }
        work += seen.len();
        (work <= WORK).then_some(edges.len())
    });
    (states.len(), edges.sum())
}
