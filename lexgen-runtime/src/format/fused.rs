//! The fast scanner's tables: the TDFA with the restart after each token built in.
//!
//! A step is a word: the next row in its upper half and a [`Mark`] in its lower half.

use super::{Header, ModeId, NONE, Register, Row, RuleId, Section, Words};

/// What the walk found just before one byte.
///
/// | Bits 15, 14 | Meaning | The other bits |
/// |---|---|---|
/// | 0, 0 | inside a token | two registers of 7 bits to set to the position; 0 is harmless |
/// | 0, 1 | inside a token | an edge whose operations run |
/// | 1, 0 | a skipped token ends | its [`Boundary`] |
/// | 1, 1 | a token ends | its [`Boundary`] |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mark(pub u16);

impl Mark {
    /// A token ends here.
    pub const BOUNDARY: u16 = 1 << 15;
    /// With [`Self::BOUNDARY`]: the token is not skipped.
    pub const KEPT: u16 = 1 << 14;
    /// Without [`Self::BOUNDARY`]: the index is an edge's.
    pub const EDGE: u16 = 1 << 14;
    /// The bits of the index.
    pub const INDEX: u16 = Self::KEPT - 1;
    /// The walk cannot cut this token, and what follows is a guess.
    pub const SLOW: Self = Self(u16::MAX);

    /// Sets two registers to the position, if their numbers are small enough.
    pub fn setting(registers: [Register; 2]) -> Option<Self> {
        registers
            .iter()
            .all(|register| register.0 < 128)
            .then_some(Self(registers[0].0 | registers[1].0 << 7))
    }

    /// The inverse of [`setting`](Self::setting).
    #[inline(always)]
    pub(crate) fn sets(self) -> Option<[Register; 2]> {
        (self.0 < Self::EDGE).then_some([Register(self.0 & 127), Register(self.0 >> 7)])
    }

    /// The index of the boundary, if the walk starts a token here for certain.
    #[inline(always)]
    pub(crate) fn boundary(self) -> Option<u16> {
        (self.0 & Self::BOUNDARY != 0 && self != Self::SLOW).then_some(self.0 & Self::INDEX)
    }
}

/// How a token ends. For an index below the number of rules, the rule is the index itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Boundary {
    /// The token's rule, unless reading on from `undecided` finds another.
    pub rule: Option<RuleId>,
    /// The mode in which the walk goes on.
    pub mode: ModeId,
    /// What completes the captures, as a mark inside a token, if the TDFA stops here.
    pub last: Option<Mark>,
    /// Where the token ends here whatever follows, but its rule depends on a context: the
    /// TDFA's row after the next symbol.
    pub undecided: Option<Row>,
}

impl Boundary {
    /// The words that stand for it.
    pub fn pack(self) -> [u32; 4] {
        [
            self.rule.map_or(NONE, |rule| rule.0.into()),
            self.mode.0.into(),
            self.last.map_or(NONE, |mark| mark.0.into()),
            self.undecided.map_or(NONE, |row| row.0),
        ]
    }
}

/// The packed fused automaton.
#[derive(Clone, Copy, Debug)]
pub struct Fused<'t> {
    /// The start row for each mode and each neighbor behind the token.
    pub starts: Words<'t>,
    /// A step for each state and class.
    pub steps: Words<'t>,
    /// See [`Header::FusedScale`]. It is 1 unless offsets would pass 16 bits.
    pub scale: usize,
    /// See [`Header::FusedTags`].
    pub has_tags: bool,
    /// See [`Header::StartTags`].
    pub starts_with_tags: bool,
    boundaries: Words<'t>,
}

impl<'t> Fused<'t> {
    pub(super) const fn new(tables: &'t [u8], header: Words<'_>) -> Self {
        Self {
            starts: Section::FusedStarts.words(tables),
            steps: Section::Steps.words(tables),
            scale: header.get(Header::FusedScale as usize) as usize,
            has_tags: header.get(Header::FusedTags as usize) != 0,
            starts_with_tags: header.get(Header::StartTags as usize) != 0,
            boundaries: Section::Boundaries.words(tables),
        }
    }

    /// The boundary that a mark names.
    #[inline(always)]
    pub fn boundary(&self, index: u16) -> Boundary {
        let [rule, mode, last, undecided] = self.boundaries.record(index.into());
        Boundary {
            rule: (rule != NONE).then_some(RuleId(rule as u16)),
            mode: ModeId(mode as u16),
            last: (last != NONE).then_some(Mark(last as u16)),
            undecided: (undecided != NONE).then_some(Row(undecided)),
        }
    }
}
