//! The packed tables: what the compiler writes and the scanners read.
//!
//! They are arrays of numbers, so a generated lexer does no work at start-up. This crate has no feature that a user turns on, so Cargo
//! can build it once for the macro and for the program.
//!
//! Depend on `lexgen-tdfa` instead: nothing here is stable.
#![no_std]
#![forbid(unsafe_code)]

#[cfg(target_pointer_width = "16")]
compile_error!("lexgen needs pointers of at least 32 bits, since it keeps 32-bit cells in `usize`");

#[cfg(feature = "self-check")]
extern crate std;

mod alphabet;
mod automaton;
mod cell;
mod display;
mod expected;
mod keywords;
mod lineups;
mod operation;
mod run;
pub mod self_check;
mod shortcut;
pub mod utf8;
pub mod windows;

pub use alphabet::{Alphabet, BYTE_ORDER_MARK, Class, Neighbor};
pub use automaton::{Automaton, Behind, Legend, ModeId, NONE, Opening, Row, RuleId};
pub use cell::{Cell, Outcome};
pub use expected::Expected;
pub use keywords::{Keywords, Spelling};
pub use lineups::Lineups;
pub use operation::{Edge, Operation, Register};
pub use run::{Escapes, RUN_CELLS, run_tables};
pub use shortcut::{Leg, Stride};

/// How many modes a stack may hold where there is an allocator, until the program sets another limit.
pub const DEPTH_LIMIT: usize = 1024;
/// In the closer of a `str` lexer, this stands for LF, CRLF or a lone CR.
pub const LINE_END: u8 = 0xFF;
/// A step back of up to this many bytes costs a constant for each token, and is not counted.
pub const SHORT_STEP_BACK: usize = 64;

/// The part of the input that is at hand. Positions count from its start.
#[derive(Clone, Copy, Debug)]
pub struct Window<'a> {
    /// Starts as far before the token as any assertion looks, unless the token starts the input.
    pub bytes: &'a [u8],
    /// Whether the input ends where the window does.
    pub complete: bool,
}

/// Tells the optimizer to keep a path out of the way. All its uses together gain 4%.
#[cold]
#[inline(always)]
pub fn seldom() {}

/// For what cannot happen, such as a rule that the tables never pick. One function links one message,
/// where each failed index would link its own, with the path of its file.
#[cold]
#[inline(never)]
pub fn impossible() -> ! {
    panic!("a fault in lexgen")
}

/// Declares index newtypes, so that one kind of index cannot stand in for another.
#[macro_export]
macro_rules! indexes {
    ($($(#[$doc:meta])* $name:ident($width:ty);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub $width);

        impl $name {
            /// The index of the element at `index`. The compiler's limits keep it in range.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as $width)
            }

            /// For indexing.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
