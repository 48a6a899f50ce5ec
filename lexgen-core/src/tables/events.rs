//! Which register operations the fast scanner has to replay for captures, and the marks for them.
//!
//! A replay knows the rule and the token's end, and starts with every tag unset. What is left is
//! mostly setting one or two registers to the position, which a mark can say by itself.

use lexgen_runtime::format::{Entry, Mark, Operation, Register};

use crate::tdfa::{Action, Machine, StateId};

/// By state: a bit for each register that may have been given a value since the token started.
pub(super) struct Written(Vec<u128>);

/// The last bit stands for all the higher registers too.
fn bit(register: Register) -> u128 {
    1 << register.0.min(127)
}

fn is_unset(operation: &Operation) -> bool {
    operation.source == Register::ZERO
}

impl Written {
    pub(super) fn new(machine: &Machine) -> Self {
        let mut written = vec![0; machine.states.len()];
        let has_tags = machine.registers > Register::END.index() + 1;
        let mut waiting: Vec<usize> = (0..written.len()).rev().filter(|_| has_tags).collect();
        while let Some(state) = waiting.pop() {
            for transition in &machine.states[state].transitions {
                let writes = machine.actions[transition.action.index()]
                    .operations
                    .iter()
                    .filter(|it| !is_unset(it));
                let after =
                    writes.fold(written[state], |bits, operation| bits | bit(operation.target));
                if let Some(target) =
                    transition.target.filter(|target| after & !written[target.index()] != 0)
                {
                    written[target.index()] |= after;
                    waiting.push(target.index());
                }
            }
        }
        Self(written)
    }

    /// The mark for `action`, taken in `state` by way of `entry`. Nothing if it cannot be numbered.
    pub(super) fn mark(&self, state: StateId, action: &Action, entry: Entry) -> Option<Mark> {
        let Entry::Edge(edge) = entry else { return Some(Mark(0)) };
        let is_needed = |it: &&Operation| {
            it.target > Register::END
                && !(is_unset(it) && self.0[state.index()] & bit(it.target) == 0)
        };
        let needed: Vec<&Operation> = action.operations.iter().filter(is_needed).collect();
        let only_sets = needed.len() <= 2
            && needed.iter().all(|it| it.source == Register::POSITION && it.addend == 0);
        let targets =
            [0, 1].map(|index| needed.get(index).map_or(Register::POSITION, |it| it.target));
        Mark::setting(targets)
            .filter(|_| only_sets)
            .or_else(|| Some(Mark(Mark::EDGE | index(edge as usize)?)))
    }
}

/// `number`, if it fits a mark.
pub(super) fn index(number: usize) -> Option<u16> {
    u16::try_from(number).ok().filter(|&index| index < Mark::INDEX)
}
