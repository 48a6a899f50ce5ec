//! Writes a machine's states as rows of [`Cell`]s.
//!
//! A state that can only end the token needs no row, since the cells that lead to it say that.

use std::collections::HashMap;

use lexgen_tables::{
    Automaton, Behind, Cell, Class, Edge, NONE, Neighbor, Operation, Outcome, Register, Row,
};
use lexgen_tables::{Escapes, RUN_CELLS, run_tables};
use lexgen_threads::Interner;

use super::classes::Classes;
use super::expected::Expectations;
use super::keywords::Extraction;
use super::runs::{self, FEW_MEMBERS, Members};
use crate::alphabet::Alphabet;
use crate::grammar::RuleId;
use crate::tdfa::{Machine, MachineState, StateId, Transition};

/// Past this many different runs, further states only step. The format has room for 2,048, and each
/// mode needs one for its blanks.
const MOST_RUNS: usize = 2048 - crate::limits::MODES;

/// The owner of what an [`Automaton`] borrows, whose fields describe these.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    pub cells: Vec<u16>,
    pub blocks: usize,
    pub has_open_runs: bool,
    pub upper_halves: Vec<u16>,
    pub members: Vec<[u8; 256]>,
    pub behind: Option<Behind>,
    pub openings: Vec<u16>,
    pub opening_rows: Vec<u32>,
    pub edges: Vec<[u32; 5]>,
    pub operations: Vec<[u32; 3]>,
    pub has_tags: bool,
    pub expected: Vec<[u64; 3]>,
    /// The rules of the first cells that are [signs](Cell::NO_SIGN).
    pub signs: Vec<RuleId>,
    /// Where each row starts, for listings.
    pub starts: Vec<u32>,
}

/// What a state has become.
#[derive(Clone, Copy)]
enum Form {
    /// No scan gets there.
    Unused,
    Last(Outcome),
    /// The kinds are those of the cells that lead there from other states, and from itself.
    Row {
        row: Row,
        arriving: u32,
        staying: u32,
    },
}

/// Lays all rows out first, so that a cell can name any of them.
struct Writer<'a> {
    modes: usize,
    alphabet: &'a Alphabet,
    machine: &'a Machine,
    extraction: &'a Extraction,
    /// By rule.
    outcomes: &'a [Outcome],
    classes: &'a Classes,
    forms: Vec<Form>,
    cells: Vec<u32>,
    rows: Rows,
    runs: HashMap<Members, usize>,
    edges: Interner,
    expected: HashMap<[u64; 3], usize>,
}

/// Also gives the state of each opening.
pub(super) fn write(
    modes: usize,
    alphabet: &Alphabet,
    machine: &Machine,
    extraction: &Extraction,
    outcomes: &[Outcome],
    classes: &Classes,
    expectations: &Expectations,
) -> (Rows, Vec<StateId>) {
    let mut writer = Writer {
        modes,
        alphabet,
        machine,
        extraction,
        outcomes,
        classes,
        forms: vec![Form::Unused; machine.states.len()],
        cells: Vec::new(),
        rows: Rows::default(),
        runs: HashMap::new(),
        edges: Interner::default(),
        expected: HashMap::new(),
    };
    let openings = writer.number_openings();
    writer.cells.resize(Automaton::COLUMNS, 0);
    for (state, row) in writer.lay_out() {
        writer.write_row(state, row, expectations);
    }
    writer.rows.blocks = writer.cells.len();
    let blanks: Vec<Members> = (0..modes).map(|mode| writer.blanks(mode)).collect();
    for &(mode, state) in &openings {
        writer.write_block(blanks[mode], state);
    }
    let Writer { mut rows, cells, .. } = writer;
    rows.cells = cells.iter().map(|&cell| cell as u16).collect();
    if cells.iter().any(|&cell| cell > 0xFFFF) {
        rows.upper_halves = cells.iter().map(|&cell| (cell >> 16) as u16).collect();
    }
    (rows, openings.into_iter().map(|(_, state)| state).collect())
}

impl<'a> Writer<'a> {
    fn starts_of(&self, lineup: usize) -> &'a [StateId] {
        &self.machine.starts[lineup * Neighbor::ALL.len()..][..Neighbor::ALL.len()]
    }

    /// The mode and the state of each opening. Each mode's usual one has the mode's own number.
    fn number_openings(&mut self) -> Vec<(usize, StateId)> {
        let usual = |mode| (mode, self.starts_of(mode)[Neighbor::Other as usize]);
        let mut openings: Vec<_> = (0..self.modes).map(usual).collect();
        let mut numbers: HashMap<(usize, StateId), usize> =
            openings.iter().copied().zip(0..).collect();
        for lineup in 0..self.machine.starts.len() / Neighbor::ALL.len() {
            let mode = lineup % self.modes;
            for (behind, &state) in Neighbor::ALL.into_iter().zip(self.starts_of(lineup)) {
                let opening = *numbers.entry((mode, state)).or_insert_with(|| {
                    openings.push((mode, state));
                    openings.len() - 1
                });
                self.rows.openings.push(opening as u16);
                if opening != mode && self.rows.behind != Some(Behind::Always) {
                    let at_start = behind == Neighbor::Edge && lineup == mode;
                    self.rows.behind =
                        Some(if at_start { Behind::AtStart } else { Behind::Always });
                }
            }
        }
        openings
    }

    /// Gives each state that a scan can reach its form, and lists those with rows.
    fn lay_out(&mut self) -> Vec<(StateId, Row)> {
        let mut is_seen = vec![false; self.forms.len()];
        let mut states = self.machine.starts.clone();
        states.retain(|state| !std::mem::replace(&mut is_seen[state.index()], true));
        let (starts, mut rows, mut next) = (states.len(), Vec::new(), 0);
        while let Some(&id) = states.get(next) {
            let state = &self.machine.states[id.index()];
            let targets = state
                .transitions
                .iter()
                .filter_map(|it| Some(self.extraction.stand_ins[it.target?.index()]));
            states.extend(
                targets.filter(|target| !std::mem::replace(&mut is_seen[target.index()], true)),
            );
            self.forms[id.index()] = match self.only_outcome(state).filter(|_| next >= starts) {
                Some(outcome) => Form::Last(outcome),
                None => self.make_room(id),
            };
            if let Form::Row { row, .. } = self.forms[id.index()] {
                rows.push((id, row));
            }
            next += 1;
        }
        rows
    }

    /// What `state` accepts, if it does nothing else on any symbol.
    fn only_outcome(&self, state: &MachineState) -> Option<Outcome> {
        let at_end = state.transition(Class::END);
        let rule = self.machine.finishes(at_end)?;
        self.alphabet
            .real()
            .all(|class| state.transition(class) == at_end)
            .then(|| self.outcomes[rule.index()])
    }

    /// Adds a row for `id`, after its run if it has one.
    fn make_room(&mut self, id: StateId) -> Form {
        let (machine, state) = (self.machine, &self.machine.states[id.index()]);
        let stays = |transition| {
            machine.goes_to(transition).map(|it| self.extraction.stand_ins[it.index()]) == Some(id)
        };
        let members = (state.transitions.iter().any(|&it| stays(it)))
            .then(|| {
                runs::members(self.alphabet, self.classes, |class| stays(state.transition(class)))
            })
            .filter(|members| {
                members.contains(&true)
                    && (self.runs.len() < MOST_RUNS || self.runs.contains_key(members))
            });
        let row =
            Row::new(self.cells.len() - if members.is_some() { 0 } else { Automaton::COLUMNS });
        self.cells.resize(
            row.index()
                + Automaton::COLUMNS
                + self.alphabet.classes.len().next_multiple_of(Cell::ROW_ALIGNMENT),
            0,
        );
        self.rows.starts.push(row.0);
        let Some(members) = members else {
            return Form::Row { row, arriving: Cell::STEP, staying: Cell::STEP };
        };
        let stand_ins = &self.extraction.stand_ins;
        self.write_run(row.index(), members, runs::escapes(self.alphabet, machine, stand_ins, id));

        let at_end = state.transition(Class::END);
        let mut leaving = (0..128)
            .filter(|&byte| !members[byte as usize])
            .map(|byte| self.alphabet.class_of(byte));
        let is_last = machine.finishes(at_end).is_some()
            && leaving.all(|class| state.transition(class) == at_end);
        let is_open =
            |class| self.alphabet.has_non_ascii(class) && state.transition(class) != at_end;
        self.rows.has_open_runs |=
            is_last && members[128..].contains(&false) && self.alphabet.real().any(is_open);
        let staying = if is_last { Cell::LAST_RUN } else { Cell::RUN };
        let is_few = members.iter().filter(|&&member| member).count() <= FEW_MEMBERS;
        Form::Row { row, arriving: if is_few { Cell::STEP } else { staying }, staying }
    }

    fn write_run(&mut self, row: usize, members: Members, escapes: Escapes) {
        let count = self.runs.len();
        let number = *self.runs.entry(members).or_insert(count);
        self.rows.members.resize(self.runs.len().div_ceil(8), [0; 256]);
        for (bits, member) in self.rows.members[number / 8].iter_mut().zip(members) {
            *bits |= u8::from(member) << (number % 8);
        }
        self.cells[row..row + RUN_CELLS]
            .copy_from_slice(&run_tables(&members, escapes).map(u32::from));
        self.cells[row + Automaton::COLUMNS + Class::RUN.index()] =
            (number as u32 / 8) << 8 | 1 << (number % 8);
    }

    fn write_row(&mut self, id: StateId, row: Row, expectations: &Expectations) {
        let state = &self.machine.states[id.index()];
        let columns = row.index() + Automaton::COLUMNS;
        let mut cells = vec![None; state.transitions.len()];
        for class in [Class::END].into_iter().chain(self.alphabet.real()) {
            let edge = state.row[class.index()].index();
            let cell = cells[edge].get_or_insert_with(|| {
                self.cell(id, state.transitions[edge])
                    .unwrap_or_else(|| self.stop(expectations.of(self.machine, state).pack()))
            });
            self.cells[columns + class.index()] = cell.0;
        }
        for &(_, class) in self.extraction.overhangs.range((id, Class(0))..=(id, Class(u16::MAX))) {
            self.cells[columns + class.index()] |= Outcome::OVERHANG;
            self.rows.has_open_runs = true;
        }
        self.cells[columns + Class::DECODE.index()] = Cell::to_row(Cell::DECODE, row).0;
    }

    /// The bytes that `mode` drops without a token, whatever comes before them.
    fn blanks(&self, mode: usize) -> Members {
        let lineups = (mode..self.machine.starts.len() / Neighbor::ALL.len()).step_by(self.modes);
        let starts: Vec<StateId> =
            lineups.flat_map(|lineup| self.starts_of(lineup)).copied().collect();
        let by_class = runs::blanks(self.alphabet, self.machine, self.outcomes, &starts);
        let is_blank = |class: Class| class >= Class::FIRST && by_class[class.index()];
        let mut blanks = runs::members(self.alphabet, self.classes, is_blank);
        blanks[128..].fill(false);
        blanks
    }

    fn write_block(&mut self, blanks: Members, start: StateId) {
        let Form::Row { row, .. } = self.forms[start.index()] else {
            unreachable!("a start has a row")
        };
        self.rows.opening_rows.push(row.0);
        let (block, columns) = (self.cells.len(), row.index() + Automaton::COLUMNS);
        self.cells.resize(block + Automaton::FIRST_BYTES, 0);
        self.write_run(block, blanks, Escapes::default());
        for (&class, is_blank) in self.classes.bytes.iter().zip(blanks) {
            self.cells.push(if is_blank {
                Cell::BLANK.0
            } else {
                self.cells[columns + usize::from(class)]
            });
        }
        let first_cells = self.cells[block + Automaton::FIRST_BYTES..].iter();
        let signs = first_cells.filter(|&cell| cell & Cell::NO_SIGN == 0);
        self.rows.signs.extend(signs.map(|&cell| Outcome(cell).rule()));
    }

    fn stop(&mut self, expected: [u64; 3]) -> Cell {
        let number = self.expected.entry(expected).or_insert_with(|| {
            self.rows.expected.push(expected);
            self.rows.expected.len()
        });
        Cell::indexed(Cell::STOP, *number)
    }

    /// Nothing if the transition stops without accepting.
    fn cell(&mut self, from: StateId, transition: Transition) -> Option<Cell> {
        if let Some(rule) = self.machine.finishes(transition) {
            return Some(Cell::ending(Cell::DONE, self.outcomes[rule.index()]));
        }
        let then = transition
            .target
            .map(|target| self.arrival(from, self.extraction.stand_ins[target.index()]));
        let action = self.machine.action(transition);
        if action.operations.is_empty() {
            return then;
        }
        let mut operations = action.operations.clone();
        operations.retain(|operation| operation.target != Register::RULE);
        let sets = take_last_set(&mut operations).unwrap_or(Register::POSITION);
        self.rows.has_tags |=
            !operations.is_empty() || sets != Register::END || action.accepts.is_none();
        let first = self.rows.operations.len();
        let edge = Edge {
            // With an accept, which `Expected` the stop names does not matter.
            then: then.unwrap_or(Cell::indexed(Cell::STOP, 1)),
            accepts: action.accepts.map_or(NONE, |rule| self.outcomes[rule.index()].0),
            sets: sets.index(),
            first,
            last: first + operations.len(),
        };
        let (index, is_new) = self.edges.intern(&[edge.then.0, transition.action.0]);
        if is_new {
            self.rows.edges.push(edge.pack());
            self.rows.operations.extend(operations.into_iter().map(Operation::pack));
        }
        Some(Cell::indexed(Cell::EDGE, index))
    }

    fn arrival(&self, from: StateId, target: StateId) -> Cell {
        match self.forms[target.index()] {
            Form::Row { row, staying, .. } if from == target => Cell::to_row(staying, row),
            Form::Row { row, arriving, .. } => Cell::to_row(arriving, row),
            Form::Last(outcome) => Cell::ending(Cell::LAST, outcome),
            Form::Unused => unreachable!("every target has been laid out"),
        }
    }
}

/// Removes an operation that sets a register to the position and can as well come last.
fn take_last_set(operations: &mut Vec<Operation>) -> Option<Register> {
    let can_come_last = |&index: &usize| {
        let Operation { target, source, addend } = operations[index];
        let mut later = operations[index + 1..].iter();
        (source, addend) == (Register::POSITION, 0)
            && later.all(|it| it.target != target && it.source != target)
    };
    let index = (0..operations.len()).find(can_come_last)?;
    Some(operations.remove(index).target)
}
