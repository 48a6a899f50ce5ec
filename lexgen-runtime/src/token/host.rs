//! What the path of a token needs of a lexer.

use crate::format::{Cell, ModeId, Outcome};
use crate::input::sealed::Input;
use crate::quick::{HasTables, Reached, Registers};

/// The lexer that asks for a token. It keeps the position, and makes the items.
pub trait Host<'src> {
    /// `str` or `[u8]`.
    type Input: Input + ?Sized;
    /// A token or an error.
    type Item;
    /// Has the tables.
    type Tables: HasTables;
    /// Room for the tags of one scan.
    type Registers: Registers;
    /// Whether [`plain`](Self::plain) can make the tokens of the rules that the tables call plain.
    const HAS_PLAIN: bool;
    /// Whether such a token can change the mode.
    const HAS_PLAIN_GOTOS: bool = false;
    /// Whether it wants to know how far each scan has looked.
    const WATCHES: bool = false;

    /// The tables.
    fn tables(&self) -> &Self::Tables;
    /// The text at hand.
    fn text(&self) -> &'src Self::Input;
    /// Whether the input ends where that text does.
    fn is_complete(&self) -> bool;
    /// The mode whose rules compete.
    fn mode(&self) -> ModeId;
    /// Where the last match ended.
    fn position(&self) -> usize;

    /// Whether the quick scanner may start at the position, or the next item is left to
    /// [`unusual`](Self::unusual).
    fn is_usual(&mut self) -> bool;
    /// Takes the quick scanner's place, if the tables have no cells.
    #[inline(always)]
    fn scan_lazily(&mut self, _tags: &mut [usize], _found: &mut Match) -> Reached {
        Reached::NotStarted
    }
    /// The quick scanner has looked at the symbol at `position`.
    #[inline(always)]
    fn note_reach(&mut self, _position: usize) {}
    /// Moves over a match that is skipped, which ends here.
    fn skip_to(&mut self, end: usize);
    /// Moves over a plain token that has this `text`, and gives it.
    fn plain(&mut self, found: &Match, text: &'src Self::Input) -> Option<Self::Item>;
    /// Moves over any other match, and runs its action.
    fn act(&mut self, found: &Match, tags: &[usize]) -> Next<Self::Item>;
    /// Gives the error for a short scan through ASCII, which has found `cell` at `stop`.
    fn fail(&mut self, cell: Cell, start: usize, stop: usize) -> Self::Item;
    /// Does what the quick scanner cannot, at `start` if that has passed over the blanks before it.
    /// To go on, it puts the careful scanner's match in `found`.
    fn unusual(
        &mut self,
        start: Option<usize>,
        tags: &mut [usize],
        found: &mut Match,
    ) -> Next<Self::Item>;
}

/// A rule that has won, and its text.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    /// The rule.
    pub outcome: Outcome,
    /// Where it starts.
    pub start: usize,
    /// Where its token ends.
    pub end: usize,
}

/// What comes of a step on the way to an item.
// With a tag of its own, the optimizer sees that no part of an item lives through `GoOn`. That gains 5%.
#[repr(u8)]
pub enum Next<Item> {
    /// The caller gets this.
    Give(Option<Item>),
    /// There is no item yet.
    GoOn,
}
