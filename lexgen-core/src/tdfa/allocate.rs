//! Register allocation.
//!
//! The first edge into a state decides where its values live, and later edges copy theirs there.
//! A value stays where it was if it can. A new one goes straight to its tag's result register,
//! unless that holds a backup, so that most accepts copy nothing. Any choice would be correct.
//!
//! Before: a [`Tdfa`], whose states each have their own registers. After: a [`Machine`], with one set.
//! Laurikari makes a new register for each tag that is passed, and Trofimovich then merges them by an
//! analysis of interference. Choosing in one pass can cost a few more copies, and takes linear time.

use std::collections::VecDeque;

use lexgen_tables::Register;
use lexgen_threads::Interner;
use lexgen_threads::TagId;

use super::moves::{Move, sequence};
use super::{
    Action, ActionId, Edge, Machine, MachineState, State, StateId, Tdfa, Transition, Value,
};
use crate::tnfa::Nfa;

/// By local. Missing for one that nothing reads.
type Assignment = Vec<Option<Register>>;

fn result(tag: TagId) -> Register {
    Register(Register::END.0 + tag.0)
}

/// Also numbers the states breadth first, and drops those that no edge leads to any more.
pub fn allocate_registers(tdfa: &Tdfa, nfa: &Nfa) -> Machine {
    let first_spare = result(TagId::new(nfa.most_tags()));
    let mut machine = Machine {
        states: Vec::new(),
        starts: Vec::new(),
        kinds: tdfa.kinds.clone(),
        actions: vec![Action::default()],
        registers: first_spare.index(),
        states_before: tdfa.states.len(),
    };
    let mut actions = Interner::default();
    actions.intern(&[]);
    let mut placed: Vec<Option<(StateId, Assignment)>> = vec![None; tdfa.states.len()];
    let (mut waiting, mut count) = (VecDeque::new(), 0);
    let mut enqueue = |waiting: &mut VecDeque<_>, state: StateId| {
        waiting.push_back(state);
        count += 1;
        StateId::new(count - 1)
    };
    for &start in &tdfa.starts {
        let place =
            placed[start.index()].get_or_insert_with(|| (enqueue(&mut waiting, start), Vec::new()));
        machine.starts.push(place.0);
    }
    while let Some(id) = waiting.pop_front() {
        let state = &tdfa.states[id.index()];
        let here =
            placed[id.index()].as_ref().map_or_else(Vec::new, |(_, assignment)| assignment.clone());
        let mut transitions = Vec::with_capacity(state.edges.len());
        for edge in &state.edges {
            let target = edge.target.map(|target| {
                let next = &tdfa.states[target.index()];
                let place =
                    || (enqueue(&mut waiting, target), assign(edge, &here, next, first_spare));
                &*placed[target.index()].get_or_insert_with(place)
            });
            let mut id = 0;
            if edge.accept.is_some() || !edge.moves.is_empty() {
                let action = action(edge, &here, target.map(|(_, there)| there), first_spare);
                let highest =
                    action.operations.iter().map(|operation| operation.target.index() + 1);
                machine.registers = highest.fold(machine.registers, usize::max);
                let (number, is_new) = actions.intern(&key(&action));
                machine.actions.extend(is_new.then_some(action));
                id = number;
            }
            transitions
                .push(Transition { target: target.map(|(id, _)| *id), action: ActionId::new(id) });
        }
        machine.states.push(MachineState { row: state.row.clone(), transitions });
    }
    machine
}

fn key(action: &Action) -> Vec<u32> {
    action.operations.iter().flat_map(|operation| operation.pack()).collect()
}

fn assign(edge: &Edge, here: &Assignment, target: &State, first_spare: Register) -> Assignment {
    let mut there: Assignment = vec![None; edge.moves.len()];
    let first_free = result(TagId::new(target.backed_up));
    let is_free =
        |there: &Assignment, register| register >= first_free && !there.contains(&Some(register));
    for (local, value) in edge.moves.iter().enumerate() {
        let old = value.and_then(Value::source).and_then(|source| here[source.index()]);
        there[local] = old.filter(|&register| is_free(&there, register));
    }
    let mut spares = (first_spare.0..).map(Register);
    for local in (0..there.len()).filter(|&local| edge.moves[local].is_some()) {
        there[local] = there[local]
            .or_else(|| {
                Some(result(target.tags[local])).filter(|&register| is_free(&there, register))
            })
            .or_else(|| spares.find(|&register| is_free(&there, register)));
    }
    there
}

fn action(
    edge: &Edge,
    here: &Assignment,
    there: Option<&Assignment>,
    first_spare: Register,
) -> Action {
    let to_move = |target: Register, value: Value| {
        let source = value.source().and_then(|source| here[source.index()]);
        let (source, addend) = match (source, value) {
            (Some(register), _) => (register, 0),
            (None, Value::Behind(bytes)) => (Register::POSITION, -i32::from(bytes)),
            (None, _) => (Register::ZERO, -1),
        };
        let appends = if let Value::Appended { count, .. } = value { count } else { 0 };
        Move { target, source, addend, appends }
    };
    let mut moves = Vec::new();
    for (&value, &register) in edge.moves.iter().zip(there.into_iter().flatten()) {
        moves.extend(register.zip(value).map(|(register, value)| to_move(register, value)));
    }
    if let Some(accept) = &edge.accept {
        let values = accept.values.iter().enumerate();
        moves.extend(values.map(|(tag, &value)| to_move(result(TagId::new(tag)), value)));
        moves.push(Move {
            target: Register::RULE,
            source: Register::ZERO,
            addend: accept.rule.0.into(),
            appends: 0,
        });
    }
    let accepts = edge.accept.as_ref().map(|accept| accept.rule);
    Action { operations: sequence(moves, first_spare), accepts }
}
