//! What `lexer!` implements.

use super::{Outcome, Step};
use crate::format::{Automaton, ModeId, RuleId};
use crate::{Error, Input};

/// What the lexer `L` yields: a token between its start and end offsets, or an error.
pub type Item<'src, L> =
    Result<(usize, <L as Rules<'src>>::Token, usize), Error<<L as Rules<'src>>::Error>>;

/// The types of a generated lexer, for code that is generic over lexers.
///
/// Only `lexer!` implements it: its hidden items are not stable.
pub trait Rules<'src>: Sized {
    /// `str` or `[u8]`.
    type Input: Input + ?Sized;
    /// What actions give.
    type Token;
    /// The lexer's `type Error`.
    type Error;
    /// The lexer's `type State`.
    type State;
    /// The enum of the lexer's modes.
    type Mode: Mode;
    /// The token type with the lifetime `'static`: see [`Handle::queue`](super::Handle::queue).
    type Queued;

    #[doc(hidden)]
    type Registers: Registers;
    /// Whether any action has a handle.
    #[doc(hidden)]
    const HANDLES: bool;
    /// Whether any rule changes the mode by an attribute.
    #[doc(hidden)]
    const MODES: bool;

    /// A lexer built at run time keeps its tables in its state, which no handle takes out.
    #[doc(hidden)]
    fn automaton(state: &Option<Self::State>) -> &Automaton<'_>;

    #[doc(hidden)]
    fn act(step: Step<'_, 'src, Self>) -> Outcome<'src, Self>;

    #[doc(hidden)]
    fn unqueue(_token: Self::Queued) -> Option<Self::Token> {
        None
    }

    /// Whether the rule's action may look at the input after its token.
    #[doc(hidden)]
    fn reads_ahead(_rule: RuleId) -> bool {
        false
    }
}

/// The enum of a lexer's modes.
pub trait Mode: Copy {
    /// The mode's number.
    fn id(self) -> ModeId;
    /// The inverse of [`id`](Self::id).
    fn from_id(id: ModeId) -> Self;
}

impl Mode for ModeId {
    fn id(self) -> ModeId {
        self
    }

    fn from_id(id: ModeId) -> Self {
        id
    }
}

/// Room for a scan's registers.
pub trait Registers: AsMut<[usize]> + AsRef<[usize]> + Clone {
    /// Makes room for `count`.
    fn new(count: usize) -> Self;
}

impl<const N: usize> Registers for [usize; N] {
    #[inline]
    fn new(_count: usize) -> Self {
        [0; N]
    }
}

#[cfg(feature = "alloc")]
impl Registers for alloc::vec::Vec<usize> {
    fn new(count: usize) -> Self {
        alloc::vec![0; count]
    }
}
