//! Steps through the tables, in a way that can pause anywhere.

use super::{Scanned, Stop, Window};
use crate::format::{Automaton, Cell, Class, ModeId, Outcome, Register, Row};
use crate::vector::Loads;

/// How far a scan has got. Its last accept is in the registers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Walk {
    pub(super) position: usize,
    pub(super) row: Row,
}

impl Walk {
    pub(super) fn new(automaton: &Automaton<'_>, mode: ModeId, bytes: &[u8], start: usize) -> Self {
        let row = automaton.opening_rows[automaton.opening(mode, bytes, start).index()];
        Self { position: start, row: Row(row) }
    }

    /// Goes on to the first symbol at or after `limit`, or to the window's end. Gives the last cell
    /// if the scan stops sooner. `append` puts a position on a history.
    pub(super) fn until(
        &mut self,
        limit: usize,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        registers: &mut [usize],
        append: &mut dyn FnMut(usize, usize) -> usize,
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
            let mut cell = automaton.column(row.index(), class);
            if cell.kind() == Cell::EDGE {
                let edge = automaton.edge(cell);
                automaton.execute(edge, position, registers, |list| Some(append(list, position)));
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
                    position =
                        automaton.pass_run(row.index(), bytes, Loads::over(bytes), position - 1);
                }
                Cell::LAST | Cell::DONE => {
                    registers[Register::RULE.index()] = cell.0 as usize;
                    registers[Register::END.index()] = position;
                    break Some(cell);
                }
                _ => break Some(cell),
            }
        };
        crate::work::count(position - from + 1);
        *self = Self { position, row };
        last
    }
}

/// The first position from `position` on at which a symbol starts, or the end of `bytes`.
fn symbol_start_from(automaton: &Automaton<'_>, bytes: &[u8], position: usize) -> usize {
    let is_inside = |&index: &usize| crate::input::is_continuation(bytes[index]);
    let inside = (position..bytes.len()).take_while(is_inside);
    position.min(bytes.len()) + if automaton.alphabet.reads_characters { inside.count() } else { 0 }
}

/// Whether `row` accepts in the same way whatever comes next, so that a stream need not wait.
#[cold]
fn is_decided(automaton: &Automaton<'_>, row: Row) -> bool {
    let at_end = automaton.column(row.index(), Class::END);
    at_end.kind() != Cell::STOP
        && (Class::FIRST.index()..automaton.alphabet.columns())
            .all(|class| automaton.column(row.index(), Class::new(class)) == at_end)
}

/// What a scan from `start` gives, once it has come to `stop` with these `registers`.
pub(super) fn conclude(
    automaton: &Automaton<'_>,
    mode: ModeId,
    Window { bytes, complete }: Window<'_>,
    start: usize,
    stop: Stop,
    registers: &[usize],
) -> Scanned {
    let outcome = match registers[Register::RULE.index()] {
        Register::UNSET => return Scanned::NoMatch(stop),
        outcome => Outcome(outcome as u32),
    };
    let (end, keywords) = (registers[Register::END.index()], &automaton.keywords);
    if !outcome.is(Outcome::NAME) {
        return Scanned::Token { outcome, end, reach: stop.position };
    }
    let (opening, name) =
        (automaton.opening(mode, bytes, start), Outcome(outcome.0 & !Outcome::OVERHANG));
    let resolve = |end| (keywords.resolve(name, opening, bytes, start, end), end);
    let longest =
        if outcome.is(Outcome::OVERHANG) { end.max(start + keywords.overhang) } else { end };
    if longest > bytes.len() && !complete && keywords.may_go_on(opening, &bytes[start..]) {
        return Scanned::Starved;
    }
    let mut longer = (end + 1..=longest.min(bytes.len())).rev().map(resolve);
    let (outcome, end) =
        longer.find(|&(keyword, _)| keyword != name).unwrap_or_else(|| resolve(end));
    Scanned::Token { outcome, end, reach: stop.position.max(longest.min(bytes.len())) }
}

/// Finds the token at `start` of a whole input, where there is no allocator to remember anything.
#[cfg(not(feature = "alloc"))]
pub fn scan(
    automaton: &Automaton<'_>,
    mode: ModeId,
    window: Window<'_>,
    start: usize,
    registers: &mut [usize],
) -> Scanned {
    let mut walk = Walk::new(automaton, mode, window.bytes, start);
    registers[Register::RULE.index()] = Register::UNSET;
    // The macro refuses histories without `alloc`.
    match walk.until(usize::MAX, automaton, window, registers, &mut |list, _| list) {
        Some(last) => {
            let stop = Stop { position: walk.position, expected: automaton.expected(last) };
            conclude(automaton, mode, window, start, stop, registers)
        }
        None => Scanned::Starved,
    }
}
