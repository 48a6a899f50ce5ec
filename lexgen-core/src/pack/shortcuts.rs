//! Picks the kinds of token that get a shortcut, and lists their [`Leg`]s.
//!
//! No input is at hand, so a kind counts as common if many bytes start it. That puts names first,
//! numbers second, and then strings.

use std::cmp::Reverse;

use lexgen_tables::{Automaton, Cell, Class, Opening, Outcome, Register};
use lexgen_tables::{Leg, Stride};

use super::runs::FEW_MEMBERS;
use crate::order;

/// How many kinds of token get a shortcut.
const MOST_KINDS: usize = 3;
/// How many legs they have together, at most. Each is about 100 bytes of code.
const MOST_LEGS: usize = 64;
/// Where a space can start more than a blank, it counts as this many bytes.
const SPACE_WEIGHT: usize = 20;
/// A run with at least this many of the 256 bytes is taken for the body of a string or the like.
const MANY_MEMBERS: usize = 128;

lexgen_tables::indexes! {
    /// One of the legs of [`Shortcuts`].
    LegId(u16);
}

/// A graph without cycles. A scan that goes round a loop leaves it there.
#[derive(Clone, Debug, Default)]
pub struct Shortcuts {
    /// The legs that start a token, the most likely first.
    pub firsts: Vec<LegId>,
    /// Each with those that can follow it, in the same order. They all stand before it.
    pub legs: Vec<(Leg, Vec<LegId>)>,
}

pub(super) fn choose(automaton: &Automaton<'_>) -> Shortcuts {
    let mut shortcuts = Shortcuts::default();
    for first in most_common_first(first_cells(automaton)) {
        if shortcuts.firsts.len() == MOST_KINDS {
            break;
        }
        let leg = shortcuts.add_with_tags(automaton, first);
        let leg = leg.or_else(|| shortcuts.add_simple(automaton, first));
        shortcuts.firsts.extend(leg);
    }
    let steps = (0..128)
        .map(|byte| first_cell(automaton, Opening(0), byte))
        .filter(|it| it.kind() == Cell::STEP);
    let comment = most_common_first(steps)
        .into_iter()
        .find_map(|first| shortcuts.add_block_comment(automaton, first));
    shortcuts.firsts.extend(comment);
    shortcuts
}

/// For each byte of each opening, its cell if that could start a shortcut.
fn first_cells(automaton: &Automaton<'_>) -> Vec<Cell> {
    let mut cells = Vec::new();
    for opening in openings(automaton) {
        let cell = |byte: u8| first_cell(automaton, opening, byte);
        cells.extend((0..128).map(cell).filter(|&it| {
            matches!(it.kind(), Cell::RUN | Cell::LAST_RUN)
                || body_after(automaton, it).is_some()
                || automaton.has_tags && row_after(automaton, it).is_some()
        }));
        if cell(b' ').kind() == Cell::STEP {
            cells.extend([cell(b' '); SPACE_WEIGHT]);
        }
    }
    cells
}

fn openings(automaton: &Automaton<'_>) -> impl Iterator<Item = Opening> + use<> {
    (0..automaton.opening_rows.len()).map(Opening::new)
}

fn first_cell(automaton: &Automaton<'_>, opening: Opening, byte: u8) -> Cell {
    Cell(automaton.first_cell(automaton.block(opening), byte))
}

/// The long run that most bytes start after `cell`, if that is a step: as after a `"` that could be
/// the first of three.
fn body_after(automaton: &Automaton<'_>, cell: Cell) -> Option<Cell> {
    let next = (cell.kind() == Cell::STEP).then(|| successors(automaton, cell))?;
    next.first()
        .copied()
        .filter(|&it| it.kind() != Cell::EDGE && stride(automaton, it) == Stride::Long)
}

impl Shortcuts {
    /// `first`, and the cell that most often ends the token after it. There may be a step to a
    /// string's body between them.
    fn add_simple(&mut self, automaton: &Automaton<'_>, first: Cell) -> Option<LegId> {
        let is_ending = |cell: &Cell| matches!(cell.kind(), Cell::LAST | Cell::DONE);
        if first.kind() == Cell::EDGE {
            return None;
        } else if let Some(body) = body_after(automaton, first) {
            let next = vec![self.add_simple(automaton, body)?];
            return Some(self.add(automaton, first, next));
        }
        let last = match first.kind() {
            Cell::LAST_RUN => automaton.column(first.row().index(), Class::END),
            Cell::STEP
                if !openings(automaton).any(|it| first_cell(automaton, it, b' ') == first) =>
            {
                return None;
            }
            _ => successors(automaton, first).into_iter().find(is_ending)?,
        };
        let is_comment = first.kind() != Cell::STEP && Outcome(last.0).is(Outcome::DROPPED);
        if is_comment {
            return None;
        }
        let next = (first.kind() != Cell::LAST_RUN).then(|| self.add(automaton, last, Vec::new()));
        Some(self.add(automaton, first, Vec::from_iter(next)))
    }

    /// The cells of a comment such as `/* … */`, which opens and closes with two bytes each, if `first` starts one.
    fn add_block_comment(&mut self, automaton: &Automaton<'_>, first: Cell) -> Option<LegId> {
        let kind = |cell: Cell| past_edge(automaton, cell).kind();
        let closer = |body: Cell| {
            successors(automaton, body).into_iter().filter(|&it| kind(it) == Cell::STEP).find_map(
                |closing| {
                    let last = successors(automaton, closing)
                        .into_iter()
                        .find(|it| it.kind() == Cell::LAST)?;
                    Some([body, closing, last])
                },
            )
        };
        let is_body =
            |&cell: &Cell| kind(cell) == Cell::RUN && stride(automaton, cell) == Stride::Long;
        if self.firsts.iter().any(|it| self.legs[it.index()].0.cell == first.0) {
            return None;
        }
        let [body, closing, last] =
            successors(automaton, first).into_iter().filter(is_body).find_map(closer)?;
        [last, closing, body, first]
            .into_iter()
            .fold(None, |next, cell| Some(self.add(automaton, cell, Vec::from_iter(next))))
    }

    /// All the cells of a token that writes registers, unless they are too many.
    fn add_with_tags(&mut self, automaton: &Automaton<'_>, first: Cell) -> Option<LegId> {
        let (known, mut path) = (self.legs.len(), Vec::new());
        if !automaton.has_tags || automaton.has_histories {
            return None;
        }
        let leg =
            self.add_all(automaton, first, &mut path).filter(|&it| self.has_tag(automaton, it));
        if leg.is_none() {
            self.legs.truncate(known);
        }
        leg
    }

    /// `path` has the cells that lead to `cell`.
    fn add_all(
        &mut self,
        automaton: &Automaton<'_>,
        cell: Cell,
        path: &mut Vec<Cell>,
    ) -> Option<LegId> {
        if let Some(known) = self.legs.iter().position(|(leg, _)| leg.cell == cell.0) {
            return Some(LegId::new(known));
        } else if self.legs.len() + path.len() >= MOST_LEGS {
            return None;
        }
        path.push(cell);
        let mut next = Vec::new();
        for successor in successors(automaton, cell) {
            if !path.contains(&successor) {
                next.push(self.add_all(automaton, successor, path)?);
            }
        }
        path.pop();
        Some(self.add(automaton, cell, next))
    }

    /// Whether `leg`, or any that follows it, writes a register for more than an accept.
    fn has_tag(&self, automaton: &Automaton<'_>, leg: LegId) -> bool {
        let mut has_tag = Vec::new();
        for (leg, next) in &self.legs {
            let edge =
                (Cell(leg.cell).kind() == Cell::EDGE).then(|| automaton.edge(Cell(leg.cell)));
            let writes = edge.is_some_and(|it| {
                it.first < it.last || it.outcome().is_none() || it.sets != Register::END.index()
            });
            has_tag.push(writes || next.iter().any(|it| has_tag[it.index()]));
        }
        has_tag[leg.index()]
    }

    fn add(&mut self, automaton: &Automaton<'_>, cell: Cell, next: Vec<LegId>) -> LegId {
        let mut leg = Leg { cell: cell.0, stride: stride(automaton, cell), likely: None, then: 0 };
        let reading = past_edge(automaton, cell);
        if reading.kind() == Cell::LAST_RUN {
            leg.then = automaton.column(reading.row().index(), Class::END).0;
        } else if let Some(row) = row_after(automaton, cell) {
            let is_next = |cell: Cell| next.iter().any(|it| self.legs[it.index()].0.cell == cell.0);
            let bytes =
                leaving(automaton, cell).filter(|&it| is_next(cell_for(automaton, row, it)));
            leg.likely = most_likely(automaton, row, &Vec::from_iter(bytes));
            leg.then = leg.likely.map_or(0, |byte| cell_for(automaton, row, byte).0);
        }
        self.legs.push((leg, next));
        LegId::new(self.legs.len() - 1)
    }
}

/// Of two, the later: a carriage return comes before a line feed, and a space is likelier than a tab.
fn most_likely(automaton: &Automaton<'_>, row: usize, bytes: &[u8]) -> Option<u8> {
    let is_like_space =
        |&&byte: &&u8| cell_for(automaton, row, byte) == cell_for(automaton, row, b' ');
    match bytes {
        [only] | [_, only] => Some(*only),
        _ if (1..=FEW_MEMBERS).contains(&bytes.iter().filter(is_like_space).count()) => Some(b' '),
        _ => None,
    }
}

fn stride(automaton: &Automaton<'_>, cell: Cell) -> Stride {
    let cell = past_edge(automaton, cell);
    if !matches!(cell.kind(), Cell::RUN | Cell::LAST_RUN) {
        return Stride::Symbol;
    }
    match (0..=u8::MAX).filter(|&byte| automaton.run_has(cell.row().index(), byte)).count() {
        ..=FEW_MEMBERS => Stride::Short,
        MANY_MEMBERS.. => Stride::Long,
        _ => Stride::Medium,
    }
}

/// What reads the symbol, or ends the token, once any edge has been crossed.
fn past_edge(automaton: &Automaton<'_>, cell: Cell) -> Cell {
    if cell.kind() == Cell::EDGE { automaton.edge(cell).then } else { cell }
}

fn row_after(automaton: &Automaton<'_>, cell: Cell) -> Option<usize> {
    let cell = past_edge(automaton, cell);
    matches!(cell.kind(), Cell::STEP | Cell::RUN).then(|| cell.row().index())
}

fn cell_for(automaton: &Automaton<'_>, row: usize, byte: u8) -> Cell {
    automaton.column(row, Class(automaton.alphabet.bytes[usize::from(byte)].into()))
}

/// The ASCII bytes that can come after `cell` has read all that it can.
fn leaving<'a>(automaton: &'a Automaton<'_>, cell: Cell) -> impl Iterator<Item = u8> + 'a {
    let cell = past_edge(automaton, cell);
    (0..128)
        .filter(move |&it| cell.kind() != Cell::RUN || !automaton.run_has(cell.row().index(), it))
}

/// The cells for those bytes that do not fail, the most common first.
fn successors(automaton: &Automaton<'_>, cell: Cell) -> Vec<Cell> {
    let Some(row) = row_after(automaton, cell) else { return Vec::new() };
    let cells = leaving(automaton, cell).map(|byte| cell_for(automaton, row, byte));
    most_common_first(cells.filter(|it| !matches!(it.kind(), Cell::STOP | Cell::DECODE)))
}

/// Each cell once. Those that are as common stay in their order.
fn most_common_first(cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
    let mut places = order::grouped(cells.into_iter().map(|cell| cell.0).zip(0_usize..).collect());
    order::sort_by_key(&mut places, |(_, places)| (Reverse(places.len()), places[0]));
    places.into_iter().map(|(cell, _)| Cell(cell)).collect()
}
