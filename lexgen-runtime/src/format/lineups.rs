//! `#[after]` and `#[not_after]`.

use super::{Automaton, ModeId, Neighbor};
use crate::input::{first_character, last_character_start};

/// The rules of a mode that the character before the token allows are a *lineup*. Each has its own start states.
///
/// Characters that allow the same rules are of one kind. A lineup has a number as a mode does: that of its mode,
/// plus an offset for the kind. That offset is 0 at the start of the input.
#[derive(Clone, Copy, Debug)]
pub struct Lineups<'t> {
    /// The offsets for ASCII, or for all bytes in a `[u8]` lexer. Empty if no rule looks behind.
    pub bytes: &'t [u16],
    /// For the other characters, in order: the first of each run, and its offset.
    pub runs: &'t [[u32; 2]],
}

impl Lineups<'_> {
    /// Each mode has only one.
    pub const NONE: Lineups<'static> = Lineups { bytes: &[], runs: &[] };

    #[inline]
    fn beyond_ascii(&self, before: &[u8]) -> u16 {
        let point = first_character(&before[last_character_start(before)..])
            .map_or(char::MAX.into(), u32::from);
        self.runs[self.runs.partition_point(|run| run[0] <= point) - 1][1] as u16
    }
}

impl Automaton<'_> {
    /// The [lineup](Lineups) for a token at `position` of `bytes`.
    #[inline(always)]
    pub fn lineup(&self, mode: ModeId, bytes: &[u8], position: usize) -> ModeId {
        let byte = match self.lineups.bytes {
            [] => return mode,
            _ if !self.alphabet.is_start(bytes, position) => bytes[position - 1],
            _ if self.alphabet.before_start == Neighbor::LineFeed => b'\n',
            _ => return mode,
        };
        ModeId(
            mode.0
                + match self.lineups.bytes.get(usize::from(byte)) {
                    Some(&offset) => offset,
                    None => self.lineups.beyond_ascii(&bytes[..position]),
                },
        )
    }
}
