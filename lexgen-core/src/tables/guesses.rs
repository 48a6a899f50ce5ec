//! What the fast scanner's walk assumes where it cannot know. A wrong guess only costs time.

use lexgen_runtime::format::{ModeId, Neighbor};

use crate::alphabet::Alphabet;
use crate::grammar::Grammar;
use crate::syntax::Change;
use crate::tdfa::{Machine, StateId};

/// For each mode, the one that `#[pop]` most likely returns to: the first other that pushes it.
pub(super) fn callers(grammar: &Grammar) -> Vec<ModeId> {
    let mut callers = vec![None; grammar.modes.len()];
    let changes = |mode: usize| {
        grammar.modes[mode]
            .rules
            .iter()
            .filter_map(|rule| grammar.rules[rule.index()].likely_change)
    };
    for mode in 0..callers.len() {
        for change in changes(mode) {
            if let Change::Push(callee) = change
                && callee.index() != mode
            {
                callers[callee.index()].get_or_insert(ModeId::new(mode));
            }
        }
    }
    for mode in 0..callers.len() {
        for change in changes(mode) {
            if let Change::Goto(peer) = change {
                callers[peer.index()] = callers[peer.index()].or(callers[mode]);
            }
        }
    }
    callers.into_iter().map(Option::unwrap_or_default).collect()
}

/// For each class, where the walk goes when no token can start with it.
///
/// Real input seldom has errors, so this mostly means that a lane began inside a string or a
/// comment. The guess is the state that stays put on this class and on the most other ASCII.
pub(super) fn shelters(alphabet: &Alphabet, machine: &Machine) -> Vec<Option<(ModeId, StateId)>> {
    let ascii = |ranges: &[(u32, u32)]| {
        ranges.iter().map(|&(first, last)| (last + 1).min(128).saturating_sub(first)).sum()
    };
    let weights: Vec<u32> = alphabet.classes.iter().map(|class| ascii(&class.ranges)).collect();
    let mut best = vec![(64, None); weights.len()];
    let mut seen = vec![false; machine.states.len()];
    for (mode, starts) in machine.starts.chunks(Neighbor::ALL.len()).enumerate() {
        let mut waiting = starts.to_vec();
        while let Some(id) = waiting.pop() {
            if std::mem::replace(&mut seen[id.index()], true) {
                continue;
            }
            let state = &machine.states[id.index()];
            waiting.extend(state.transitions.iter().filter_map(|transition| transition.target));
            if state.transitions.iter().any(|transition| transition.target == Some(id)) {
                let staying =
                    || alphabet.real().filter(|&class| state.transition(class).target == Some(id));
                let weight: u32 = staying().map(|class| weights[class.index()]).sum();
                for class in staying() {
                    if weight > best[class.index()].0 {
                        best[class.index()] = (weight, Some((ModeId::new(mode), id)));
                    }
                }
            }
        }
    }
    best.into_iter().map(|(_, shelter)| shelter).collect()
}
