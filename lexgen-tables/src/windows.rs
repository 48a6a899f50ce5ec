//! The tables for lexing 64 bytes at a time: how a *window* is cut into *stretches*, and the rule of each.
//!
//! A stretch's *key* has its first eight bytes and its length. A perfect hash finds the keys of keywords and
//! operators. Any other stretch has the [`Entry`] of its first byte.

use crate::Outcome;

/// How many bytes a window has.
pub const WINDOW: usize = 64;

/// What a byte does in a stretch. Only ASCII has roles, and a byte without any is a stretch by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Joins the word byte before it.
    Word,
    /// A word byte. A stretch that starts with one only goes on through others.
    Digit,
    /// Is joined by a word byte that is no digit, as in `$name`.
    Sigil,
    /// Joins the blank before it. Where blanks are skipped, they are no stretch.
    Blank,
    /// Is joined by the blanks after it, as a line's end is by the indentation.
    Line,
    /// Is joined by a [`Right`](Self::Right), as the first byte of `->`.
    Left,
    /// Joins a [`Left`](Self::Left).
    Right,
    /// Is joined by a [`Feed`](Self::Feed).
    Return,
    /// Joins a [`Return`](Self::Return). As a [`Right`](Self::Right), it would join the operator that ends a line.
    Feed,
    /// Cannot stand between quotes, as a backslash.
    Stop,
}

/// The roles of the bytes, in the modes that share them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Roles {
    /// By [`Role`], and by a byte's low half: a bit for each high half with which it has that role.
    pub sets: [[u8; 16]; Self::COUNT],
    /// A bit for each role that any byte has.
    pub used: u16,
    /// The text from one of these through the next that is equal is a stretch. The second may be the first.
    pub quotes: Option<[u8; 2]>,
    /// Whether all bytes beyond ASCII count as [`Role::Stop`].
    pub stops_beyond_ascii: bool,
    /// Whether blanks give no token.
    pub skips_blanks: bool,
}

impl Roles {
    /// How many roles there are.
    pub const COUNT: usize = Role::Stop as usize + 1;
}

/// The tables for windows. Only a program that cuts any links them.
#[derive(Clone, Copy, Debug)]
pub struct Windows<'t> {
    /// By mode: which of `roles` it has, or [`NO_ROLES`](Self::NO_ROLES), and which part of the entries.
    /// Empty if no mode has windows.
    pub modes: &'t [[u16; 2]],
    /// See [`Roles`].
    pub roles: &'t [Roles],
    /// The flags that the [`Outcome`] of any entry has.
    pub flags: u32,
    /// Whether keys ignore case.
    pub folds: bool,
    /// Whether only line ends and the like have keys, as in CSV. The entry of a first byte then holds unless it is hard.
    pub has_rare_keys: bool,
    /// A key's hash is its product with this.
    pub multiplier: u64,
    /// How many slots there are: a power of two.
    pub slots: usize,
    /// How many displacements: a power of two, or none if the hash alone gives each key a slot.
    pub buckets: usize,
    /// All the tables, so that one register points at them. Numbers are little-endian.
    ///
    /// | Type | For each | Is |
    /// |---|---|---|
    /// | `u8` | byte | The doubts that it raises about the stretch before it. |
    /// | `u64` | length from 1 to [`WINDOW`] | Its [`mark`](Self::mark). |
    /// | `u32` | bucket | Its displacement. |
    /// | `u64` | slot | Its key. A free one has 0, and is hard. |
    /// | `u32` | first byte, and then slot | Its [`Entry`]. Each *part* has one such table. |
    pub bytes: &'t [u8],
}

/// From the top: an [`Outcome`]; in four bits, the part for the next token, if the lexer has plain tokens that change the mode;
/// and a byte of *doubts*, which are kinds of byte before which the TDFA does not end the token so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(pub u32);

impl Entry {
    /// It has the one doubt that every byte raises.
    pub const HARD: Self = Self(1);

    /// `doubts` has a bit for each.
    pub const fn new(outcome: Outcome, next_part: u16, doubts: u8) -> Self {
        Self(outcome.0 << 12 | (next_part as u32) << 8 | doubts as u32)
    }

    /// The rule.
    #[inline(always)]
    pub fn outcome(self) -> Outcome {
        Outcome(self.0 >> 12)
    }

    /// The part for the next token.
    #[inline(always)]
    pub fn next_part(self) -> u16 {
        self.0 as u16 >> 8 & 15
    }
}

impl Windows<'_> {
    /// For a lexer without windows.
    pub const NONE: Windows<'static> = Windows {
        modes: &[],
        roles: &[],
        flags: 0,
        folds: false,
        has_rare_keys: false,
        multiplier: 0,
        slots: 0,
        buckets: 0,
        bytes: &[],
    };
    /// Marks a mode without windows.
    pub const NO_ROLES: u16 = u16::MAX;
    /// The longest stretch that its key tells from all others.
    pub const KEYED: usize = 8;

    /// What is set in the first eight bytes of a stretch of `length`. That is all of the bytes after a short
    /// one. For a long one it is the length, in the top bits that ASCII leaves free.
    pub fn mark(length: usize) -> u64 {
        u64::from_le_bytes(core::array::from_fn(|byte| match byte {
            _ if byte >= length => 0xFF,
            _ if length > Self::KEYED => ((2 * length + 1) >> byte << 7) as u8,
            _ => 0,
        }))
    }

    /// The key of a stretch whose first eight bytes are `word`. With `folds`, a byte from `@` on counts as in
    /// lower case.
    #[inline(always)]
    pub const fn key(word: u64, mark: u64, folds: bool) -> u64 {
        word | mark | if folds { word >> 1 & crate::Keywords::CASE } else { 0 }
    }

    /// Which of `count` slots or buckets a hash picks.
    #[inline(always)]
    pub const fn pick(hash: u64, count: usize) -> usize {
        (hash >> (64 - count.ilog2())) as usize
    }

    /// The slot of a hash whose bucket has `displacement`.
    #[inline(always)]
    pub const fn displace(hash: u64, displacement: u32, slots: usize) -> usize {
        ((hash >> 40) as u32 ^ displacement) as usize & (slots - 1)
    }
}
