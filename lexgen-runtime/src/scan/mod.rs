//! The careful scanner: one token at a time, with all that the quick one leaves
//! out. It can pause where a stream's text ends, it keeps histories, and it remembers what it has
//! read before, so that time stays linear.

#[cfg(feature = "alloc")]
mod engine;
#[cfg(feature = "alloc")]
mod histories;
#[cfg(feature = "alloc")]
mod memo;
#[cfg(feature = "alloc")]
mod outlook;
#[cfg(feature = "alloc")]
mod rereading;
#[cfg(feature = "alloc")]
mod scanner;
mod stretch;
mod walk;

#[cfg(feature = "alloc")]
pub use engine::{Engine, Engines, NewEngine};
#[cfg(feature = "alloc")]
pub use histories::Histories;
#[cfg(feature = "alloc")]
pub use outlook::Outlook;
#[cfg(feature = "alloc")]
pub use rereading::Generation;
#[cfg(feature = "alloc")]
pub use scanner::{Closing, Scanner};
pub(crate) use walk::scan_alone;

use crate::format::{Automaton, Expected, ModeId, Outcome};
pub use crate::format::{SHORT_STEP_BACK, Window};

/// A token to find.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    /// The lexer's tables.
    pub automaton: &'a Automaton<'a>,
    /// What runs them, if they have no cells.
    pub engine: Option<NewEngine<'a>>,
    /// The mode whose rules compete.
    pub mode: ModeId,
    /// The text at hand.
    pub window: Window<'a>,
    /// Whether this or an earlier window may be incomplete.
    pub may_pause: bool,
    /// Where the token starts.
    pub start: usize,
}

impl<'a> Task<'a> {
    /// The token at `start` of an input that is all at hand.
    pub fn in_whole(
        automaton: &'a Automaton<'a>,
        engine: Option<NewEngine<'a>>,
        mode: ModeId,
        bytes: &'a [u8],
        start: usize,
    ) -> Self {
        let window = Window { bytes, complete: true };
        Self { automaton, engine, mode, window, may_pause: false, start }
    }
}

/// Where a scan stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    /// The position of the last symbol that it tried to read.
    pub position: usize,
    /// That of the last that it looked at. Only the lazy engine looks further, for a lookahead.
    pub reach: usize,
    /// What it could have read there. It only counts if no rule matched.
    pub expected: Expected,
}

/// What an engine has found at once.
#[derive(Clone, Copy, Debug)]
pub struct Quick {
    /// Nothing if the token is left to the careful scanner.
    pub outcome: Option<Outcome>,
    /// Where it starts, after all that is skipped.
    pub start: usize,
    /// Where it ends.
    pub end: usize,
    /// The position of the last symbol that was looked at.
    pub reach: usize,
}

/// How a scan came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scanned {
    /// A rule matched. Its tags are in the result registers.
    Token {
        /// The rule that won.
        outcome: Outcome,
        /// Where its token ends.
        end: usize,
        /// The position of the last symbol that was looked at.
        reach: usize,
    },
    /// No rule matched.
    NoMatch(Stop),
    /// The window ended first. The same call with a longer window goes on from there.
    Starved,
}

impl Scanned {
    /// The position of the last symbol that was looked at.
    #[inline(always)]
    pub fn reach(&self) -> Option<usize> {
        match *self {
            Self::Token { reach, .. } | Self::NoMatch(Stop { reach, .. }) => Some(reach),
            Self::Starved => None,
        }
    }
}

/// What the careful scanner keeps between tokens, and where it puts a token's `name[]` captures.
#[cfg(feature = "alloc")]
pub struct Memory<'a>(pub &'a mut Scanner, pub &'a mut alloc::vec::Vec<usize>);
/// Without an allocator, it keeps nothing.
#[cfg(not(feature = "alloc"))]
pub struct Memory<'a>(pub core::marker::PhantomData<&'a ()>);

impl Memory<'_> {
    /// Finds the token that `task` asks for.
    #[inline(always)]
    pub fn scan(self, task: Task<'_>, registers: &mut [usize]) -> Scanned {
        #[cfg(feature = "alloc")]
        return self.0.scan(task, registers, self.1);
        #[cfg(not(feature = "alloc"))]
        return scan_alone(task, registers);
    }
}

/// Without an allocator there is no other engine.
#[cfg(not(feature = "alloc"))]
pub type NewEngine<'a> = &'a core::convert::Infallible;
