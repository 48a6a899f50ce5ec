//! Stops reading a context as soon as it cannot change the result.
//!
//! For each edge into a state that only reads contexts, this runs all futures with symbolic values.
//! If they all give the same token, the edge gives it at once: `name / "("` ends on seeing the `(`.
//!
//! The tokens stay the same. The papers have no such pass, since a matcher that needs no next token can read on.

use lexgen_tables::RuleId;

use super::{Accept, Edge, EdgeId, State, StateId, Tdfa, Value};
use crate::alphabet::Alphabet;
use crate::tnfa::Nfa;

/// Past these, an edge is left as it is, which is always right.
const FUTURES_PER_EDGE: usize = 128;
const FUTURES: usize = 200_000;

/// In terms of the edge being settled, or `None` if it depends on what follows.
type Known = Option<Value>;

/// Where some input can lead after the edge being settled.
#[derive(Clone, PartialEq)]
struct Future {
    state: StateId,
    locals: Vec<Known>,
    /// The last accept since the edge.
    best: Option<(RuleId, Vec<Known>)>,
    /// Bytes read since the edge, while that is known and within the longest fixed context.
    distance: Option<u16>,
}

/// Keeps the limit over all edges.
struct Settler<'a> {
    alphabet: &'a Alphabet,
    longest_context: u16,
    allowance: usize,
}

pub fn settle(tdfa: &mut Tdfa, nfa: &Nfa, alphabet: &Alphabet) {
    if !nfa.rules.iter().any(|rule| rule.has_context) {
        return;
    }
    let longest_context =
        nfa.tnfa.rules.iter().filter_map(|rule| rule.end_distance).max().unwrap_or(0);
    let mut settler = Settler { alphabet, longest_context, allowance: FUTURES };
    // Later states first, so that earlier ones find their work done.
    for state in (0..tdfa.states.len()).rev() {
        for index in 0..tdfa.states[state].edges.len() {
            if let Some(edge) = settler.settled(tdfa, &tdfa.states[state], EdgeId::new(index)) {
                tdfa.states[state].edges[index] = edge;
            }
        }
    }
}

impl Settler<'_> {
    fn settled(&mut self, tdfa: &Tdfa, state: &State, id: EdgeId) -> Option<Edge> {
        let edge = &state.edges[id.index()];
        let target = edge.target.filter(|target| tdfa.states[target.index()].past_heads)?;
        let best =
            edge.accept.as_ref().map(|it| (it.rule, it.values.iter().copied().map(Some).collect()));
        let distance = self.advance(Some(0), state, id);
        let mut futures =
            vec![Future { state: target, locals: edge.moves.clone(), best, distance }];
        let mut first = None;
        let mut next = 0;
        while let Some(future) = futures.get(next).cloned() {
            next += 1;
            self.allowance = self.allowance.checked_sub(1).filter(|_| next <= FUTURES_PER_EDGE)?;
            let state = &tdfa.states[future.state.index()];
            for (id, edge) in state.used_edges() {
                let known = |value: Value| future.translate(value);
                let accepted = edge
                    .accept
                    .as_ref()
                    .map(|it| (it.rule, it.values.iter().copied().map(known).collect()));
                let best: Option<(_, Vec<Known>)> = accepted.or_else(|| future.best.clone());
                if let Some(target) = edge.target {
                    let locals = edge.moves.iter().map(|value| value.and_then(known)).collect();
                    let later = Future {
                        state: target,
                        locals,
                        best,
                        distance: self.advance(future.distance, state, id),
                    };
                    if !futures.contains(&later) {
                        futures.push(later);
                    }
                    continue;
                }
                let outcome = best?;
                if outcome.1.contains(&None) || *first.get_or_insert(outcome.clone()) != outcome {
                    return None;
                }
            }
        }
        let (rule, values) = first?;
        let accept = Accept { rule, values: values.into_iter().flatten().collect() };
        Some(Edge { accept: Some(accept), ..Edge::default() })
    }

    fn advance(&self, distance: Option<u16>, state: &State, edge: EdgeId) -> Option<u16> {
        let distance = distance.filter(|&distance| distance < self.longest_context)?;
        let classes = self.alphabet.real().filter(|class| state.row[class.index()] == edge);
        let mut widths = classes.map(|class| self.alphabet.classes[class.index()].width);
        let width = widths.next()?.filter(|&first| widths.all(|width| width == Some(first)))?;
        distance.checked_add(width as u16)
    }
}

impl Future {
    fn translate(&self, value: Value) -> Known {
        match value {
            Value::Unset => Some(Value::Unset),
            Value::Local(local) => self.locals[local.index()],
            Value::Behind(bytes) => bytes.checked_sub(self.distance?).map(Value::Behind),
            Value::Appended { .. } => None,
        }
    }
}
