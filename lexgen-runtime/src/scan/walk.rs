//! Steps through the tables, in a way that can pause anywhere.

use super::{Scanned, Stop, Task, Window};
use crate::format::{Automaton, Cell, Class, Outcome, Register, Row};
use crate::vector::Runs;

/// How far a scan has got. Its last accept is in the registers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Walk {
    pub(super) position: usize,
    pub(super) row: Row,
}

impl Walk {
    #[inline(always)]
    pub(super) fn new(Task { automaton, mode, window, start, .. }: Task<'_>) -> Self {
        let row = automaton.opening_rows[automaton.opening(mode, window.bytes, start).index()];
        Self { position: start, row: Row(row) }
    }

    /// Goes on to the first symbol at or after `limit`, or to the window's end. Gives the last cell
    /// if the scan stops sooner. `append` puts a position on a history.
    #[inline(always)]
    pub(super) fn until(
        &mut self,
        limit: usize,
        Task { automaton, window, .. }: Task<'_>,
        registers: &mut [usize],
        mut append: impl FnMut(usize, usize) -> Option<usize>,
    ) -> Option<Cell> {
        let Self { mut position, mut row } = *self;
        let (bytes, from) = (window.bytes, position);
        let last = loop {
            let (class, width) = match position {
                _ if position >= limit => break None,
                _ if position < bytes.len() => automaton.alphabet.symbol(bytes, position),
                _ if window.complete || is_decided(automaton, row) => (Class::END, 0),
                _ => break None,
            };
            let mut cell = automaton.column(automaton.row_of(row.0), class);
            if cell.kind() == Cell::EDGE && !automaton.edges.is_empty() {
                let edge = automaton.edge(cell);
                automaton.execute(edge, position, registers, |list| append(list, position));
                if let Some(outcome) = edge.outcome() {
                    registers[Register::RULE.index()] = outcome.0 as usize;
                }
                cell = edge.then;
            }
            if cell.0 & Cell::STAYS == 0 {
                position += width;
            }
            match cell.kind() {
                Cell::STEP => row = cell.row(),
                Cell::RUN | Cell::LAST_RUN => {
                    row = cell.row();
                    let bytes = &bytes[..symbol_start_from(automaton, bytes, limit.max(position))];
                    position = automaton.pass_rest(automaton.row_of(cell.0), bytes, position);
                }
                Cell::LAST | Cell::DONE => {
                    registers[Register::RULE.index()] = cell.0 as usize;
                    registers[Register::END.index()] = position;
                    break Some(cell);
                }
                _ => break Some(cell),
            }
        };
        crate::self_check::count_steps(position - from + 1);
        *self = Self { position, row };
        last
    }
}

/// The first position from `position` on at which a symbol starts, or the end of `bytes`.
#[inline(always)]
fn symbol_start_from(automaton: &Automaton<'_>, bytes: &[u8], mut position: usize) -> usize {
    while automaton.alphabet.reads_characters
        && bytes.get(position).is_some_and(|&byte| crate::input::is_continuation(byte))
    {
        position += 1;
    }
    position.min(bytes.len())
}

/// Whether `row` accepts in the same way whatever comes next, so that a stream need not wait.
#[cold]
fn is_decided(automaton: &Automaton<'_>, row: Row) -> bool {
    let at_end = automaton.column(row.index(), Class::END);
    at_end.kind() != Cell::STOP
        && (Class::FIRST.index()..automaton.alphabet.columns())
            .all(|class| automaton.column(row.index(), Class::new(class)) == at_end)
}

/// What an attempt gives, once it has come to `stop` with these `registers`.
#[inline(always)]
pub(super) fn conclude(task: Task<'_>, stop: Stop, registers: &[usize]) -> Scanned {
    let Task { automaton, mode, window: Window { bytes, complete }, start, .. } = task;
    let outcome = match registers[Register::RULE.index()] {
        Register::UNSET => return Scanned::NoMatch(stop),
        outcome => Outcome(outcome as u32),
    };
    let (end, keywords) = (registers[Register::END.index()], &automaton.keywords);
    if keywords.bits == 0 || !outcome.is(Outcome::NAME) {
        return Scanned::Token { outcome, end, reach: stop.reach };
    }
    let (opening, name) =
        (automaton.opening(mode, bytes, start), Outcome(outcome.0 & !Outcome::OVERHANG));
    let overhangs = keywords.overhang != 0 && outcome.is(Outcome::OVERHANG);
    let longest = if overhangs { end.max(start + keywords.overhang) } else { end };
    if longest > bytes.len() && !complete && keywords.may_go_on(opening, &bytes[start..]) {
        return Scanned::Starved;
    }
    let (shortest, mut end) = (end, longest.min(bytes.len()));
    let outcome = loop {
        let outcome = keywords.resolve(name, opening, bytes, start, end);
        if outcome != name || end == shortest {
            break outcome;
        }
        end -= 1;
    };
    Scanned::Token { outcome, end, reach: stop.reach.max(longest.min(bytes.len())) }
}

/// Finds a token of a whole input, and remembers nothing: there is no allocator, or no need.
#[inline(always)]
pub fn scan_alone(task: Task<'_>, registers: &mut [usize]) -> Scanned {
    let mut stretch = super::stretch::Stretch::default();
    let mut start = stretch.begin(task);
    loop {
        let mut scanned = None;
        if let Some(start) = start {
            let task = Task { start, ..task };
            let mut walk = Walk::new(task);
            registers[Register::RULE.index()] = Register::UNSET;
            // Histories need memory, so the macro refuses them without `alloc`.
            if let Some(last) = walk.until(usize::MAX, task, registers, |_, _| None) {
                let stop = Stop {
                    position: walk.position,
                    reach: walk.position,
                    expected: task.automaton.expected(last),
                };
                scanned = Some(conclude(task, stop, registers));
            }
        }
        match stretch.go_on(task, scanned) {
            core::ops::ControlFlow::Continue(next) => start = next,
            core::ops::ControlFlow::Break(scanned) => return scanned,
        }
    }
}
