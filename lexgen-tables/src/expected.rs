//! What a state could have read, worked out by the compiler so that an error only has to copy it.

use crate::utf8::is_continuation;
use crate::{Automaton, Cell};

/// The symbols that a state can read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Expected {
    /// A bit for each ASCII character.
    pub ascii: [u64; 2],
    /// The only ASCII character that would complete a token, or [`Self::NO_CLOSER`].
    pub closer: u8,
    /// Whether it can read anything else.
    pub non_ascii: bool,
    /// Under [`Automaton::has_long_errors`], a bit for each first byte of those other characters.
    pub first_bytes: u64,
}

impl Expected {
    /// No character would complete a token, or several would.
    pub const NO_CLOSER: u8 = 0xFF;

    /// The lowest byte that starts a character beyond ASCII. It has bit 0 of `first_bytes`.
    pub const FIRST_BYTE: u8 = 0xC2;

    /// `ascii` and `closers` have a bit for each character.
    pub fn new(ascii: u128, closers: u128, non_ascii: bool) -> Self {
        let closer =
            if closers.is_power_of_two() { closers.ilog2() as u8 } else { Self::NO_CLOSER };
        Self { ascii: [ascii as u64, (ascii >> 64) as u64], closer, non_ascii, first_bytes: 0 }
    }

    /// The words that stand for it.
    pub fn pack(self) -> [u64; 3] {
        let rest = u64::from(self.closer) | u64::from(self.non_ascii) << 8 | self.first_bytes << 9;
        [self.ascii[0], self.ascii[1], rest]
    }
}

impl Automaton<'_> {
    /// What a cell of the kind [`Cell::STOP`] names. They count from 1, since 0 is [`Cell::BLANK`].
    #[inline(always)]
    pub fn expected(&self, cell: Cell) -> Expected {
        // Without a check that can panic, this vanishes where the caller drops the error.
        let index = cell.index().wrapping_sub(1);
        let [low, high, rest] =
            if index < self.expected.len() { self.expected[index] } else { [0; 3] };
        Expected {
            ascii: [low, high],
            closer: rest as u8,
            non_ascii: rest >> 8 & 1 != 0,
            first_bytes: rest >> 9,
        }
    }

    /// Where the error ends, for a scan from `start` that has failed at `stop`.
    #[inline(always)]
    pub fn error_end(
        &self,
        bytes: &[u8],
        start: usize,
        mut stop: usize,
        expected: Expected,
    ) -> usize {
        if !self.has_long_errors || stop == start {
            return start + self.alphabet.error_width(bytes, start);
        }
        // logos reads bytes, and then goes on to the end of a character that it has begun.
        let bit = bytes.get(stop).and_then(|byte| byte.checked_sub(Expected::FIRST_BYTE));
        stop += usize::from(bit.is_some_and(|bit| expected.first_bytes >> bit & 1 != 0));
        while self.alphabet.utf8 && bytes.get(stop).is_some_and(|&byte| is_continuation(byte)) {
            stop += 1;
        }
        stop
    }
}
