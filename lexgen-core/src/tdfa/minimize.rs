//! Merges states that run the same operations on every input.
//!
//! Moore's refinement, but a round only looks at states with a successor that has just changed
//! block, so a long chain of states does not take a full pass for each link.
//!
//! After it, no two states do the same. Two that differ only in which registers they use stay apart.

use super::{EdgeId, Machine, MachineState, StateId, Transition};
use crate::order;
use lexgen_threads::Interner;

/// Table cells to examine. Past this the machine stays as it is, which is only larger.
const WORK: usize = 40_000_000;
/// What looking at a state counts as, besides its cells.
const WORK_PER_STATE: usize = 32;

pub fn minimize(mut machine: Machine) -> Machine {
    let Some(blocks) = refine(&machine) else { return machine };
    // Blocks are numbered by their first state, which keeps the breadth-first order.
    let (mut numbers, mut firsts) = (vec![None; machine.states.len()], Vec::new());
    let renumber = |(state, &block): (usize, &usize)| {
        *numbers[block].get_or_insert_with(|| {
            firsts.push(state);
            StateId::new(firsts.len() - 1)
        })
    };
    let new: Vec<StateId> = blocks.iter().enumerate().map(renumber).collect();
    machine.states = firsts
        .iter()
        .map(|&state| merged(std::mem::take(&mut machine.states[state]), &new))
        .collect();
    machine.starts.iter_mut().for_each(|start| *start = new[start.index()]);
    // A look-behind may turn out to say nothing about the text before a token.
    let first = machine.starts.len() / machine.kinds.examples.len();
    if machine.starts.chunks(first).all(|starts| *starts == machine.starts[..first]) {
        machine.starts.truncate(first);
        machine.kinds = super::Kinds::default();
    }
    machine
}

fn merged(mut state: MachineState, new: &[StateId]) -> MachineState {
    let (mut transitions, mut places) = (Vec::new(), Vec::new());
    for old in &state.transitions {
        let transition =
            Transition { target: old.target.map(|target| new[target.index()]), ..*old };
        places.push(EdgeId::new(
            transitions.iter().position(|&it| it == transition).unwrap_or_else(|| {
                transitions.push(transition);
                transitions.len() - 1
            }),
        ));
    }
    if transitions.len() < places.len() {
        state.row.iter_mut().for_each(|edge| *edge = places[edge.index()]);
    }
    MachineState { row: state.row, transitions }
}

/// Each state's block.
fn refine(machine: &Machine) -> Option<Vec<usize>> {
    let count = machine.states.len();
    let sources = machine.sources();
    let (mut blocks, mut sizes) = (vec![0; count], vec![count]);
    let (mut dirty, mut is_dirty): (Vec<usize>, _) = ((0..count).collect(), vec![false; count]);
    let (mut signatures, mut key, mut allowance) = (Interner::default(), Vec::new(), WORK);
    while !dirty.is_empty() {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        signatures.clear();
        for state in dirty.drain(..) {
            is_dirty[state] = false;
            // A state that is alone cannot be split further.
            if sizes[blocks[state]] > 1 {
                signature(&machine.states[state], blocks[state], &blocks, &mut key);
                allowance =
                    allowance.checked_sub(WORK_PER_STATE + machine.states[state].row.len())?;
                match signatures.intern(&key) {
                    (_, true) => groups.push(vec![state]),
                    (group, false) => groups[group].push(state),
                }
            }
        }
        // The states that were not looked at keep their block, or else the largest group does.
        order::sort_by_key(&mut groups, Vec::len);
        for group in groups {
            let old = blocks[group[0]];
            if sizes[old] == group.len() {
                continue;
            }
            sizes[old] -= group.len();
            sizes.push(group.len());
            for state in group {
                blocks[state] = sizes.len() - 1;
                let unseen = sources[state]
                    .iter()
                    .map(|source| source.index())
                    .filter(|&source| !std::mem::replace(&mut is_dirty[source], true));
                dirty.extend(unseen);
            }
        }
    }
    Some(blocks)
}

/// The state's block, then where along its row the action or the target's block changes, and to what.
fn signature(state: &MachineState, block: usize, blocks: &[usize], key: &mut Vec<u32>) {
    key.clear();
    key.push(block as u32);
    let (mut last_edge, mut last) = (None, None);
    for (class, &edge) in state.row.iter().enumerate() {
        if last_edge.replace(edge) == Some(edge) {
            continue;
        }
        let Transition { target, action } = state.transitions[edge.index()];
        let target = target.map_or(u32::MAX, |target| blocks[target.index()] as u32);
        if last.replace((action, target)) != Some((action, target)) {
            key.extend_from_slice(&[class as u32, action.0, target]);
        }
    }
}
