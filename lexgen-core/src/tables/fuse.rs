//! The fast scanner's table.
//!
//! Where a transition is known to end the token, the fused table marks a boundary and goes where
//! the next token's start state would go on the same symbol. Where the TDFA would step back or
//! fail, it marks the token as slow and goes on with a guess. So the walk never leaves its loop.
//! A fused state is a TDFA state, the mode, and, if start states depend on it, the last symbol's kind.

use lexgen_runtime::format::{
    Boundary, Class, Entry, Header, Mark, ModeId, Neighbor, Row, Section,
};

use super::events::{Written, index};
use super::{Writer, guesses};
use crate::alphabet::Alphabet;
use crate::grammar::Grammar;
use crate::interner::Interner;
use crate::syntax::Change;
use crate::tdfa::{Machine, StateId, Transition};

/// Rows are numbered in 16 bits, and a larger table would not stay in any cache.
const MOST_STATES: usize = 1 << 16;
const MOST_CELLS: usize = 4 << 20;
const KINDS: usize = Neighbor::ALL.len();
const UNSEEN: u32 = u32::MAX;

#[derive(Clone, Copy)]
enum Fused {
    Scanning {
        mode: ModeId,
        behind: Neighbor,
        state: StateId,
    },
    /// A boundary was marked, but no token starts with its symbol. The next mark says so, and the
    /// walk then goes on as the state with this number does.
    Failing(u32),
}

/// What a transition becomes.
#[derive(Clone, Copy)]
enum Fate {
    Continue { mark: u16, target: StateId },
    Restart { mark: u16, mode: ModeId },
}

struct Fuser<'a> {
    grammar: &'a Grammar,
    alphabet: &'a Alphabet,
    machine: &'a Machine,
    entries: &'a [Vec<Entry>],
    /// By class: what the next start state depends on.
    behinds: Vec<Neighbor>,
    callers: Vec<ModeId>,
    shelters: Vec<Option<(ModeId, StateId)>>,
    states: Vec<Fused>,
    /// By mode and kind, then by TDFA state; and by the state that a failing one follows.
    numbers: Vec<Vec<u32>>,
    failing: Vec<(u32, u32)>,
    /// By mode and kind, then by class: the state after a boundary, and after a slow mark.
    restarts: Vec<Vec<(u32, u32)>>,
    boundaries: Vec<Option<Boundary>>,
    /// The boundaries that are not the first of their rule.
    variants: Interner,
    written: Written,
    has_tags: bool,
    starts_with_tags: bool,
}

/// Writes nothing if the lexer does not fit the format. It then has only the exact scanner.
pub(super) fn write(
    grammar: &Grammar,
    alphabet: &Alphabet,
    machine: &Machine,
    entries: &[Vec<Entry>],
    looks_behind: bool,
    writer: &mut Writer,
) -> Option<()> {
    let columns =
        Some(alphabet.classes.len()).filter(|&columns| columns <= 256 && !grammar.search)?;
    let kind = |behind: Neighbor| {
        if looks_behind { alphabet.canonical[behind as usize] } else { Neighbor::Other }
    };
    let mut fuser = Fuser {
        grammar,
        alphabet,
        machine,
        entries,
        behinds: alphabet.classes.iter().map(|class| kind(class.behind)).collect(),
        callers: guesses::callers(grammar),
        shelters: guesses::shelters(alphabet, machine),
        states: Vec::new(),
        numbers: vec![Vec::new(); machine.starts.len()],
        failing: Vec::new(),
        restarts: vec![Vec::new(); machine.starts.len()],
        boundaries: vec![None; grammar.rules.len()],
        variants: Interner::default(),
        written: Written::new(machine),
        has_tags: false,
        starts_with_tags: false,
    };
    let starts: Vec<u32> = (machine.starts.iter().enumerate())
        .map(|(index, &state)| {
            fuser.number(ModeId::new(index / KINDS), kind(Neighbor::ALL[index % KINDS]), state)
        })
        .collect();
    let mut steps = Vec::new();
    while let Some(&state) = fuser.states.get(steps.len() / columns) {
        if fuser.states.len() > MOST_STATES || steps.len() > MOST_CELLS {
            return None;
        }
        fuser.append_row(state, &mut steps)?;
    }

    // Offsets save the walk a multiplication, where they fit.
    let scale = if steps.len() <= 1 << 16 { 1 } else { columns };
    if scale == 1 {
        steps
            .iter_mut()
            .for_each(|step| *step = ((*step >> 16) * columns as u32) << 16 | *step & 0xFFFF);
    }
    let unused = Boundary { rule: None, mode: ModeId(0), last: None, undecided: None };
    let boundaries = fuser.boundaries.iter().flat_map(|boundary| boundary.unwrap_or(unused).pack());
    writer.words(Section::Boundaries, &boundaries.collect::<Vec<_>>());
    writer.words(
        Section::FusedStarts,
        &starts.iter().map(|start| start * columns as u32).collect::<Vec<_>>(),
    );
    writer.words(Section::Steps, &steps);
    writer.set(Header::FusedScale, scale);
    writer.set(Header::FusedTags, fuser.has_tags.into());
    writer.set(Header::StartTags, fuser.starts_with_tags.into());
    Some(())
}

impl Fuser<'_> {
    fn number(&mut self, mode: ModeId, behind: Neighbor, state: StateId) -> u32 {
        let numbers = &mut self.numbers[mode.index() * KINDS + behind as usize];
        if numbers.is_empty() {
            *numbers = vec![UNSEEN; self.machine.states.len()];
        }
        let number = &mut numbers[state.index()];
        if *number == UNSEEN {
            *number = self.states.len() as u32;
            self.states.push(Fused::Scanning { mode, behind, state });
        }
        *number
    }

    fn append_row(&mut self, fused: Fused, steps: &mut Vec<u32>) -> Option<()> {
        let (first, columns) = (steps.len(), self.alphabet.classes.len());
        let (mode, behind, state) = match fused {
            Fused::Scanning { mode, behind, state } => (mode, behind, state),
            Fused::Failing(guess) => {
                steps.extend_from_within(guess as usize * columns..(guess as usize + 1) * columns);
                steps[first..].iter_mut().for_each(|step| *step |= u32::from(Mark::SLOW.0));
                return Some(());
            }
        };
        let source = &self.machine.states[state.index()];
        let mut fates = Vec::with_capacity(source.transitions.len());
        for (&transition, &entry) in source.transitions.iter().zip(&self.entries[state.index()]) {
            fates.push(self.fate(mode, state, transition, entry)?);
        }
        steps.resize(first + columns, 0);
        let (cells, row, fates) = (&mut steps[first..], source.row.as_slice(), fates.as_slice());
        // Runs of classes share a transition, and so the look-up for it.
        let (mut class, mut last, mut known, mut restarts) = (0, (u16::MAX, 0), 0, usize::MAX);
        while class < columns {
            let (edge, kind) = (row[class].0, self.behinds[class]);
            let is_same = edge == last.0 && kind as u8 == last.1;
            last = (edge, kind as u8);
            cells[class] = match fates[edge as usize] {
                Fate::Continue { mark, target } => {
                    if !is_same {
                        known = self.number(mode, kind, target);
                    }
                    known << 16 | mark as u32
                }
                Fate::Restart { mark, mode } => {
                    if !is_same {
                        restarts = self.restarts(mode, behind);
                    }
                    let (after_boundary, after_slow) = self.restarts[restarts][class];
                    (if mark == Mark::SLOW.0 { after_slow } else { after_boundary }) << 16
                        | mark as u32
                }
            };
            class += 1;
        }
        cells[Class::STAY.index()] = ((first / columns) as u32) << 16;
        Some(())
    }

    /// Fills in the restarts for a token in `mode` after `behind`, and gives their index.
    fn restarts(&mut self, mode: ModeId, behind: Neighbor) -> usize {
        let index = mode.index() * KINDS + behind as usize;
        if self.restarts[index].is_empty() {
            let (start, columns) = (self.machine.starts[index], self.behinds.len());
            let restart = |class: usize| {
                let kind = self.behinds[class];
                if let Some(target) =
                    self.machine.states[start.index()].transition(Class::new(class)).target
                {
                    let number = self.number(mode, kind, target);
                    return (number, number);
                }
                let (mode, state) = self.shelters[class].unwrap_or((mode, start));
                let guess = self.number(mode, kind, state);
                (self.failing(guess), guess)
            };
            let restarts = (0..columns).map(restart).collect();
            self.restarts[index] = restarts;
        }
        index
    }

    fn failing(&mut self, guess: u32) -> u32 {
        if let Some(&(_, number)) = self.failing.iter().find(|&&(known, _)| known == guess) {
            return number;
        }
        self.failing.push((guess, self.states.len() as u32));
        self.states.push(Fused::Failing(guess));
        self.states.len() as u32 - 1
    }

    fn fate(
        &mut self,
        mode: ModeId,
        state: StateId,
        transition: Transition,
        entry: Entry,
    ) -> Option<Fate> {
        let action = &self.machine.actions[transition.action.index()];
        let boundary = match (transition.target, action.accepts) {
            (Some(target), rule) if action.ends_token => {
                let undecided = Some(Row::new(target.index() * self.alphabet.classes.len()));
                Boundary { rule, mode, last: None, undecided }
            }
            (None, Some(rule)) if action.ends_token => {
                let mode = match self.grammar.rules[rule.index()].likely_change {
                    Some(Change::Push(next) | Change::Goto(next)) => next,
                    Some(Change::Pop) => self.callers[mode.index()],
                    None => mode,
                };
                Boundary {
                    rule: Some(rule),
                    mode,
                    last: Some(self.written.mark(state, action, entry)?),
                    undecided: None,
                }
            }
            (None, _) => return Some(Fate::Restart { mark: Mark::SLOW.0, mode }),
            (Some(target), _) => {
                let Mark(mark) = if action.moves_captures {
                    self.written.mark(state, action, entry)?
                } else {
                    Mark(0)
                };
                self.has_tags |= mark != 0;
                self.starts_with_tags |= mark != 0 && self.machine.starts.contains(&state);
                return Some(Fate::Continue { mark, target });
            }
        };
        Some(Fate::Restart { mark: self.mark(boundary)?, mode: boundary.mode })
    }

    fn mark(&mut self, boundary: Boundary) -> Option<u16> {
        let decided = boundary.rule.filter(|_| boundary.undecided.is_none());
        let number = match decided {
            Some(rule) if *self.boundaries[rule.index()].get_or_insert(boundary) == boundary => {
                rule.index()
            }
            _ => {
                let (variant, is_new) = self.variants.intern(&boundary.pack());
                self.boundaries.extend(is_new.then_some(Some(boundary)));
                self.grammar.rules.len() + variant
            }
        };
        let is_dropped = decided.is_some_and(|rule| self.grammar.rules[rule.index()].is_dropped());
        Some(Mark::BOUNDARY | if is_dropped { 0 } else { Mark::KEPT } | index(number)?)
    }
}
