//! What is certain about a scan that has paused, whatever input comes.

use alloc::vec;

use crate::format::{Automaton, Cell, Outcome, Register, Row};

/// What a stream wants to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outlook {
    /// Some rule will match.
    Matches,
    /// All that has been read will be part of a match that is skipped.
    Skips,
}

impl Outlook {
    /// Past this many states, nothing counts as certain. It bounds the work for each chunk.
    pub const MOST_STATES: usize = 64;
}

/// Whether it holds on every path from `row`.
#[inline]
pub(super) fn is_certain(automaton: &Automaton<'_>, row: Row, outlook: Outlook) -> bool {
    let is_fine = |outcome: u32| {
        outlook == Outlook::Matches || outcome & Outcome::OVERHANG == Outcome::DROPPED
    };
    // Each with whether its path has accepted.
    let (mut rows, mut next) = (vec![(row, false)], 0);
    while let Some(&(row, has_accepted)) = rows.get(next) {
        next += 1;
        for class in automaton.alphabet.classes_and_end() {
            let (mut cell, mut has_accepted) = (automaton.column(row.index(), class), has_accepted);
            if cell.kind() == Cell::EDGE {
                let edge = automaton.edge(cell);
                if let Some(outcome) = edge.outcome() {
                    let ends_here = edge.sets == Register::END.index() && edge.first == edge.last;
                    if outlook == Outlook::Matches {
                        continue;
                    } else if !is_fine(outcome.0) || !ends_here {
                        return false;
                    }
                    has_accepted = true;
                }
                cell = edge.then;
            }
            match cell.kind() {
                Cell::STEP | Cell::RUN | Cell::LAST_RUN => {
                    let target = (cell.row(), has_accepted);
                    rows.extend((!rows.contains(&target)).then_some(target));
                }
                Cell::LAST | Cell::DONE if is_fine(cell.0) => {}
                Cell::STOP if has_accepted => {}
                _ => return false,
            }
        }
        if rows.len() > Outlook::MOST_STATES {
            return false;
        }
    }
    true
}
