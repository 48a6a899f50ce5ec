//! The cells that the most common kinds of token take.

#[cfg(doc)]
use crate::Cell;

/// One cell of a shortcut.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    /// The bits of that cell.
    pub cell: u32,
    /// How far it is expected to read.
    pub stride: Stride,
    /// A byte that is likely to come after that, which is then only compared.
    pub likely: Option<u8>,
    /// The cell for that byte. After a [`Cell::LAST_RUN`], the one that ends the token.
    pub then: u32,
}

/// How far a [`Leg`] is expected to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// It has no run.
    Symbol,
    /// A run that is mostly empty, such as further blanks between two fields.
    Short,
    /// A run such as a name's tail.
    Medium,
    /// A run such as a string's body.
    Long,
}
