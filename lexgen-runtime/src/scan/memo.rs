//! Linear time, however often the scanner steps back.
//!
//! Two scans that reach one state at one position share their future. At evenly spaced *posts*, a
//! recording scan saves its registers and fills them with stand-ins. When it stops, its result is
//! therefore written in terms of the registers at the last post, and substituting backwards gives
//! it in terms of each earlier one. A later scan that meets a recorded state takes that result and
//! stops. So each pair of state and post is left at most once.
//!
//! Where many states pass each post, the records would dwarf the input. They are then dropped, and
//! made again with posts twice as far apart, which the number of states lets happen only so often.

use alloc::vec::Vec;

use super::Window;
use super::histories::Histories;
use super::walk::Walk;
use crate::format::{Automaton, Cell, Register, Row};

/// The least number of bytes between posts.
const SPACING: usize = 32;
/// The records are dropped once they take more than this for each byte that they cover. One more
/// scan, and lists that grow by doubling, keep the peak below 16.
const BYTES_PER_BYTE: usize = 5;
/// Below this many bytes they are always kept.
const SMALL: usize = 1024;

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    /// The bytes between posts, or 0 before the first scan.
    spacing: usize,
    /// For each post from the generation's first on: its rows in order, each with its result's index.
    posts: Vec<Vec<(Row, u32)>>,
    /// How many pairs the lists in `posts` have room for.
    pairs: usize,
    /// For each result: the position and the cell at which the scan stops, then its result registers.
    results: Vec<usize>,
    /// For each post that the present scan has passed: its index, the row and the registers.
    trail: Vec<usize>,
    /// The present scan's result, in the same form.
    result: Vec<usize>,
}

impl Memo {
    /// Readies a new scan, and drops the records if they have grown too large.
    pub(super) fn begin(&mut self, automaton: &Automaton<'_>, histories: &mut Histories) {
        self.trail.clear();
        let bytes = self.pairs * size_of::<(Row, u32)>()
            + self.posts.len() * size_of::<Vec<(Row, u32)>>()
            + size_of_val(&*self.results);
        if self.spacing == 0 {
            self.spacing = SPACING.max(size_of::<usize>() * automaton.registers);
        } else if bytes > SMALL.max(BYTES_PER_BYTE * self.spacing * self.posts.len()) {
            *self = Self { spacing: 2 * self.spacing, ..Self::default() };
            *histories = Histories::default();
        }
    }

    /// Like [`Walk::until`] the window's end, but takes and leaves records. Posts count from `first`.
    pub(super) fn walk(
        &mut self,
        first: usize,
        walk: &mut Walk,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> Option<Cell> {
        let (tags, width) = (Register::RULE.index(), 2 + automaton.results);
        self.result.clear();
        loop {
            let post = (walk.position - first) / self.spacing;
            let limit = first + (post + 1) * self.spacing;
            let append = &mut |list, position| histories.append(list, position);
            if let Some(last) = walk.until(limit, automaton, window, registers, append) {
                self.result.extend([walk.position, last.0 as usize]);
                self.result.extend_from_slice(&registers[tags..][..automaton.results]);
                break;
            }
            if walk.position < limit {
                return None;
            }
            let rows = self.posts.get(post).map_or(&[][..], |rows| rows);
            if let Ok(found) = rows.binary_search_by_key(&walk.row, |&(row, _)| row) {
                self.result.extend(&self.results[rows[found].1 as usize * width..][..width]);
                histories.substitute(&mut self.result[2..], registers);
                break;
            }
            self.trail.extend([post, walk.row.index()]);
            self.trail.extend_from_slice(registers);
            for (index, register) in registers.iter_mut().enumerate() {
                *register = Histories::stand_in(index);
            }
        }
        self.unwind(registers.len(), histories);
        registers[tags..][..automaton.results].copy_from_slice(&self.result[2..]);
        walk.position = self.result[0];
        Some(Cell(self.result[1] as u32))
    }

    /// Records the result at each post passed, and leaves it free of stand-ins.
    fn unwind(&mut self, registers: usize, histories: &mut Histories) {
        for passed in core::mem::take(&mut self.trail).rchunks(2 + registers) {
            if !self.results.ends_with(&self.result) {
                self.results.extend_from_slice(&self.result);
                histories.keep(&self.result[2..]);
            }
            let (post, row) = (passed[0], Row::new(passed[1]));
            if self.posts.len() <= post {
                self.posts.resize_with(post + 1, Vec::new);
            }
            let (rows, index) = (&mut self.posts[post], self.results.len() / self.result.len() - 1);
            self.pairs -= rows.capacity();
            rows.insert(rows.partition_point(|&(other, _)| other < row), (row, index as u32));
            self.pairs += rows.capacity();
            histories.substitute(&mut self.result[2..], &passed[2..]);
        }
    }
}
