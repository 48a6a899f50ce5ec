//! Picks the kinds of token that get a [shortcut](Automaton::shortcuts).
//!
//! No input is at hand, so a kind counts as common if many bytes start it. That puts names first,
//! numbers second, and then strings.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use lexgen_runtime::format::{Automaton, Cell, Class, Opening, Outcome};

/// Where a space can start more than a blank, it counts as this many bytes.
const SPACE_WEIGHT: usize = 20;

pub(super) fn choose(automaton: &Automaton<'_>) -> [[u32; 2]; Automaton::SHORTCUTS] {
    let blocks = (0..automaton.opening_rows.len()).map(|it| automaton.block(Opening::new(it)));
    let first_cells = blocks.flat_map(|block| {
        let cell = move |byte: u8| automaton.cell(block + Automaton::FIRST_BYTES + byte as usize);
        let runs = (0..128).map(cell).filter(|it| matches!(it.kind(), Cell::RUN | Cell::LAST_RUN));
        let spaces = std::iter::repeat_n(cell(b' '), SPACE_WEIGHT);
        runs.chain(spaces.filter(|it| it.kind() == Cell::STEP))
    });
    let mut shortcuts = most_common_first(first_cells).into_iter().filter_map(|first| {
        let column = |class| automaton.column(first.row().index(), class);
        let classes = automaton.alphabet.bytes[..128].iter().map(|&class| Class(class.into()));
        let endings = classes.map(column).filter(|it| matches!(it.kind(), Cell::LAST | Cell::DONE));
        let last = match first.kind() {
            Cell::LAST_RUN => column(Class::END),
            _ => *most_common_first(endings).first()?,
        };
        let is_comment = first.kind() != Cell::STEP && Outcome(last.0).is(Outcome::DROPPED);
        (!is_comment).then_some([first.0, last.0])
    });
    std::array::from_fn(|_| shortcuts.next().unwrap_or(Automaton::NO_SHORTCUT))
}

/// Each cell once. Those that are as common stay in their order.
fn most_common_first(cells: impl Iterator<Item = Cell>) -> Vec<Cell> {
    let mut counts = BTreeMap::new();
    for (place, cell) in cells.enumerate() {
        counts.entry(cell.0).or_insert((0, place)).0 += 1;
    }
    let mut cells: Vec<_> = counts.into_iter().collect();
    cells.sort_by_key(|&(_, (count, place))| (Reverse(count), place));
    cells.into_iter().map(|(cell, _)| Cell(cell)).collect()
}
