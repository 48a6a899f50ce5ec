//! Removes what no result depends on: states, accepts and register moves.
//!
//! An accept that is left on an edge into another state is a backup: the scan can fail from there
//! and step back to it. In the loop of `[a-z]+` there is none, since every way out accepts again.
//!
//! Before: every edge that leaves a match behind accepts it. After: each accept is the result for some input,
//! and each move is read on the way to one.

use super::{EdgeId, Local, StateId, Tdfa};

pub fn remove_dead_work(tdfa: &mut Tdfa) {
    let mut incoming = vec![Vec::new(); tdfa.states.len()];
    for (index, state) in tdfa.states.iter().enumerate() {
        for (id, edge) in state.edges.iter().enumerate() {
            if let Some(target) = edge.target {
                incoming[target.index()].push((StateId::new(index), EdgeId::new(id)));
            }
        }
    }
    remove_futile_states(tdfa, &incoming);
    remove_needless_backups(tdfa, &incoming);
    remove_dead_moves(tdfa, &incoming);
}

/// By state: the edges that enter it.
type Incoming = [Vec<(StateId, EdgeId)>];

/// Spreads `marked` backwards over the edges that `passes` lets through.
fn spread(marked: &mut [bool], incoming: &Incoming, passes: impl Fn(StateId, EdgeId) -> bool) {
    let mut waiting: Vec<usize> = (0..marked.len()).filter(|&state| marked[state]).collect();
    while let Some(state) = waiting.pop() {
        for &(source, edge) in &incoming[state] {
            if !marked[source.index()] && passes(source, edge) {
                marked[source.index()] = true;
                waiting.push(source.index());
            }
        }
    }
}

/// Stops instead of entering a state from which nothing is accepted.
fn remove_futile_states(tdfa: &mut Tdfa, incoming: &Incoming) {
    let mut useful: Vec<bool> = tdfa
        .states
        .iter()
        .map(|state| state.edges.iter().any(|edge| edge.accept.is_some()))
        .collect();
    spread(&mut useful, incoming, |_, _| true);
    for state in (0..useful.len()).filter(|&state| !useful[state]) {
        for &(source, edge) in &incoming[state] {
            let edge = &mut tdfa.states[source.index()].edges[edge.index()];
            (edge.target, edge.moves) = (None, Vec::new());
        }
    }
}

fn remove_needless_backups(tdfa: &mut Tdfa, incoming: &Incoming) {
    let states = &mut tdfa.states;
    let mut can_fail: Vec<bool> = (states.iter())
        .map(|state| {
            state.used_edges().any(|(_, edge)| edge.target.is_none() && edge.accept.is_none())
        })
        .collect();
    spread(&mut can_fail, incoming, |source, edge| {
        states[source.index()].edges[edge.index()].accept.is_none()
    });

    let mut backups = Vec::new();
    for edge in states.iter_mut().flat_map(|state| &mut state.edges) {
        match (edge.target, &edge.accept) {
            (Some(target), Some(accept)) if can_fail[target.index()] => {
                backups.push((target, accept.values.len()))
            }
            (Some(_), Some(_)) => edge.accept = None,
            _ => {}
        }
    }
    while let Some((state, tags)) = backups.pop() {
        let state = &mut states[state.index()];
        if state.backed_up < tags {
            state.backed_up = tags;
            let onward = state
                .edges
                .iter()
                .filter(|edge| edge.accept.is_none())
                .filter_map(|edge| edge.target);
            backups.extend(
                onward.filter(|target| can_fail[target.index()]).map(|target| (target, tags)),
            );
        }
    }
}

fn remove_dead_moves(tdfa: &mut Tdfa, incoming: &Incoming) {
    let states = &mut tdfa.states;
    let mut live: Vec<Vec<bool>> =
        states.iter().map(|state| vec![false; state.tags.len()]).collect();
    let mut waiting: Vec<(StateId, Local)> = Vec::new();
    for (index, state) in states.iter().enumerate().filter(|(_, state)| !state.tags.is_empty()) {
        let values =
            state.edges.iter().flat_map(|edge| &edge.accept).flat_map(|accept| &accept.values);
        waiting.extend(
            values.filter_map(|value| value.source()).map(|local| (StateId::new(index), local)),
        );
    }
    while let Some((state, local)) = waiting.pop() {
        if !std::mem::replace(&mut live[state.index()][local.index()], true) {
            for &(source, edge) in &incoming[state.index()] {
                let value = states[source.index()].edges[edge.index()].moves.get(local.index());
                waiting.extend(
                    value.and_then(|value| (*value)?.source()).map(|local| (source, local)),
                );
            }
        }
    }
    for (state, live) in live.iter().enumerate().filter(|(_, live)| !live.is_empty()) {
        for &(source, edge) in &incoming[state] {
            let moves = &mut states[source.index()].edges[edge.index()].moves;
            moves
                .iter_mut()
                .zip(live)
                .filter(|(_, live)| !**live)
                .for_each(|(value, _)| *value = None);
        }
    }
}
