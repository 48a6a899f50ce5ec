//! What each state could have read, for the errors that stop in it.

use lexgen_tables::{Class, Expected};

use crate::alphabet::Alphabet;
use crate::tdfa::{Machine, MachineState};

/// What is known of each class, to sum it up for a state.
pub(super) struct Expectations {
    /// By class: a bit for each of its ASCII symbols, whether it has others, and their first bytes.
    classes: Vec<(u128, bool, u64)>,
}

impl Expectations {
    pub(super) fn new(alphabet: &Alphabet, has_long_errors: bool) -> Self {
        let mut classes: Vec<_> = (0..alphabet.classes.len())
            .map(|class| (0, alphabet.has_non_ascii(Class::new(class)), 0))
            .collect();
        (0..128).for_each(|byte| classes[alphabet.class_of(byte).index()].0 |= 1 << byte);
        if has_long_errors && alphabet.characters {
            for (class, (.., first_bytes)) in alphabet.classes.iter().zip(&mut classes) {
                for &(first, last) in class.ranges.iter().filter(|range| range.1 >= 0x80) {
                    *first_bytes |= (2 << bit_of(last)) - (1 << bit_of(first.max(0x80)));
                }
            }
        }
        Self { classes }
    }

    pub(super) fn of(&self, machine: &Machine, state: &MachineState) -> Expected {
        let (mut ascii, mut closers, mut non_ascii, mut first_bytes) = (0, 0, false, 0);
        let accepts = |transition| machine.action(transition).accepts.is_some();
        for (&(bits, has_others, firsts), edge) in self.classes.iter().zip(&state.row) {
            let transition = state.transitions[edge.index()];
            if transition.target.is_some() || accepts(transition) {
                let at_end = transition
                    .target
                    .map(|next| machine.states[next.index()].transition(Class::END));
                closers |=
                    if accepts(transition) || at_end.is_some_and(accepts) { bits } else { 0 };
                (ascii, non_ascii) = (ascii | bits, non_ascii | has_others);
                first_bytes |= firsts;
            }
        }
        Expected { first_bytes, ..Expected::new(ascii, closers, non_ascii) }
    }
}

/// The bit of [`Expected::first_bytes`] for a code point beyond ASCII.
fn bit_of(point: u32) -> u32 {
    let first_byte = match point {
        ..0x800 => 0xC0 | point >> 6,
        0x800..0x1_0000 => 0xE0 | point >> 12,
        _ => 0xF0 | point >> 18,
    };
    first_byte - u32::from(Expected::FIRST_BYTE)
}
