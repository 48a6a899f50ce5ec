//! Follows the transitions, and has those made that are missing.

use alloc::vec::Vec;

use super::config::{Local, Source};
use super::states::{Cell, Edge, States};
use crate::format::{Class, Neighbor, Register, Row};
use crate::scan::Histories;
use crate::self_check::count_steps;
use crate::threads::{Oracle, Text};

/// All that a scan goes by.
pub struct Course<'a> {
    pub text: Text<'a>,
    /// Whether any rule has an assertion.
    pub has_looks: bool,
    pub states: &'a mut States,
    pub oracle: &'a mut Oracle,
    pub histories: &'a mut Histories,
    /// Where the token starts.
    pub start: usize,
    /// The position about which the oracle was last asked.
    pub asked: &'a mut usize,
}

/// A state, and the position of the symbol that it reads next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub row: Row,
    pub position: usize,
}

/// How far a scan has got. Its last accept is in the result registers.
#[derive(Debug, Default)]
pub struct Walk {
    pub place: Place,
    /// Where that accept was. The token ends sooner if its rule has a context.
    pub accepted_at: usize,
    /// By [`Local`].
    pub values: Vec<usize>,
    spare: Vec<usize>,
}

/// Why a walk has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// No thread reads the symbol at the position.
    Stopped,
    /// It has come to its limit.
    Post,
    /// The window is too short.
    Starved,
}

impl Place {
    /// Takes the cells that only step, on symbols that their first byte classifies. Gives the first other cell, or
    /// [`Cell::MISSING`] at the end of `bytes`. `accepted` gets the last odd row, and the position before its symbol.
    #[inline(always)]
    pub fn step(
        &mut self,
        cells: &[Cell],
        classes: &[u8; 256],
        bytes: &[u8],
        accepted: &mut Self,
    ) -> Cell {
        let (mut row, mut position) = (self.row.0 as usize, self.position);
        let last = loop {
            if position >= bytes.len() {
                break Cell::MISSING;
            }
            let cell = cells[row + classes[bytes[position] as usize] as usize];
            if !cell.is_step() {
                break cell;
            }
            if row == cell.0 as usize {
                // In a run, no look-up has to wait for the one before.
                while position + 1 < bytes.len()
                    && cells[row + classes[bytes[position + 1] as usize] as usize] == cell
                {
                    position += 1;
                }
            }
            row = cell.0 as usize;
            if row & 1 != 0 {
                *accepted = Self { row: Row(cell.0), position };
            }
            position += 1;
        };
        count_steps(position - self.position + 1);
        *self = Self { row: Row(row as u32), position };
        last
    }
}

impl Walk {
    /// Notes an accept that needs no tag.
    #[inline(always)]
    pub fn accept(&mut self, outcome: u32, position: usize, registers: &mut [usize]) {
        registers[Register::RULE.index()] = outcome as usize;
        (registers[Register::END.index()], self.accepted_at) = (position, position);
    }

    /// Notes the accept of a row that [`Place::step`] has passed, if that is odd.
    #[inline(always)]
    pub fn pass(&mut self, states: &States, passed: Place, registers: &mut [usize]) {
        if passed.row.0 & 1 != 0 {
            self.accept(states.accepted(passed.row).0, passed.position, registers);
        }
    }
}

impl Course<'_> {
    /// Goes on to the first symbol at or after `limit`.
    #[inline]
    pub fn walk(&mut self, walk: &mut Walk, limit: usize, registers: &mut [usize]) -> Halt {
        let Text { alphabet, window, .. } = self.text;
        let bytes = &window.bytes[..limit.min(window.bytes.len())];
        loop {
            let mut accepted = Place::default();
            walk.place.step(&self.states.cells, alphabet.bytes, bytes, &mut accepted);
            walk.pass(self.states, accepted, registers);
            let position = walk.place.position;
            let (class, width) = match self.text.class(position) {
                _ if position >= limit => return Halt::Post,
                Some(symbol) => symbol,
                None if self.is_decided(walk.place) => (Class::END, 0),
                None => return Halt::Starved,
            };
            let Some(mut cell) = self.resolve(&mut walk.place, class) else { return Halt::Starved };
            if cell.kind() == Cell::EDGE {
                let edge = self.states.edges[cell.operand()];
                self.cross(edge, walk, registers);
                cell = edge.then;
            }
            if !cell.is_step() {
                if cell.kind() == Cell::DONE {
                    walk.accept(cell.operand() as u32, position, registers);
                }
                return Halt::Stopped;
            }
            walk.pass(self.states, Place { row: Row(cell.0), position }, registers);
            walk.place = Place { row: Row(cell.0), position: position + width };
        }
    }

    /// The cell for `class` at `place`, which may get another row. Nothing if the window is too short.
    #[inline(always)]
    fn resolve(&mut self, place: &mut Place, class: Class) -> Option<Cell> {
        if self.states.is_full {
            place.row = self.states.make_room(place.row);
        }
        let mut cell = self.states.cells[place.row.index() + class.index()];
        while cell.kind() == Cell::ASK {
            let holds = self.holds(cell.operand(), place.position)?;
            cell = self.states.asks[cell.operand()].cells[usize::from(holds)];
        }
        if cell == Cell::MISSING {
            self.extend(place.row, class, place.position)
        } else {
            Some(cell)
        }
    }

    #[inline(always)]
    fn cross(&mut self, edge: Edge, walk: &mut Walk, registers: &mut [usize]) {
        let Walk {
            place: Place { position, .. },
            ref mut accepted_at,
            ref mut values,
            ref mut spare,
        } = *walk;
        if values.is_empty() {
            values.resize(Local::FIRST.index(), Register::UNSET);
        }
        values[Local::HERE.index()] = position;
        let [first, middle, last] = edge.sources.map(|index| index as usize);
        let mut fetch = |&Source { local, appends }: &Source| {
            (0..appends)
                .fold(values[local.index()], |list, _| self.histories.append(list, position))
        };
        if let Some(outcome) = edge.accepts {
            (registers[Register::RULE.index()], *accepted_at) = (outcome.0 as usize, position);
            let tags = &mut registers[Register::END.index()..];
            for (tag, source) in tags.iter_mut().zip(&self.states.sources[first..middle]) {
                *tag = fetch(source);
            }
            if let Some(distance) = edge.end_distance {
                tags[0] = position - usize::from(distance);
            }
        }
        if middle < last {
            spare.clear();
            spare.extend([position, Register::UNSET]);
            spare.extend(self.states.sources[middle..last].iter().map(fetch));
            core::mem::swap(values, spare);
        }
    }

    /// What an assertion at `position` sees behind it, if there is any assertion.
    #[inline(always)]
    pub fn behind(&self, position: usize) -> Neighbor {
        let Text { alphabet, window, .. } = self.text;
        if self.has_looks { alphabet.behind(window.bytes, position) } else { Neighbor::Edge }
    }

    /// The oracle is about to be asked at `position`. It keeps the runs that have paused while that stays the same.
    #[inline]
    pub fn turn_to(&mut self, position: usize) {
        if core::mem::replace(self.asked, position) != position {
            self.oracle.move_to(self.start);
        }
    }
}
