//! What each state could have read, for the errors that stop in it.

use lexgen_runtime::format::{Class, Expected};

use crate::alphabet::Alphabet;
use crate::tdfa::{Machine, MachineState};

pub(super) struct Expectations {
    /// By class: a bit for each of its ASCII symbols, and whether it has others.
    classes: Vec<(u128, bool)>,
}

impl Expectations {
    pub(super) fn new(alphabet: &Alphabet) -> Self {
        let mut classes: Vec<_> = (0..alphabet.classes.len())
            .map(|class| (0, alphabet.has_non_ascii(Class::new(class))))
            .collect();
        (0..128).for_each(|byte| classes[alphabet.class_of(byte).index()].0 |= 1 << byte);
        Self { classes }
    }

    pub(super) fn of(&self, machine: &Machine, state: &MachineState) -> Expected {
        let (mut ascii, mut closers, mut non_ascii) = (0, 0, false);
        let accepts = |transition| machine.action(transition).accepts.is_some();
        for (&(bits, has_others), edge) in self.classes.iter().zip(&state.row) {
            let transition = state.transitions[edge.index()];
            if transition.target.is_some() || accepts(transition) {
                let at_end = transition
                    .target
                    .map(|next| machine.states[next.index()].transition(Class::END));
                closers |=
                    if accepts(transition) || at_end.is_some_and(accepts) { bits } else { 0 };
                (ascii, non_ascii) = (ascii | bits, non_ascii | has_others);
            }
        }
        Expected::new(ascii, closers, non_ascii)
    }
}
