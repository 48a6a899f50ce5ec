//! From a stretch to its rule.
//!
//! A stretch's *key* has its first eight bytes and its length. A perfect hash finds the keys of keywords and
//! operators. Any other stretch has the [`Entry`] of its first byte.

use super::{Roles, Text, WINDOW, processor};
use crate::format::Outcome;

/// The tables for windows. Only a program that cuts any links them.
#[derive(Clone, Copy, Debug)]
pub struct Windows<'t> {
    /// By mode: which of `roles` it has, or [`NO_ROLES`](Self::NO_ROLES), and which part of `entries`.
    /// Empty if no mode has windows.
    pub modes: &'t [[u16; 2]],
    /// See [`Roles`].
    pub roles: &'t [Roles],
    /// The flags that the [`Outcome`] of any entry has.
    pub flags: u32,
    /// Whether keys ignore case.
    pub folds: bool,
    /// A key's hash is its product with this.
    pub multiplier: u64,
    /// The hash's top bits pick a slot. If there are any of these, its next bits pick one that moves the slot.
    pub displacements: &'t [u16],
    /// By slot, of which there is a power of two. A free one has 0, and is hard.
    pub keys: &'t [u64],
    /// Each part has an [`Entry`] for each first byte, and then one for each slot.
    pub entries: &'t [u32],
    /// By byte: the doubts that it raises about the stretch before it.
    pub doubts: &'t [u8; 256],
}

/// An [`Outcome`], above a byte of *doubts*: kinds of byte before which the TDFA does not end the token so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(pub u32);

impl Entry {
    /// It has the one doubt that every byte raises.
    pub const HARD: Self = Self(1);

    /// `doubts` has a bit for each.
    pub const fn new(outcome: Outcome, doubts: u8) -> Self {
        Self(outcome.0 << 8 | doubts as u32)
    }
}

/// By length: what is set in a stretch's first eight bytes. That is all of the bytes after a short one. For
/// a long one it is the length, in the top bits that ASCII leaves free.
const MARKS: &[u64; WINDOW + 1] = &{
    let (mut marks, mut length) = ([0; WINDOW + 1], 0);
    while length <= WINDOW {
        let mut byte = 0;
        while byte < 8 {
            let is_marked = length > 8 && (2 * length + 1) >> byte & 1 != 0;
            let mark = if byte >= length { 0xFF } else { (is_marked as u64) << 7 };
            marks[length] |= mark << (8 * byte);
            byte += 1;
        }
        length += 1;
    }
    marks
};

impl Windows<'_> {
    /// For a lexer without windows.
    pub const NONE: Windows<'static> = Windows {
        modes: &[],
        roles: &[],
        flags: 0,
        folds: false,
        multiplier: 0,
        displacements: &[],
        keys: &[],
        entries: &[],
        doubts: &[0; 256],
    };
    /// Marks a mode without windows.
    pub const NO_ROLES: u16 = u16::MAX;
    /// The longest stretch that its key tells from all others.
    pub const KEYED: usize = 8;

    /// The key of a stretch of `length` bytes. With `folds`, a byte from `@` on counts as in lower case.
    #[inline(always)]
    pub const fn key(first_bytes: [u8; 8], length: usize, folds: bool) -> u64 {
        let word = u64::from_le_bytes(first_bytes);
        let cases = if folds { word >> 1 & crate::format::Keywords::CASE } else { 0 };
        word | cases | MARKS[length]
    }

    /// Where `key` stands among `slots`, if it is there.
    #[inline(always)]
    pub fn slot(key: u64, multiplier: u64, slots: usize, displacements: &[u16]) -> usize {
        let hash = key.wrapping_mul(multiplier);
        let slot = (hash >> (64 - slots.ilog2())) as usize;
        match displacements.len() {
            0 => slot,
            count => (slot ^ displacements[Self::bucket(hash, count)] as usize) & (slots - 1),
        }
    }

    /// Which of `count` displacements a hash picks.
    #[inline(always)]
    pub const fn bucket(hash: u64, count: usize) -> usize {
        (hash >> 32) as usize & (count - 1)
    }

    /// How long a part of `entries` is.
    #[inline(always)]
    pub const fn entries_of_mode(&self) -> usize {
        256 + self.keys.len()
    }

    /// The outcome of the stretch from `start` through `last`, unless it is hard.
    #[inline(always)]
    pub(super) fn look_up(
        &self,
        part: usize,
        text: &Text,
        start: usize,
        last: usize,
    ) -> Option<Outcome> {
        let Some(&first_bytes) = text[start..].first_chunk() else { crate::impossible() };
        let key = Self::key(first_bytes, last.wrapping_sub(start) % WINDOW + 1, self.folds);
        let slot = Self::slot(key, self.multiplier, self.keys.len(), self.displacements);
        let entries = &self.entries[part..][..self.entries_of_mode()];
        let (known, other) = (entries[256 + slot], entries[usize::from(first_bytes[0])]);
        let entry = processor::if_equal(key, self.keys[slot], known, other);
        let doubts = self.doubts[usize::from(text[last + 1])];
        if entry as u8 & doubts == 0 { Some(Outcome(entry >> 8)) } else { None }
    }
}
