//! Whether a scan can read far in vain. A lexer in which none can links no memo.

use lexgen_tables::Class;
use lexgen_tables::SHORT_STEP_BACK;

use crate::tdfa::{Machine, MachineState, Transition};

/// Whether a scan can stop more than [`SHORT_STEP_BACK`] bytes after its last accept, or after its start if it has none.
pub(super) fn can_be_long(machine: &Machine) -> bool {
    let is_idle = |transition: &Transition| machine.action(*transition).accepts.is_none();
    let can_fail = |state: &MachineState| {
        let classes =
            [Class::END].into_iter().chain((Class::FIRST.index()..state.row.len()).map(Class::new));
        classes.map(|class| state.transition(class)).any(|it| it.target.is_none() && is_idle(&it))
    };
    // By state: whether a scan can fail from there after as many symbols as there have been rounds.
    let mut fails: Vec<bool> = machine.states.iter().map(can_fail).collect();
    for _ in 1..SHORT_STEP_BACK / char::MAX.len_utf8() {
        let mut sooner = vec![false; fails.len()];
        for (index, state) in machine.states.iter().enumerate() {
            for transition in state.transitions.iter().filter(|it| is_idle(it)) {
                let Some(target) = transition.target.filter(|it| fails[it.index()]) else {
                    continue;
                };
                if target.index() == index {
                    return true;
                }
                sooner[index] = true;
            }
        }
        if !sooner.contains(&true) {
            return false;
        }
        fails = sooner;
    }
    true
}
