//! What look-behinds see at a token's start.

use crate::{Automaton, Class, ModeId, Neighbor};

/// A DFA over the text before a token. Its state there gives the *kind* of that text: how far each look-behind has
/// matched. A mode has start states for each kind, and the two together are a *lineup*.
///
/// A lineup has a number as a mode does: that of its mode, plus an offset for the kind. That offset is 0 at the start
/// of the input. A lexer keeps nothing between tokens, so the DFA is run again from far enough back.
#[derive(Clone, Copy, Debug)]
pub struct Lineups<'t> {
    /// By byte: the offset after it, or [`MORE`](Self::MORE). Empty if no start depends on a look-behind.
    pub bytes: &'t [u16],
    /// For each state a row: by class the next state, and for [`Class::END`] the offset.
    pub rows: &'t [u16],
    /// The most symbols before a position that a look-behind depends on.
    pub reach: usize,
}

impl Lineups<'_> {
    /// Each mode has only one.
    pub const NONE: Lineups<'static> = Lineups { bytes: &[], rows: &[], reach: 0 };
    /// The state after this byte depends on those before it.
    pub const MORE: u16 = u16::MAX;
}

impl Automaton<'_> {
    /// The [lineup](Lineups) for a token at `position` of `bytes`.
    #[inline(always)]
    pub fn lineup(&self, mode: ModeId, bytes: &[u8], position: usize) -> ModeId {
        let offset = match self.lineups.bytes.first_chunk::<256>() {
            None => return mode,
            Some(_) if self.alphabet.is_start(bytes, position) => Lineups::MORE,
            Some(offsets) => offsets[usize::from(bytes[position - 1])],
        };
        ModeId(
            mode.0 + if offset == Lineups::MORE { self.look_back(bytes, position) } else { offset },
        )
    }

    #[inline(never)]
    fn look_back(&self, bytes: &[u8], end: usize) -> u16 {
        let (Lineups { bytes: offsets, rows, reach }, alphabet) = (self.lineups, &self.alphabet);
        let is_enough = |byte: u8| offsets[usize::from(byte)] != Lineups::MORE;
        let mut position = alphabet.step_back(bytes, end, reach, is_enough);
        let cell = |state: u16, class: Class| {
            rows[usize::from(state) * alphabet.columns() + class.index()]
        };
        let is_later_line = alphabet.before_start == Neighbor::LineFeed && position == 0;
        let mut state = if is_later_line { cell(0, alphabet.symbol(b"\n", 0).0) } else { 0 };
        crate::self_check::count_steps(end - position);
        while position < end {
            let (class, width) = alphabet.symbol(bytes, position);
            (state, position) = (cell(state, class), position + width);
        }
        cell(state, Class::END)
    }

    /// How many bytes before a position a look-behind can depend on. One more character tells whether the input starts
    /// there, and a byte's class can depend on it.
    #[inline(always)]
    pub fn bytes_behind(&self) -> usize {
        match self.lineups.reach {
            0 => 0,
            reach => 4 + if self.alphabet.reads_characters { 4 * reach } else { reach },
        }
    }
}
