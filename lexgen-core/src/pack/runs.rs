//! Runs: the bytes that a scan can pass over many at a time.

use lexgen_tables::Escapes;
use lexgen_tables::{Class, Outcome};

use super::classes::Classes;
use crate::alphabet::Alphabet;
use crate::tdfa::{Machine, StateId};

/// A run of up to this many different bytes, such as blanks, is mostly empty. So it is only passed
/// over once a step has found its first byte.
pub(super) const FEW_MEMBERS: usize = 8;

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

/// The largest set of pairs with one first byte that lead out of `state` and back, and do nothing else.
pub(super) fn escapes(
    alphabet: &Alphabet,
    machine: &Machine,
    stand_ins: &[StateId],
    state: StateId,
) -> Escapes {
    let classes: Vec<Class> = (0..128).map(|byte| alphabet.class_of(byte)).collect();
    let after = |from: StateId, byte: u8| {
        let transition = machine.states[from.index()].transition(classes[usize::from(byte)]);
        machine.goes_to(transition).map(|target| stand_ins[target.index()])
    };
    let mut tried = Vec::new();
    let starting_with = |first: u8| {
        let between = after(state, first).filter(|it| *it != state && !tried.contains(it))?;
        tried.push(between);
        let seconds = (0..128).filter(|&it| it != first && after(between, it) == Some(state));
        Some(Escapes { first, seconds: seconds.map(|byte| 1 << byte).sum() })
    };
    (0..128).filter_map(starting_with).max_by_key(|it| it.seconds.count_ones()).unwrap_or_default()
}

/// By class: whether a mode with these `starts` can drop such a symbol without a token.
///
/// It can if the symbol leads to a state that ends a skipped token, or stays put on symbols that
/// would lead to it anyway. Starting again after each such symbol then changes nothing.
pub(super) fn blanks(
    alphabet: &Alphabet,
    machine: &Machine,
    outcomes: &[Outcome],
    starts: &[StateId],
) -> Vec<bool> {
    let after =
        |state: StateId, class| machine.goes_to(machine.states[state.index()].transition(class));
    let where_all_lead = |class| {
        after(starts[0], class)
            .filter(|&it| starts.iter().all(|&start| after(start, class) == Some(it)))
    };
    let targets: Vec<Option<StateId>> =
        (0..alphabet.classes.len()).map(Class::new).map(where_all_lead).collect();
    let drops = |blanks: StateId| {
        [Class::END].into_iter().chain(alphabet.real()).all(|next| {
            match machine.finishes(machine.states[blanks.index()].transition(next)) {
                Some(rule) => outcomes[rule.index()].is(Outcome::DROPPED),
                None => {
                    after(blanks, next) == Some(blanks) && targets[next.index()] == Some(blanks)
                }
            }
        })
    };
    targets.iter().map(|target| target.is_some_and(drops)).collect()
}
