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
/// The words before the registers that a scan saves at a post.
const HEADER: usize = 2;

/// The records of one generation.
#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    /// How often the spacing has been doubled.
    doublings: u32,
    /// For each post from the generation's first on: the index after its latest record, or 0.
    latest: Vec<usize>,
    /// Each has the index after its post's record before, a row, and the place of its result.
    records: Vec<[u32; 3]>,
    /// The registers of each result. Most records share theirs with the next post's.
    results: Vec<usize>,
    /// For each post that the present scan has passed: the post, the row and the registers there.
    passed: Vec<usize>,
}

impl Memo {
    pub(super) fn clear(&mut self) {
        self.latest.clear();
        self.records.clear();
        self.results.clear();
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
        self.passed.clear();
        let bytes =
            size_of_val(&*self.records) + size_of_val(&*self.results) + size_of_val(&*self.latest);
        let covered = self.latest.len() << self.spacing(automaton);
        let is_too_large =
            bytes > SMALL && (bytes / BYTES_PER_BYTE > covered || bytes as u64 > u32::MAX.into());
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
        let (mut end, first) = (self.latest.get(post).copied().unwrap_or(0), self.passed.len());
        append(&mut self.passed, &[post, row.index()]);
        append(&mut self.passed, registers);
        while let Some(&[before, known, result]) = self.records.get(end.wrapping_sub(1)) {
            if known == row.0 {
                let known =
                    self.results.get(result as usize..).and_then(|it| it.get(..registers.len()));
                copy(registers, known.unwrap_or_else(|| crate::impossible()));
                let present = self.passed.get(first + HEADER..).unwrap_or_default();
                Histories::substitute(histories, &mut registers[Register::RULE.index()..], present);
                self.passed.truncate(first);
                return true;
            }
            end = before as usize;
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
        let (tags, mut place) = (Register::RULE.index(), usize::MAX);
        for passed in self.passed.rchunks_exact(HEADER + result.len()) {
            let &[post, row, ref saved @ ..] = passed else { break };
            if !self.results.get(place..).is_some_and(|known| known.starts_with(result)) {
                place = self.results.len();
                append(&mut self.results, result);
            }
            while self.latest.len() <= post {
                append(&mut self.latest, &[0]);
            }
            let Some(latest) = self.latest.get_mut(post) else { break };
            self.records.push([*latest as u32, row as u32, place as u32]);
            *latest = self.records.len();
            if let Some(histories) = &mut histories {
                histories.keep(&result[tags..]);
            }
            Histories::substitute(histories.as_deref_mut(), &mut result[tags..], saved);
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
