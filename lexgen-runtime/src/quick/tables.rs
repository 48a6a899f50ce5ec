//! What a lexer brings to the quick scanner.

use super::{Leg, Reached, Scan, Stride};
use crate::format::{Automaton, Cell, Class};
use crate::windows::Windows;

/// A lexer's tables. In a generated lexer this type has no size, so a function that is generic over it
/// sees the tables as constants even where it is not inlined.
pub trait HasTables {
    /// The tables.
    fn automaton(&self) -> &Automaton<'_>;

    /// Calls [`Scan::follow`] as long as the scan's cell is that of a leg which can come next.
    fn take_shortcut(&self, scan: &mut Scan<'_>) -> Option<Reached>;

    /// The tables for windows.
    #[inline(always)]
    fn windows(&self) -> &Windows<'_> {
        &Windows::NONE
    }
}

/// Looking for a shortcut among those that are not constants costs more than it saves. Only that for strings is worth it.
impl HasTables for Automaton<'_> {
    #[inline(always)]
    fn automaton(&self) -> &Automaton<'_> {
        self
    }

    #[inline(always)]
    fn take_shortcut(&self, scan: &mut Scan<'_>) -> Option<Reached> {
        const QUOTE: u8 = b'"';
        let cell = scan.cell;
        if scan.bytes[scan.start] != QUOTE || Cell(cell).kind() != Cell::RUN {
            return None;
        }
        let row = self.row_of(cell);
        let then = self.column(row, Class(self.alphabet.bytes[usize::from(QUOTE)].into())).0;
        // Only a quote that ends the token is sure to end the run.
        if Cell(then).kind() != Cell::LAST {
            return None;
        }
        scan.follow(&Leg { cell, stride: Stride::Long, likely: Some(QUOTE), then })
    }
}

/// Room for one scan's registers, on the stack where it can be.
pub trait Registers {
    /// Makes room for `count`.
    fn new(count: usize) -> Self;
    /// At least that many, all zero at first. A lexer without tags may bring none.
    fn values(&mut self) -> &mut [usize];
}

impl<const N: usize> Registers for [usize; N] {
    #[inline(always)]
    fn new(_count: usize) -> Self {
        [0; N]
    }

    #[inline(always)]
    fn values(&mut self) -> &mut [usize] {
        self
    }
}
