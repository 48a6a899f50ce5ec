//! Runs: the bytes that a scan can pass over many at a time.

use lexgen_runtime::format::{Class, Outcome};

use super::classes::Classes;
use crate::alphabet::Alphabet;
use crate::tdfa::{Machine, StateId};

/// By byte.
pub(super) type Members = [bool; 256];

/// The bytes of the classes that `holds` for, as far as a run can have them: of characters that
/// are not ASCII it has all or none, and of such bytes all or none of each 16.
pub(super) fn members(
    alphabet: &Alphabet,
    classes: &Classes,
    holds: impl Fn(Class) -> bool,
) -> Members {
    let by_class: Vec<bool> = (0..alphabet.classes.len()).map(Class::new).map(holds).collect();
    let has = |byte: usize| classes.of_byte(byte as u8).iter().all(|class| by_class[class.index()]);
    let all_characters =
        alphabet.real().all(|class| by_class[class.index()] || !alphabet.has_non_ascii(class));
    let mut members = [false; 256];
    for (high, sixteen) in members.chunks_mut(16).enumerate() {
        match high {
            ..8 => (0..16).for_each(|low| sixteen[low] = has(16 * high + low)),
            _ if alphabet.characters => sixteen.fill(all_characters),
            _ => sixteen.fill((16 * high..16 * high + 16).all(has)),
        }
    }
    members
}

/// Whether a mode with these `starts` can drop a symbol of `class` without a token.
///
/// It can if the symbol leads to a state that ends a skipped token, or stays put on symbols that
/// would lead to it anyway. Starting again after each such symbol then changes nothing.
pub(super) fn is_blank(
    alphabet: &Alphabet,
    machine: &Machine,
    outcomes: &[Outcome],
    starts: &[StateId],
    class: Class,
) -> bool {
    let after =
        |state: StateId, class| machine.goes_to(machine.states[state.index()].transition(class));
    let all_lead_to =
        |blanks, class| starts.iter().all(|&start| after(start, class) == Some(blanks));
    let Some(blanks) = after(starts[0], class).filter(|&blanks| all_lead_to(blanks, class)) else {
        return false;
    };
    [Class::END].into_iter().chain(alphabet.real()).all(|next| {
        match machine.finishes(machine.states[blanks.index()].transition(next)) {
            Some(rule) => outcomes[rule.index()].is(Outcome::DROPPED),
            None => after(blanks, next) == Some(blanks) && all_lead_to(blanks, next),
        }
    })
}
