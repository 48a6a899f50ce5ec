//! What `lexer!` implements.

use super::{Copier, Saved, Slots, Step};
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
pub trait Rules<'src>:
    Sized + Erased<Saved = Saved<Self::State, Self::Queued, Self::Slots>>
{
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
    /// What `Handle::report` takes: the error type with the lifetime
    /// `'static`, or `Infallible` if no action could call that.
    type Reported;

    #[doc(hidden)]
    type Tables: HasTables;
    #[doc(hidden)]
    type Registers: Registers;
    #[doc(hidden)]
    type Slots: Slots;
    /// Holds the items that are made ahead, if there can be several. Otherwise no value has this type, and no code for it is linked.
    #[doc(hidden)]
    type Several<T>: From<T> + core::ops::DerefMut<Target = T>;
    /// Whether any rule is `more`, or could call that.
    #[doc(hidden)]
    const KEEPS: bool;
    /// Whether any action could queue a token.
    #[doc(hidden)]
    const QUEUES: bool = false;
    /// Whether any action could report an error.
    #[doc(hidden)]
    const REPORTS: bool = false;
    /// Whether a stream [waits](Self::waits) for any action.
    #[doc(hidden)]
    const READS_AHEAD: bool = false;
    /// Whether such an action may call the handle's `input`, so that a stream must keep its text.
    #[doc(hidden)]
    const READS_INPUT: bool = false;
    /// Whether any action at all may call that.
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
    /// By rule: the mode that its plain token goes to, or `u16::MAX` if it stays. Empty if all stay.
    #[doc(hidden)]
    const GOTOS: &'static [u16] = &[];

    /// Set if the state is `Copy`.
    #[doc(hidden)]
    const COPY_STATE: Option<Copier<Self::State>> = None;
    /// How a peek saves the state, if it can.
    #[doc(hidden)]
    const SAVE_STATE: Option<Copier<Self::State>> = Self::COPY_STATE;
    /// Each is set if its type is `Clone`.
    #[doc(hidden)]
    const CLONE_TOKEN: Option<Copier<Self::Token>> = None;
    #[doc(hidden)]
    const CLONE_ERROR: Option<Copier<Self::Error>> = None;
    #[doc(hidden)]
    const CLONE_QUEUED: Option<Copier<Self::Queued>> = None;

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
    fn is_quick(_state: &Option<Self::State>) -> bool {
        true
    }

    #[doc(hidden)]
    #[inline(always)]
    fn ignores_bom(state: &Option<Self::State>) -> bool {
        Self::automaton(state).alphabet.ignores_bom
    }

    #[doc(hidden)]
    #[inline(always)]
    fn spans_bom(state: &Option<Self::State>) -> bool {
        Self::automaton(state).alphabet.spans_bom
    }

    /// What runs the automaton, if it has no cells.
    #[doc(hidden)]
    #[inline(always)]
    fn engine(_state: &Option<Self::State>) -> Option<NewEngine<'_>> {
        None
    }

    /// The same for the [`LINE_AUTOMATON`](Self::LINE_AUTOMATON).
    #[doc(hidden)]
    #[inline(always)]
    fn line_engine() -> Option<NewEngine<'static>> {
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

    #[doc(hidden)]
    fn unreport(_error: Self::Reported) -> Self::Error {
        impossible()
    }

    /// The source of an action's error.
    #[doc(hidden)]
    #[inline(always)]
    fn cause(_error: &Self::Error) -> Option<&(dyn core::error::Error + 'static)> {
        None
    }

    /// One of the rule's changes of mode. A stream asks for this and the next where it does not run an action.
    #[doc(hidden)]
    #[inline]
    fn change(_state: &Option<Self::State>, _rule: RuleId, _index: usize) -> Option<Change> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn sequel(_state: &Option<Self::State>, _rule: RuleId) -> Option<Sequel> {
        None
    }

    /// Whether a stream holds the rule's action back, so that it can look at the input after its token.
    #[doc(hidden)]
    #[inline(always)]
    fn waits(_rule: RuleId) -> bool {
        false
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

/// What a lexer's lasting values are made of, whatever its lifetime.
///
/// To see whether a future is `Send`, rustc forgets that a lexer in it is `Name<'static>`. It can then only work out
/// the types of fields that are named through a trait which every `Name<'_>` has.
pub trait Erased {
    /// `Name<'static>`, if the lexer has streams.
    type Lasting;
    /// What a snapshot holds.
    type Saved;
}

/// A change of the mode stack.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "they are the attributes")]
pub enum Change {
    Push(ModeId),
    Pop,
    Goto(ModeId),
}

/// How a token can go on after its rule's match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequel {
    /// The rule has a tail.
    Tail,
    /// Its action is `more`, or calls that.
    More,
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
