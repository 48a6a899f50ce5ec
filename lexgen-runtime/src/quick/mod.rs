//! The quick scanner: finds one token, and keeps nothing between tokens.
//!
//! A [`Scan`] tries these in turn:
//!
//! | Method | Does |
//! |---|---|
//! | `begin` | Passes over blanks, and looks the first byte up. A token of one byte ends there. |
//! | [`follow`](Scan::follow) | Takes a *shortcut*: the cells of a common kind of token, as constants. |
//! | `walk` | Goes from cell to cell, for any other token or for the rest of one. |
//!
//! In a generated lexer the tables are constants, so it keeps only the code for what its rules use.
//! This also runs in users' debug builds, where each call, even of `?` or `min`, takes longer than a
//! step. That is why it is written with plain operators and few tuples.

mod begin;
mod decode;
mod shortcut;
mod steps;
mod tables;
mod walk;

pub use crate::format::{Leg, Stride};
pub use tables::{HasTables, Registers};

use crate::format::{Automaton, ModeId, Opening};

/// The search for one token.
pub struct Scan<'a> {
    automaton: &'a Automaton<'a>,
    bytes: &'a [u8],
    /// Whether the input ends where `bytes` do.
    is_complete: bool,
    opening: Opening,
    /// Where the token starts, after any blanks.
    pub(crate) start: usize,
    pub(crate) position: usize,
    /// The bits of the [`Cell`](crate::format::Cell) for the symbol at the position.
    pub cell: u32,
    /// The [`Outcome`](crate::format::Outcome) of the last accept with a low bit set, or 0.
    accepted: u32,
    /// Where that ends. With tags, a register has it instead.
    accepted_end: usize,
    /// Where it has stepped back from, if it has.
    pub(crate) reach: usize,
    registers: &'a mut [usize],
}

/// What a [`Scan`] has come to.
#[derive(Clone, Copy, Debug)]
pub enum Reached {
    /// The end of a plain token of one byte.
    Sign,
    /// The end of any other match. The scan's cell is its [`Outcome`](crate::format::Outcome).
    Match,
    /// A byte that no rule can read. The scan was short, and began and stopped at ASCII.
    Failure,
    /// The end of the text at hand, or a token that is left to the careful scanner.
    Unsure,
    /// There was no scan.
    NotStarted,
}

impl<'a> Scan<'a> {
    #[inline(always)]
    pub(crate) fn new(
        automaton: &'a Automaton<'a>,
        bytes: &'a [u8],
        is_complete: bool,
        start: usize,
        registers: &'a mut [usize],
    ) -> Self {
        Self {
            automaton,
            bytes,
            is_complete,
            opening: Opening(0),
            start,
            position: start,
            cell: 0,
            accepted: 0,
            accepted_end: 0,
            reach: 0,
            registers,
        }
    }

    /// Finds the first token after any blanks.
    #[inline(always)]
    pub(crate) fn find(&mut self, tables: &impl HasTables, mode: ModeId) -> Reached {
        if let Some(reached) = self.begin(mode) {
            return reached;
        }
        if let Some(reached) = tables.take_shortcut(self) {
            return reached;
        }
        self.walk()
    }
}
