//! The value of a `name[]` capture.

use alloc::vec::{IntoIter, Vec};
use core::fmt;
use core::iter::FusedIterator;

use crate::Input;

/// Every iteration of a `name[]` capture, in input order.
///
/// For an example, see [Captures](macro.lexer.html#captures).
pub struct History<'src, I: ?Sized = str> {
    text: &'src I,
    /// A start and an end for each iteration.
    positions: IntoIter<usize>,
}

impl<'src, I: Input + ?Sized> History<'src, I> {
    pub(crate) fn new(text: &'src I, positions: Vec<usize>) -> Self {
        Self { text, positions: positions.into_iter() }
    }

    fn between(&self, start: usize, end: usize) -> &'src I {
        self.text.part(start..end)
    }
}

impl<'src, I: Input + ?Sized> Iterator for History<'src, I> {
    type Item = &'src I;

    fn next(&mut self) -> Option<Self::Item> {
        let (start, end) = (self.positions.next()?, self.positions.next()?);
        Some(self.between(start, end))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.positions.len() / 2, Some(self.positions.len() / 2))
    }
}

impl<I: Input + ?Sized> DoubleEndedIterator for History<'_, I> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let (end, start) = (self.positions.next_back()?, self.positions.next_back()?);
        Some(self.between(start, end))
    }
}

impl<I: Input + ?Sized> ExactSizeIterator for History<'_, I> {}
impl<I: Input + ?Sized> FusedIterator for History<'_, I> {}

impl<I: ?Sized> Clone for History<'_, I> {
    fn clone(&self) -> Self {
        Self { positions: self.positions.clone(), ..*self }
    }
}

impl<I: Input + fmt::Debug + ?Sized> fmt::Debug for History<'_, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.clone()).finish()
    }
}
