//! The loops over whole blocks, with vector instructions where there are any.

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe"))))]
mod none;
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")))]
#[allow(unsafe_code)]
mod x86;

#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(feature = "forbid-unsafe")
)))]
use none::Level;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")))]
use x86::Level;

use super::queue::Batch;

/// How many marks are examined at once.
pub(super) const CHUNK: usize = 32;

/// An instruction set that this processor is known to have, or none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vectors(Option<Level>);

impl Vectors {
    /// Every instruction set that can be used here, the best first.
    pub fn available() -> impl Iterator<Item = Self> {
        core::iter::successors(Some(Self::best()), |vectors| Some(Self(vectors.0?.lower())))
    }

    #[inline]
    pub(crate) fn best() -> Self {
        Self(Level::detect())
    }

    /// For reports.
    pub fn name(self) -> &'static str {
        self.0.map_or("portable", Level::name)
    }

    /// Maps `input` through `table`, and tells whether it is all ASCII.
    #[inline]
    pub(super) fn translate(self, table: &[u8; 256], input: &[u8], output: &mut [u8]) -> bool {
        match self.0 {
            Some(level) => level.translate(table, input, output),
            None => portable::translate(table, input, output),
        }
    }

    /// Writes where `wanted` stands in up to 256 `bytes`, and counts those places.
    #[inline]
    pub(super) fn find(self, wanted: u8, bytes: &[u8], places: &mut [u8; 256 + 64]) -> usize {
        match self.0 {
            Some(level) => level.find(wanted, bytes, places),
            None => portable::find(wanted, bytes, places),
        }
    }

    /// Adds the tokens that end in `marks` from `offset` on, while there is room, and gives the
    /// offset reached.
    #[inline]
    pub(super) fn extract(self, batch: &mut Batch, marks: &[u16], offset: usize) -> usize {
        match self.0 {
            Some(level) => level.extract(batch, marks, offset),
            None => portable::extract(batch, marks, offset),
        }
    }

    /// Writes the offsets of the marks inside tokens, and counts them.
    pub(super) fn gather(self, marks: &[u16], offsets: &mut [u16]) -> usize {
        match self.0 {
            Some(level) => level.gather(marks, offsets),
            None => portable::gather(marks, offsets),
        }
    }

    /// Like [`str::from_utf8`], which is slower than the scanner on text that is not ASCII.
    pub fn as_text(self, bytes: &[u8]) -> Option<&str> {
        match self.0 {
            Some(level) => level.as_text(bytes),
            None => str::from_utf8(bytes).ok(),
        }
    }
}
