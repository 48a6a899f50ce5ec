//! The TDFA, with sets of bytes in place of classes.

use lexgen_tables::{Cell, Class, ModeId, Neighbor, Opening, RuleId};

use crate::Compiled;
use crate::tdfa::{Machine, StateId, Transition};

/// A bit for each ASCII byte.
pub(super) type Bytes = u128;

/// The members of `bytes`.
pub(super) fn members(mut bytes: Bytes) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let byte = (bytes != 0).then(|| bytes.trailing_zeros() as u8);
        bytes &= bytes.wrapping_sub(1);
        byte
    })
}

/// Some bytes, where all that are beyond ASCII count as one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct AnyBytes {
    pub ascii: Bytes,
    pub beyond: bool,
}

impl AnyBytes {
    pub(super) fn add(&mut self, other: Self) {
        self.ascii |= other.ascii;
        self.beyond |= other.beyond;
    }
}

/// A transition, and the bytes that take it.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub bytes: AnyBytes,
    pub target: Option<StateId>,
    /// The rule, if the token ends before those bytes and its captures need no register.
    pub ends: Option<RuleId>,
}

/// Reads a lexer's [`Machine`].
pub(super) struct Steps<'a> {
    pub compiled: &'a Compiled,
    machine: &'a Machine,
    /// By class.
    bytes: Vec<AnyBytes>,
    classes: Vec<Class>,
}

impl<'a> Steps<'a> {
    /// Nothing if the lexer is lazy.
    pub(super) fn new(compiled: &'a Compiled) -> Option<Self> {
        let (machine, alphabet) = (compiled.machine.as_ref()?, &compiled.alphabet);
        let mut bytes = vec![AnyBytes::default(); alphabet.classes.len()];
        let classes: Vec<Class> = (0..128).map(|byte| alphabet.class_of(byte)).collect();
        for (byte, class) in classes.iter().enumerate() {
            bytes[class.index()].ascii |= 1 << byte;
        }
        for class in alphabet.real() {
            bytes[class.index()].beyond = alphabet.has_non_ascii(class);
        }
        Some(Self { compiled, machine, bytes, classes })
    }

    pub(super) fn states(&self) -> usize {
        self.machine.states.len()
    }

    /// Where a token of `mode` can start, other than at the start of the input. The usual state is the first.
    pub(super) fn starts(&self, mode: ModeId) -> Vec<StateId> {
        let lineups = self.machine.starts.chunks(Neighbor::ALL.len()).skip(mode.index());
        let mut starts = Vec::new();
        for all in lineups.step_by(self.compiled.grammar.modes.len()) {
            for behind in Neighbor::ALL.into_iter().rev().filter(|&it| it != Neighbor::Edge) {
                let start = all[behind as usize];
                starts.extend((!starts.contains(&start)).then_some(start));
            }
        }
        starts
    }

    /// The bytes that the quick scanner passes over in `mode`.
    pub(super) fn blanks(&self, mode: ModeId) -> Bytes {
        let automaton = self.compiled.automaton();
        let block = automaton.block(Opening(mode.0));
        (0..128)
            .filter(|&it| automaton.first_cell(block, it) == Cell::BLANK.0)
            .map(|it| 1 << it)
            .sum()
    }

    pub(super) fn after(&self, state: StateId, byte: u8) -> Option<StateId> {
        self.machine.states[state.index()].transition(self.classes[usize::from(byte)]).target
    }

    pub(super) fn of(&self, state: StateId) -> Vec<Step> {
        let state = &self.machine.states[state.index()];
        let mut steps = Vec::with_capacity(state.transitions.len());
        for &transition in &state.transitions {
            let (target, ends) = (transition.target, self.ends(transition));
            steps.push(Step { bytes: AnyBytes::default(), target, ends });
        }
        // Without optimization, this is several times faster than an iterator.
        let (mut class, row, bytes, all) = (0, &state.row[..], &self.bytes[..], &mut steps[..]);
        while class < row.len() {
            all[row[class].0 as usize].bytes.add(bytes[class]);
            class += 1;
        }
        steps
    }

    /// The bytes on which `state` goes to `target`.
    pub(super) fn leading(&self, state: StateId, target: impl Fn(StateId) -> bool) -> Bytes {
        let steps = self.of(state).into_iter().filter(|step| step.target.is_some_and(&target));
        steps.map(|step| step.bytes.ascii).sum()
    }

    /// The state that most of the bytes `among` lead to from `state`.
    pub(super) fn likeliest(&self, state: StateId, among: Bytes) -> Option<StateId> {
        let count = |step: &Step| (step.bytes.ascii & among).count_ones();
        let steps = self.of(state).into_iter().filter(|it| it.target.is_some() && count(it) > 0);
        steps.max_by_key(count)?.target
    }

    /// The rules that a scan can accept in `state`.
    pub(super) fn winners(&self, state: StateId) -> Vec<RuleId> {
        let transitions = &self.machine.states[state.index()].transitions;
        transitions.iter().filter_map(|&it| self.machine.action(it).accepts).collect()
    }

    pub(super) fn needs_registers(&self, rule: RuleId) -> bool {
        self.compiled.nfa.tnfa.rules[rule.index()].tags > 1
    }

    fn ends(&self, transition: Transition) -> Option<RuleId> {
        self.machine.finishes(transition).filter(|&rule| !self.needs_registers(rule))
    }
}
