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
//!
//! Nearly every lexer links this, so it keeps to lists of plain words, which share their code.

use alloc::vec::Vec;

use super::histories::Histories;
use crate::format::{Automaton, Register, Row};

/// There are at least 2 to this power bytes between posts.
const LEAST_SPACING: u32 = 5;
/// The records are dropped once they take more than this for each byte that they cover. One more
/// scan, and lists that grow by doubling, keep the peak below 16.
const BYTES_PER_BYTE: usize = 5;
/// Below this many bytes they are always kept.
const SMALL: usize = 1024;
/// The words in a record before its registers.
const HEADER: usize = 2;

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    /// How often the spacing has been doubled.
    doublings: u32,
    /// For each post from the generation's first on: the index after its latest record, or 0.
    latest: Vec<usize>,
    /// Each has the index after its post's record before, a row, and the registers of the result.
    /// Until its scan has stopped, it has its post, the row, and the registers as they were there.
    records: Vec<usize>,
    /// Where the present scan's records start.
    finished: usize,
    /// Holds the registers that a record had saved, while it gets its result.
    spare: Vec<usize>,
}

impl Memo {
    pub(super) fn clear(&mut self) {
        self.latest.clear();
        self.records.clear();
        self.finished = 0;
    }

    /// There are 2 to this power bytes between posts: at least as many as a record has.
    #[inline(always)]
    pub(super) fn spacing(&self, automaton: &Automaton<'_>) -> u32 {
        let record = size_of::<usize>() * automaton.registers;
        LEAST_SPACING.max(record.next_power_of_two().trailing_zeros()) + self.doublings
    }

    /// Readies a new scan. Tells whether it has dropped the records, since they had grown too large.
    #[inline(always)]
    pub(super) fn begin(&mut self, automaton: &Automaton<'_>) -> bool {
        self.records.truncate(self.finished);
        let bytes = size_of::<usize>() * (self.records.len() + self.latest.len());
        let covered = self.latest.len() << self.spacing(automaton);
        let is_too_large = bytes > SMALL && bytes / BYTES_PER_BYTE > covered;
        if is_too_large {
            self.doublings += 1;
            self.clear();
        }
        is_too_large
    }

    /// The scan has come to `post` in the state `row`. If one has before, this puts the result in
    /// `registers`, and gives `true`.
    #[inline(always)]
    pub(super) fn pass(
        &mut self,
        post: usize,
        row: Row,
        registers: &mut [usize],
        histories: Option<&mut Histories>,
    ) -> bool {
        let (mut end, width) = (self.latest.get(post).copied().unwrap_or(0), registers.len());
        let first = self.records.len();
        append(&mut self.records, &[post, row.index()]);
        append(&mut self.records, registers);
        while let Some([before, known, result @ ..]) =
            self.records.get(end.wrapping_sub(HEADER + width)..end)
        {
            if *known == row.index() {
                copy(registers, result);
                let present = self.records.get(first + HEADER..).unwrap_or_default();
                Histories::substitute(histories, &mut registers[Register::RULE.index()..], present);
                self.records.truncate(first);
                return true;
            }
            end = *before;
        }
        for (index, register) in registers.iter_mut().enumerate() {
            *register = Histories::stand_in(index);
        }
        false
    }

    /// The scan has stopped with this result. Records it at each post passed, and leaves it free of
    /// stand-ins. Its first two registers, which no result uses, are kept as they are.
    #[inline(always)]
    pub(super) fn finish(&mut self, result: &mut [usize], mut histories: Option<&mut Histories>) {
        let (mut end, tags) = (self.records.len(), Register::RULE.index());
        let first = core::mem::replace(&mut self.finished, end);
        while end > first {
            let start = end - HEADER - result.len();
            let Some([link, _, saved @ ..]) = self.records.get_mut(start..end) else { break };
            while self.latest.len() <= *link {
                append(&mut self.latest, &[0]);
            }
            *link = core::mem::replace(&mut self.latest[*link], end);
            if let Some(histories) = &mut histories {
                histories.keep(&result[tags..]);
            }
            self.spare.clear();
            append(&mut self.spare, saved);
            copy(saved, result);
            Histories::substitute(histories.as_deref_mut(), &mut result[tags..], &self.spare);
            end = start;
        }
    }
}

#[inline(never)]
pub(super) fn append(list: &mut Vec<usize>, words: &[usize]) {
    list.extend_from_slice(words);
}

/// Unlike `copy_from_slice`, this has no panic to link.
#[inline(always)]
pub(super) fn copy(to: &mut [usize], from: &[usize]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = *from;
    }
}
