//! What a state does on a symbol.

use crate::{Row, RuleId};

/// One transition. The low three bits are its kind, and the rest its operand.
///
/// | Kind | Operand | Does |
/// |---|---|---|
/// | [`STEP`](Self::STEP) | a row | Reads the symbol and goes to the row. |
/// | [`LAST`](Self::LAST) | an [`Outcome`] | Reads the symbol, and the token ends. |
/// | [`RUN`](Self::RUN) | a row | As a step, and then passes over the state's run. |
/// | [`LAST_RUN`](Self::LAST_RUN) | a row | The same, for a state that ends the token on all other ASCII. |
/// | [`EDGE`](Self::EDGE) | an [`Edge`](crate::Edge) | Accepts or sets registers, and then does what another cell does. |
/// | [`DONE`](Self::DONE) | an [`Outcome`] | The token ends before the symbol. |
/// | [`STOP`](Self::STOP) | an [`Expected`](crate::Expected) | Goes back to the last accept, or fails. |
/// | [`DECODE`](Self::DECODE) | its own row | The byte does not give the class alone. |
///
/// The kinds are numbered so that testing one or two bits sorts them. A `match` would become a
/// jump through a table, which processors predict less well.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(pub u32);

#[allow(missing_docs, reason = "the table above describes the kinds")]
impl Cell {
    pub const LAST: u32 = 0;
    pub const STEP: u32 = Self::GOES_ON;
    pub const LAST_RUN: u32 = Self::PASSES;
    pub const RUN: u32 = Self::PASSES | Self::GOES_ON;
    pub const EDGE: u32 = 5;
    pub const DONE: u32 = 4;
    pub const STOP: u32 = 6;
    pub const DECODE: u32 = 7;

    /// The bits of the kind.
    pub const KIND: u32 = 7;
    /// Of the kinds that read their symbol, set in those that do not end the token.
    pub const GOES_ON: u32 = 1;
    /// Of the same kinds, set in those that pass over a run.
    pub const PASSES: u32 = 2;
    /// Set in the kinds that do not read their symbol.
    pub const STAYS: u32 = 4;
    /// A first cell with none of these bits is a *sign*: a plain token of one byte.
    pub const NO_SIGN: u32 = Self::KIND | Outcome::FLAGS;
    /// Rows start at multiples of this, so a cell holds one as it is.
    pub const ROW_ALIGNMENT: usize = 8;
    /// Only in an opening's block: a byte that can be skipped without making a token.
    pub const BLANK: Self = Self(Self::STOP);
    /// In no table: what a scan finds at the end of a text that may go on.
    pub const STARVED: Self = Self(!Self::KIND | Self::STOP);

    /// A cell whose operand is a row.
    pub const fn to_row(kind: u32, row: Row) -> Self {
        Self(kind | row.0)
    }

    /// A cell whose operand is an outcome.
    pub const fn ending(kind: u32, outcome: Outcome) -> Self {
        Self(kind | outcome.0 & !Self::KIND)
    }

    /// A cell whose operand is an index.
    pub const fn indexed(kind: u32, index: usize) -> Self {
        Self(kind | (index as u32) << 3)
    }

    #[inline(always)]
    pub const fn kind(self) -> u32 {
        self.0 & Self::KIND
    }

    #[inline(always)]
    pub const fn row(self) -> Row {
        Row(self.0 & !Self::KIND)
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        (self.0 >> 3) as usize
    }
}

/// A rule that has matched, and what there is to do about it. The low three bits mean nothing, so
/// a [`Cell`] that ends a token is one already.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Outcome(pub u32);

impl Outcome {
    /// The rule is `skip`, and does nothing else.
    pub const DROPPED: u32 = 1 << 3;
    /// The text may be one of the [`Keywords`](crate::Keywords), whose rule then wins.
    pub const NAME: u32 = 1 << 4;
    /// Both of those at once: a name before a character that only a keyword can go on with, such as
    /// `ſ` where keywords ignore case and names are ASCII. A longer keyword then wins.
    pub const OVERHANG: u32 = Self::DROPPED | Self::NAME;
    /// The action is not *plain*: it does more than make a token from the text, and go to a mode.
    pub const ACTS: u32 = 1 << 5;
    /// All of those.
    pub const FLAGS: u32 = Self::DROPPED | Self::NAME | Self::ACTS;

    /// `flags` are any of those above.
    pub const fn new(rule: RuleId, flags: u32) -> Self {
        Self((rule.0 as u32) << 6 | flags)
    }

    /// The rule.
    #[inline(always)]
    pub const fn rule(self) -> RuleId {
        RuleId((self.0 >> 6) as u16)
    }

    /// Whether it has this flag.
    #[inline(always)]
    pub const fn is(self, flag: u32) -> bool {
        self.0 & flag == flag
    }
}
