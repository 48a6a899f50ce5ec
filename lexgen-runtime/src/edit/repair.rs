//! Lexes again what an edit can have changed.
//!
//! A record is *stale* if it has looked at the edit's start, or if it is anchored and comes after it.
//! Lexing starts again at the first such record, and stops at the first old record that starts at the
//! same text with the same modes and state. Then it looks for the next stale one.

use alloc::vec::Vec;
use core::ops::Range;

use super::chunk::CAPACITY;
use super::record::{Extent, Owning};
use super::recorder::Recorder;
use super::text::{Length, Text};
use super::tree::{Place, Tree};
use crate::format::{BYTE_ORDER_MARK, Behind};

/// After this many records, a repair makes whole chunks, and only looks between them whether it can stop.
const SINGLE_RECORDS: usize = 4 * CAPACITY;
/// Going from record to record over more bytes than this takes longer than a search.
const LONGEST_WALK: usize = 1024;

/// The bytes from `start` to `old_end` have been replaced, and now reach to `new_end`.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub(super) start: usize,
    pub(super) old_end: usize,
    pub(super) new_end: usize,
}

impl<L: Owning, T: Text<L::Input>> Recorder<L, T> {
    /// Repairs all of `tree`, and gives the indexes from the first new record to the last. If the text has
    /// the wrong length, it also tells whether the tree has changed.
    pub(super) fn apply(
        &mut self,
        tree: &mut Tree<L>,
        edit: Edit,
    ) -> Result<Range<usize>, (Length, bool)> {
        let (mut first, mut end, mut pending) = (usize::MAX, 0, Some(edit));
        loop {
            let is_stale = |offset, extent| self.is_stale(offset, extent, pending);
            let Some(stale) = tree.find(end, is_stale) else { return Ok(first..end) };
            if let Some(new) =
                self.repair(tree, stale.index, &mut pending).map_err(|length| (length, end > 0))?
            {
                (first, end) = (first.min(new.start), new.end);
            }
        }
    }

    /// Whether any record in an `extent` at `offset` is stale. There is an `edit` until that has been passed.
    fn is_stale(&self, offset: usize, extent: Extent, edit: Option<Edit>) -> bool {
        // Whether a byte is part of a word, or is UTF-8, can depend on the rest of its character.
        let alphabet = &L::automaton(&self.cursor.state).alphabet;
        let slack = if alphabet.expects_utf8 || !alphabet.utf8 && alphabet.needs_whole_characters()
        {
            3
        } else {
            0
        };
        edit.map_or(extent.is_anchored, |edit| offset + extent.reach + slack >= edit.start)
    }

    /// Replaces the record at `stale`, and others around it. `edit` is taken once it has been passed.
    /// It does nothing if it runs out of text.
    fn repair(
        &mut self,
        tree: &mut Tree<L>,
        stale: usize,
        edit: &mut Option<Edit>,
    ) -> Result<Option<Range<usize>>, Length> {
        let (start, first) = (0..=stale)
            .rev()
            .find_map(|index| tree.place(index).and_then(|place| Some((place.start()?, place))))
            .expect("the first record has a start");
        self.go_to(start, first.offset)?;
        let (first, mut old, mut records, mut chunks) =
            (first.index, tree.place(stale), Vec::new(), Vec::new());
        let end = loop {
            if records.len() < SINGLE_RECORDS {
                records.push(self.record())
            } else {
                chunks.push(self.chunk())
            }
            if self.has_run_out {
                return Ok(None);
            } else if self.has_ended {
                *edit = None;
                break tree.extent().records;
            } else if let Some(index) = self.rejoin(tree, &mut old, stale, edit) {
                break index;
            }
        };
        let count = records.len() + chunks.iter().map(|chunk| chunk.extent.records).sum::<usize>();
        tree.replace(first..end, records, chunks);
        Ok(Some(first..first + count))
    }

    /// The old record that the cursor would make next, if there is one. `old` moves along with the cursor.
    fn rejoin<'t>(
        &self,
        tree: &'t Tree<L>,
        old: &mut Option<Place<'t, L>>,
        stale: usize,
        edit: &mut Option<Edit>,
    ) -> Option<usize> {
        let (offset, is_past) = self.old_offset(*edit)?;
        if let Some(place) = old.take_if(|place| place.offset + LONGEST_WALK < offset) {
            *old = tree.find(place.index, |start, extent| start + extent.bytes >= offset);
        }
        while let Some(place) = old.take_if(|place| place.offset < offset) {
            *old = place.next();
        }
        // Several records start at one offset if their items are empty.
        let mut candidates = core::iter::successors(old.clone(), Place::next)
            .take_while(|place| place.offset == offset);
        let place = candidates.find(|place| {
            // Only text that an edit has pushed away can be the stale record's again.
            (place.index > stale || is_past && edit.is_some())
                // Going straight on through stale records spares a search for each.
                && !self.is_stale(offset, place.chunk.extent_of(place.slot), edit.filter(|_| !is_past))
                && place.start().is_some_and(|start| self.cursor.has(&start.setting))
        })?;
        edit.take_if(|_| is_past);
        Some(place.index)
    }

    /// Where the cursor is in the old text, if a record that starts there would see what it saw then.
    /// Also tells whether that is past the edit.
    fn old_offset(&self, edit: Option<Edit>) -> Option<(usize, bool)> {
        let position = Some(self.offset()).filter(|_| self.is_at_rest())?;
        let Some(Edit { start, old_end, new_end }) = edit else { return Some((position, true)) };
        let automaton = L::automaton(&self.cursor.state);
        // A lazy lexer has no openings, and may look behind.
        let behind = if automaton.cells.is_empty() { Behind::Always } else { automaton.behind };
        let margin = match behind {
            _ if automaton.bytes_behind() > 0 => automaton.bytes_behind(),
            _ if automaton.alphabet.expects_utf8 => 4,
            Behind::Always if automaton.alphabet.utf8 => 1,
            Behind::Always => 4,
            Behind::Never | Behind::AtStart => 0,
        };
        let least = match behind {
            Behind::Never => usize::from(automaton.alphabet.ignores_bom),
            _ if automaton.alphabet.ignores_bom => BYTE_ORDER_MARK.len() + 1,
            Behind::AtStart | Behind::Always => 1,
        };
        let past = position.checked_sub(new_end).filter(|&distance| distance >= margin);
        match past.map(|distance| old_end + distance).filter(|&old| old.min(position) >= least) {
            Some(old) => Some((old, true)),
            None => (position < start).then_some((position, false)),
        }
    }
}
