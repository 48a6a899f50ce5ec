//! The exact scanner's tables.
//!
//! Everything happens on transitions, before their symbol is consumed, so tags and accepts are
//! delayed by one symbol and can depend on it. An accept is only a write to the result registers.

use super::{Class, NONE, RuleId, Section, Words};

crate::indexes! {
    /// A state, as the offset of its row in a table.
    Row(u32);
    /// A register of a scan.
    Register(u16);
}

impl Register {
    /// Holds the position while operations run.
    pub const POSITION: Self = Self(0);
    /// Holds 0 while operations run, so that a constant is an addition too.
    pub const ZERO: Self = Self(1);
    /// The rule of the last accept.
    pub const RULE: Self = Self(2);
    /// The token's end. It is tag 0, and the rule's other tags follow it.
    pub const END: Self = Self(3);
    /// As a source: put the position on the target's history.
    pub const APPEND: Self = Self(u16::MAX);
    /// The value of a tag that is not set, and of [`Self::RULE`] before any accept.
    pub const UNSET: usize = usize::MAX;
}

/// `target = source + addend`: the one form for setting, clearing and copying, free of branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operation {
    /// The register written.
    pub target: Register,
    /// The register read, or [`Register::APPEND`].
    pub source: Register,
    /// Added with wrapping.
    pub addend: i32,
}

impl Operation {
    /// The words that stand for it.
    pub fn pack(self) -> [u32; 2] {
        [u32::from(self.target.0) | u32::from(self.source.0) << 16, self.addend as u32]
    }
}

/// A cell of the transition table. The common cases need no second look-up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// Consume the symbol and go to this row.
    Go(Row),
    /// Follow the [`Edge`] with this index.
    Edge(u32),
    /// The token ends before this symbol.
    Finish {
        /// The rule that wins.
        rule: RuleId,
        /// Whether it is `skip` and does nothing else.
        is_dropped: bool,
    },
    /// The column of [`Class::DECODE`].
    Decode,
}

impl Entry {
    /// Stop, and keep the last accept if there was one.
    pub const STOP: Self = Self::Edge(0);
    /// Words below this are [`Entry::Go`].
    pub const SPECIAL: u32 = 1 << 31;
    const FINISH: u32 = 3 << 30;

    /// The word that stands for it.
    pub const fn pack(self) -> u32 {
        match self {
            Self::Go(row) => row.0,
            Self::Edge(index) => Self::SPECIAL + index,
            Self::Finish { rule, is_dropped } => {
                Self::FINISH | (is_dropped as u32) << 16 | rule.0 as u32
            }
            Self::Decode => NONE,
        }
    }

    /// The inverse of [`pack`](Self::pack).
    #[inline(always)]
    pub const fn unpack(word: u32) -> Self {
        match word {
            ..Self::SPECIAL => Self::Go(Row(word)),
            Self::SPECIAL..Self::FINISH => Self::Edge(word - Self::SPECIAL),
            Self::FINISH..NONE => {
                Self::Finish { rule: RuleId(word as u16), is_dropped: word & 1 << 16 != 0 }
            }
            NONE => Self::Decode,
        }
    }
}

/// A transition with register operations. Its words are the next row or [`NONE`], the rule that it
/// accepts or [`NONE`], and the start and end of its operations.
#[derive(Clone, Copy, Debug)]
pub struct Edge<'t> {
    /// Where to go, unless the scan stops.
    pub next: Option<Row>,
    /// The rule that the operations accept.
    pub accepts: Option<RuleId>,
    operations: &'t [[[u8; 4]; 2]],
}

impl Edge<'_> {
    /// The operations, in the order in which they run.
    #[inline]
    pub fn operations(&self) -> impl Iterator<Item = Operation> {
        self.operations.iter().map(|&[registers, addend]| {
            let registers = u32::from_le_bytes(registers);
            Operation {
                target: Register(registers as u16),
                source: Register((registers >> 16) as u16),
                addend: i32::from_le_bytes(addend),
            }
        })
    }
}

/// The packed TDFA.
#[derive(Clone, Copy, Debug)]
pub struct Tdfa<'t> {
    /// The start row for each mode and each neighbor behind the token.
    pub starts: Words<'t>,
    /// An [`Entry`] for each state and class.
    pub transitions: Words<'t>,
    edges: Words<'t>,
    operations: Words<'t>,
}

impl<'t> Tdfa<'t> {
    pub(super) const fn new(tables: &'t [u8]) -> Self {
        Self {
            starts: Section::Starts.words(tables),
            transitions: Section::Transitions.words(tables),
            edges: Section::Edges.words(tables),
            operations: Section::Operations.words(tables),
        }
    }

    /// What `row` does on `class`.
    #[inline(always)]
    pub fn entry(&self, row: Row, class: Class) -> Entry {
        Entry::unpack(self.transitions.get(row.index() + class.index()))
    }

    /// The edge that an [`Entry::Edge`] names.
    #[inline(always)]
    pub fn edge(&self, index: u32) -> Edge<'t> {
        let [next, rule, first, last] = self.edges.record(index as usize);
        Edge {
            next: (next != NONE).then_some(Row(next)),
            accepts: (rule != NONE).then_some(RuleId(rule as u16)),
            operations: &self.operations.0.as_chunks().0[first as usize..last as usize],
        }
    }

    /// Where `row` goes on `class`, and the rule that it accepts on the way.
    #[inline]
    pub fn step(&self, row: Row, class: Class) -> (Option<Row>, Option<RuleId>) {
        match self.entry(row, class) {
            Entry::Go(next) => (Some(next), None),
            Entry::Finish { rule, .. } => (None, Some(rule)),
            Entry::Edge(index) => {
                let edge = self.edge(index);
                (edge.next, edge.accepts)
            }
            Entry::Decode => (None, None),
        }
    }
}
