//! Decides a lookaround with a DFA of its own, whose states are sets of nodes and stand among the others.
//!
//! A glance remembers nothing of the text, so it only reads a little. What it leaves open goes to the oracle, which is
//! many times slower.

use alloc::vec::Vec;

use super::states::Cell;
use super::walk::Course;
use crate::format::{Class, NONE, Neighbor, Outcome, Row};
use crate::self_check::count_steps;
use crate::threads::{Node, NodeId, Symbol};

/// The most bytes that a glance reads ahead.
const FARTHEST: usize = 128;

/// The words of a key before its nodes. No config's key starts with the same.
#[derive(Clone, Copy)]
struct Header {
    /// Where a look-behind starts again at each symbol, or [`NONE`] for a lookahead.
    restart: u32,
    behind: Neighbor,
    /// Whether a match ended before the last symbol.
    has_matched: bool,
}

impl Course<'_> {
    /// Whether the lookaround of the `ask` with this index holds at `position`. Nothing if the window is too short.
    #[inline]
    pub fn holds(&mut self, ask: usize, position: usize) -> Option<bool> {
        let test = self.states.asks[ask].test;
        let glanced = match test {
            Node::Ahead { start, negated, .. } => {
                self.starts(ask, start, position).map(|it| it != negated)
            }
            Node::Behind { start, length, negated, .. } => {
                self.ends(ask, start, length, position).map(|it| it != negated)
            }
            _ => None,
        };
        glanced.or_else(|| {
            self.turn_to(position);
            self.oracle.holds(self.text, test, position)
        })
    }

    /// Whether a match begins at `from`, if a glance can tell.
    #[inline]
    fn starts(&mut self, ask: usize, start: NodeId, from: usize) -> Option<bool> {
        let (mut cell, mut position) = (self.first_cell(ask, start, NONE, from)?, from);
        while position < from + FARTHEST {
            let (class, width) = self.text.class(position)?;
            cell = self.next_cell(Row(cell.0), class)?;
            if !cell.is_step() {
                self.oracle.reach = self.oracle.reach.max(position);
                return Some(cell != Cell::STOP);
            }
            position += width;
        }
        None
    }

    /// Whether a match of at most `length` symbols ends at `end`, if a glance can tell.
    #[inline]
    fn ends(&mut self, ask: usize, start: NodeId, length: u16, end: usize) -> Option<bool> {
        let (alphabet, bytes) = (self.text.alphabet, self.text.window.bytes);
        let mut position = alphabet.step_back(bytes, end, length.into(), |_| false);
        if position == 0 && alphabet.before_start == Neighbor::LineFeed {
            return None;
        }
        let mut cell = self.first_cell(ask, start, start.0, position)?;
        loop {
            let (class, width) = self.text.class(position)?;
            cell = self.next_cell(Row(cell.0), class)?;
            if position >= end {
                return Some(cell.0 & 1 != 0);
            }
            position += width;
        }
    }

    #[inline(always)]
    fn first_cell(&mut self, ask: usize, start: NodeId, restart: u32, at: usize) -> Option<Cell> {
        let behind = self.behind(at);
        let mut cell = self.states.asks[ask].starts[behind as usize];
        if cell == Cell::MISSING && !self.states.is_full {
            cell = self.add_glance(Header { restart, behind, has_matched: false }, &[start]);
            self.states.asks[ask].starts[behind as usize] = cell;
        }
        cell.is_step().then_some(cell)
    }

    #[inline(always)]
    fn next_cell(&mut self, row: Row, class: Class) -> Option<Cell> {
        count_steps(1);
        let index = row.index() + class.index();
        if self.states.cells[index] == Cell::MISSING && !self.states.is_full {
            self.states.cells[index] = self.extend_glance(row, class);
        }
        Some(self.states.cells[index]).filter(|cell| cell.0 <= Cell::STOP.0)
    }

    #[cold]
    #[inline]
    fn extend_glance(&mut self, row: Row, class: Class) -> Cell {
        let (text, key) = (self.text, self.states.key_of(row));
        let (restart, behind) = (key[1], Neighbor::ALL[key[2] as usize >> 1]);
        let around = Neighbor::pair(behind, text.alphabet.seen_from_before(class));
        let (mark, mut has_matched, mut nodes) = (self.oracle.mark(text.tnfa), false, Vec::new());
        for &node in &key[3..] {
            let (symbol, read) = (Symbol::anywhere(class, around), &mut |next| nodes.push(next));
            let explored = self.oracle.explore(text, NodeId(node), mark, symbol, read);
            if explored.is_starved {
                return Cell::UNSURE;
            }
            has_matched |= explored.accepts;
        }
        match restart {
            NONE if has_matched => return Cell(Cell::DONE),
            NONE if nodes.is_empty() => return Cell::STOP,
            NONE => {}
            start => nodes.push(NodeId(start)),
        }
        nodes.sort_unstable();
        nodes.dedup();
        let behind = text.alphabet.seen_from_after(class);
        self.add_glance(Header { restart, behind, has_matched }, &nodes)
    }

    #[cold]
    #[inline]
    fn add_glance(&mut self, header: Header, nodes: &[NodeId]) -> Cell {
        let (Header { restart, behind, has_matched }, key) = (header, &mut self.states.key);
        key.clear();
        key.extend([NONE, restart, (behind as u32) << 1 | u32::from(has_matched)]);
        key.extend(nodes.iter().map(|node| node.0));
        Cell(self.states.add_key(has_matched.then_some(Outcome(0))).0)
    }
}
