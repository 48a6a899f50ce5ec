//! The table format: one little-endian byte string, cut into sections by a directory at its start.
//!
//! The compiler writes it and [`Automaton::new`] reads it during constant evaluation, so a
//! generated lexer does no work at start-up. It may change in any release.

mod alphabet;
mod fused;
mod tdfa;

pub use alphabet::{Alphabet, Class, Neighbor};
pub use fused::{Boundary, Fused, Mark};
pub use tdfa::{Edge, Entry, Operation, Register, Row, Tdfa};

use crate::scan::Simulator;

crate::indexes! {
    /// A rule, by its place in the file.
    RuleId(u16);
    /// A mode. `Main` is the first.
    ModeId(u16);
}

/// The parts of the tables, in the order of the directory.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each is described at the field that holds it")]
pub enum Section {
    Header,
    ByteClasses,
    ClassTraits,
    Planes,
    Pages,
    Leaves,
    Escapes,
    EofRules,
    Starts,
    Transitions,
    Edges,
    Operations,
    FusedStarts,
    Steps,
    Boundaries,
    Tnfa,
}

impl Section {
    /// The directory holds this many pairs of offset and length.
    pub const COUNT: usize = Self::Tnfa as usize + 1;

    /// Where this section lies in `tables`.
    pub const fn range(self, tables: &[u8]) -> core::ops::Range<usize> {
        let directory = Words::new(tables);
        let start = directory.get(2 * self as usize) as usize;
        start..start + directory.get(2 * self as usize + 1) as usize
    }

    const fn bytes(self, tables: &[u8]) -> &[u8] {
        let range = self.range(tables);
        tables.split_at(range.end).0.split_at(range.start).1
    }

    const fn words(self, tables: &[u8]) -> Words<'_> {
        Words::new(self.bytes(tables))
    }
}

/// The words of [`Section::Header`].
#[derive(Clone, Copy, Debug)]
pub enum Header {
    /// 1 if the input is `str`.
    Utf8,
    /// 1 if any byte is [`Class::DECODE`].
    Decodes,
    /// 1 if the start state depends on the symbol before the token.
    LooksBehind,
    /// How many rules there are.
    Rules,
    /// How many registers a scan needs, the reserved ones included.
    Registers,
    /// How many registers, from [`Register::RULE`] on, hold a scan's result.
    Results,
    /// What a fused row number is multiplied by to give an offset.
    FusedScale,
    /// 1 if the fused table has marks inside tokens.
    FusedTags,
    /// 1 if a token's first symbol can have such a mark, which a boundary would hide.
    StartTags,
}

impl Header {
    /// How many words the header has.
    pub const COUNT: usize = Self::StartTags as usize + 1;
}

/// Stands for a missing rule, mode, row or edge in a table of words.
pub const NONE: u32 = u32::MAX;

/// A table of little-endian words that needs no alignment.
#[derive(Clone, Copy, Debug)]
pub struct Words<'t>(pub &'t [[u8; 4]]);

impl<'t> Words<'t> {
    const fn new(bytes: &'t [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    /// The word at `index`.
    #[inline(always)]
    pub const fn get(self, index: usize) -> u32 {
        u32::from_le_bytes(self.0[index])
    }

    /// The `index`th record of `N` words.
    #[inline(always)]
    fn record<const N: usize>(self, index: usize) -> [u32; N] {
        let (words, mut record, mut place) = (&self.0[index * N..][..N], [0; N], 0);
        // Not `map`, which is ten times slower in a user's debug build.
        while place < N {
            record[place] = u32::from_le_bytes(words[place]);
            place += 1;
        }
        record
    }
}

/// Keeps the words of emitted tables from straddling cache lines.
#[repr(align(64))]
#[derive(Debug)]
pub struct Aligned<T>(pub T);

/// A view of one lexer's tables.
#[derive(Clone, Copy, Debug)]
pub struct Automaton<'t> {
    /// All of the tables.
    pub bytes: &'t [u8],
    /// Turns input into classes.
    pub alphabet: Alphabet<'t>,
    /// For the exact scanner. Empty if the TNFA is simulated.
    pub tdfa: Tdfa<'t>,
    /// For the fast scanner. Empty if there is none.
    pub fused: Fused<'t>,
    /// The TNFA, if it is simulated.
    pub tnfa: Words<'t>,
    /// How many rules there are.
    pub rules: usize,
    /// See [`Header::Registers`].
    pub registers: usize,
    /// See [`Header::Results`].
    pub results: usize,
    /// Each mode's `eof` rule, or [`NONE`].
    eof_rules: Words<'t>,
    pub(crate) looks_behind: bool,
    pub(crate) simulator: Option<Simulator>,
}

impl<'t> Automaton<'t> {
    /// For the type that the macro emits beside an error. It is never run.
    pub const STUB: Automaton<'static> = Automaton::new(&Self::BLANK);

    /// Every section is these 256 zeros.
    const BLANK: [u8; 8 * Section::COUNT + 256] = {
        let (mut bytes, mut section) = ([0; 8 * Section::COUNT + 256], 0);
        while section < Section::COUNT {
            (bytes[8 * section], bytes[8 * section + 5]) = (8 * Section::COUNT as u8, 1);
            section += 1;
        }
        bytes
    };

    /// Reads tables that the compiler of this same version wrote.
    pub const fn new(bytes: &'t [u8]) -> Self {
        let header = Section::Header.words(bytes);
        Self {
            bytes,
            alphabet: Alphabet::new(bytes, header),
            tdfa: Tdfa::new(bytes),
            fused: Fused::new(bytes, header),
            tnfa: Section::Tnfa.words(bytes),
            rules: header.get(Header::Rules as usize) as usize,
            registers: header.get(Header::Registers as usize) as usize,
            results: header.get(Header::Results as usize) as usize,
            eof_rules: Section::EofRules.words(bytes),
            looks_behind: header.get(Header::LooksBehind as usize) != 0,
            simulator: None,
        }
    }

    /// Like [`new`](Self::new), for tables that hold a TNFA. It is apart so that other lexers do
    /// not link the simulator.
    #[cfg(feature = "alloc")]
    pub const fn simulated(bytes: &'t [u8]) -> Self {
        Self { simulator: Some(crate::tnfa::simulate), ..Self::new(bytes) }
    }

    /// The rule that runs when the input ends in `mode`.
    pub fn eof_rule(&self, mode: ModeId) -> Option<RuleId> {
        let rule = self.eof_rules.get(mode.index());
        (rule != NONE).then_some(RuleId(rule as u16))
    }

    /// Where the start row for a token at `index` of `bytes` stands in a table of start rows.
    #[inline]
    pub fn start_index(&self, mode: ModeId, bytes: &[u8], index: usize) -> usize {
        let behind =
            if self.looks_behind { self.alphabet.behind(bytes, index) } else { Neighbor::Edge };
        mode.index() * Neighbor::ALL.len() + behind as usize
    }
}
