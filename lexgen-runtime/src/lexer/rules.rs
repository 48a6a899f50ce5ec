//! What `lexer!` implements.

use super::{Slots, Step};
use crate::format::{Automaton, ModeId, RuleId};
use crate::quick::{HasTables, Registers};
use crate::scan::NewEngine;
use crate::{Error, Input, impossible};

/// What the lexer `L` yields: a token between its start and end offsets, or an error.
///
/// For an example, see [`Rules`].
pub type Item<'src, L> =
    Result<(usize, <L as Rules<'src>>::Token, usize), Error<<L as Rules<'src>>::Error>>;

/// What an action gives: a token, no item, or an error.
pub type Given<'src, L> = Result<Option<<L as Rules<'src>>::Token>, <L as Rules<'src>>::Error>;

/// The types of a generated lexer, for code that is generic over lexers.
///
/// Only `lexer!` implements it: its hidden items are not stable.
///
/// ```
/// use lexgen_tdfa::{Item, Lexer, Rules};
///
/// fn next_with_text<'src, L: Rules<'src>>(lexer: &mut Lexer<'src, L>) -> Option<(Item<'src, L>, &'src L::Input)> {
///     Some((lexer.next()?, lexer.text()))
/// }
///
/// lexgen_tdfa::lexer! { Words -> (); r"\w+" => () }
///
/// assert_eq!(next_with_text(&mut Words::new("ab")), Some((Ok((0, (), 2)), "ab")));
/// ```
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
    /// What `Handle::queue` takes: the token type with the lifetime
    /// `'static`, or `Infallible` if no action could call that.
    type Queued;

    #[doc(hidden)]
    type Tables: HasTables;
    #[doc(hidden)]
    type Registers: Registers;
    #[doc(hidden)]
    type Slots: Slots;
    /// Whether any rule is `more`, or could call that.
    #[doc(hidden)]
    const KEEPS: bool;
    /// Whether any action could queue a token.
    #[doc(hidden)]
    const QUEUES: bool = false;
    /// Whether any action may look at the input after its token.
    #[doc(hidden)]
    const READS_AHEAD: bool = false;
    /// Whether any action names the handle's `input`, which a stream must then keep.
    #[doc(hidden)]
    const READS_INPUT: bool = false;
    /// Whether any action may call that, itself or through a helper.
    #[doc(hidden)]
    const MAY_READ_INPUT: bool = false;
    /// The tables for one line of a longer text, if a rule has `\z`.
    #[doc(hidden)]
    const LINE_AUTOMATON: Option<&'static Automaton<'static>> = None;
    /// Whether any rule has a tail.
    #[doc(hidden)]
    const HAS_TAILS: bool = false;
    /// How many matches in a row may leave the lexer where it was, or 0 if none can.
    #[doc(hidden)]
    const MOST_STALLS: u8 = 0;
    /// Whether [`plain`](Self::plain) makes the tokens of the rules that the tables call plain.
    #[doc(hidden)]
    const PLAIN: bool = false;

    /// A lexer built at run time keeps its tables in its state, which no handle takes out.
    #[doc(hidden)]
    fn automaton(state: &Option<Self::State>) -> &Automaton<'_>;

    #[doc(hidden)]
    fn tables(state: &Option<Self::State>) -> &Self::Tables;

    /// A lexer built at run time may allow fewer than [`MOST_STALLS`](Self::MOST_STALLS).
    #[doc(hidden)]
    #[inline(always)]
    fn most_stalls(_state: &Option<Self::State>) -> u8 {
        Self::MOST_STALLS
    }

    /// Whether the quick scanner gets the first try at each token.
    #[doc(hidden)]
    #[inline(always)]
    fn is_quick(state: &Option<Self::State>) -> bool {
        !matches!(Self::automaton(state).cells, [])
    }

    #[doc(hidden)]
    #[inline(always)]
    fn ignores_bom(state: &Option<Self::State>) -> bool {
        Self::automaton(state).alphabet.ignores_bom
    }

    /// What runs the automaton, if it has no cells.
    #[doc(hidden)]
    #[inline(always)]
    fn engine(_state: &Option<Self::State>) -> Option<NewEngine> {
        None
    }

    /// These actions have a `match` of their own, which the optimizer can turn into a look-up.
    #[doc(hidden)]
    fn plain(_rule: RuleId, _text: &'src Self::Input) -> (RuleId, Self::Token) {
        impossible()
    }

    #[doc(hidden)]
    fn act(step: Step<'_, 'src, Self>) -> Given<'src, Self>;

    #[doc(hidden)]
    fn unqueue(_token: Self::Queued) -> Option<Self::Token> {
        None
    }

    /// Whether the rule's action may look at the input after its token.
    #[doc(hidden)]
    #[inline(always)]
    fn reads_ahead(_rule: RuleId) -> bool {
        false
    }

    /// Whether the rule's action may use the state.
    #[doc(hidden)]
    #[inline(always)]
    fn uses_state(_rule: RuleId) -> bool {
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
