//! Which parts of the automata are drawn. A real lexer's whole graph is no use to anyone.

use lexgen_core::diagnostic::shorten;
use lexgen_core::grammar::RuleId;
use lexgen_core::tdfa::StateId;
use lexgen_dynamic::Compiled;
use serde_json::{Value, json};

use super::drawing::{Shape, Sketch};
use crate::graph::{Graph, Transition, label};
use crate::inspect::nodes;

/// Edges in one drawing.
const EDGES: usize = 24;
const NEIGHBORS: usize = 6;
/// Drawings of one kind. The rest have only their row of the table.
const DRAWINGS: usize = 1_500;

/// An arrow of a view.
type Edge<'a> = (StateId, &'a Transition);

pub fn all(compiled: &Compiled, graph: Option<&Graph>) -> Value {
    let rules = || (0..compiled.grammar.rules.len().min(DRAWINGS)).map(RuleId::new);
    let mut views = json!({"tnfa": rules().map(|rule| tnfa(compiled, rule)).collect::<Value>(), "whole": null, "rules": [], "states": []});
    if let Some(graph) = graph {
        let (incoming, all): (_, Vec<Edge<'_>>) =
            (graph.incoming(), graph.all().filter(|(_, it)| !it.fails()).collect());
        views["whole"] =
            if all.len() <= 2 * EDGES { draw(compiled, None, &all, 0) } else { Value::Null };
        views["rules"] = rules().map(|rule| ways_to(compiled, &all, &incoming, rule)).collect();
        views["states"] = (0..graph.states.len().min(DRAWINGS))
            .map(|state| around(compiled, graph, &incoming[state], StateId::new(state)))
            .collect();
    }
    views
}

fn draw(compiled: &Compiled, center: Option<StateId>, edges: &[Edge<'_>], omitted: usize) -> Value {
    let mut sketch = Sketch::default();
    center.map(|state| sketch.shape(Shape::State(state.index())));
    for (state, transition) in edges {
        let mut lines = [
            vec![shorten(&label(&compiled.alphabet, &transition.classes), 24)],
            transition.effects(),
        ]
        .concat();
        let to = match (transition.target, transition.accepts) {
            (Some(target), _) => Shape::State(target.index()),
            (None, rule) => lines
                .pop()
                .map(|_| Shape::Rule(rule.unwrap_or_default().index()))
                .expect("an accept is an effect"),
        };
        lines.truncate(4);
        sketch.edge(Shape::State(state.index()), to, lines.join("\n"));
    }
    if center.is_none() && edges.is_empty() { Value::Null } else { sketch.draw(omitted) }
}

fn around(compiled: &Compiled, graph: &Graph, incoming: &[Edge<'_>], state: StateId) -> Value {
    let before: Vec<Edge<'_>> =
        incoming.iter().copied().filter(|&(source, _)| source != state).collect();
    let after: Vec<Edge<'_>> =
        graph.states[state.index()].iter().filter(|it| !it.fails()).map(|it| (state, it)).collect();
    let edges: Vec<Edge<'_>> =
        before.iter().take(NEIGHBORS / 2).chain(after.iter().take(NEIGHBORS)).copied().collect();
    draw(compiled, Some(state), &edges, before.len() + after.len() - edges.len())
}

/// States are numbered breadth first, so the lowest ones that lead to a rule hold its shortest ways.
fn ways_to(
    compiled: &Compiled,
    all: &[Edge<'_>],
    incoming: &[Vec<Edge<'_>>],
    rule: RuleId,
) -> Value {
    let mut edges: Vec<Edge<'_>> =
        all.iter().copied().filter(|(_, it)| it.accepts == Some(rule)).collect();
    let mut omitted = edges.len().saturating_sub(NEIGHBORS / 2);
    edges.truncate(NEIGHBORS / 2);
    let (mut seen, mut next) = (Vec::new(), 0);
    while let Some(&(state, _)) = edges.get(next) {
        next += 1;
        if !seen.contains(&state) {
            seen.push(state);
            let is_near =
                |&(index, &(source, _)): &(usize, &Edge<'_>)| index < 2 || source == state;
            let room = EDGES.saturating_sub(edges.len());
            let near =
                incoming[state.index()].iter().enumerate().filter(is_near).map(|(_, &edge)| edge);
            let near: Vec<Edge<'_>> =
                near.filter(|(_, it)| it.accepts != Some(rule)).take(room).collect();
            omitted +=
                incoming[state.index()].iter().filter(|(_, it)| it.accepts != Some(rule)).count()
                    - near.len();
            edges.extend(near);
        }
    }
    edges.sort_by_key(|&(state, _)| state);
    draw(compiled, None, &edges, omitted)
}

fn tnfa(compiled: &Compiled, rule: RuleId) -> Value {
    let (mut sketch, count) = (Sketch::default(), nodes::of_rule(compiled, rule).count());
    let info = compiled.nfa.tnfa.rules[rule.index()];
    sketch.edge(Shape::Rule(rule.index()), Shape::Node(info.start.index()), String::new());
    for node in nodes::of_rule(compiled, rule).take(EDGES) {
        if let Some(start) = lexgen_core::tnfa::asked(compiled.nfa.tnfa.nodes[node.index()]) {
            sketch.edge(Shape::Node(node.index()), Shape::Node(start.index()), "asks".into());
        }
        for (label, next) in nodes::edges(compiled, node) {
            sketch.edge(Shape::Node(node.index()), Shape::Node(next.index()), shorten(&label, 24));
        }
    }
    if count == 0 { Value::Null } else { sketch.draw(count.saturating_sub(EDGES)) }
}
