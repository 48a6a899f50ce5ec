//! Lexes again what an edit can have changed.
//!
//! A record is *stale* if it has looked at the edit's start, or if it is anchored and comes after it.
//! Lexing starts again at the first such record, and stops at the first old record that starts at the
//! same text with the same modes and state. Then it looks for the next stale one.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::record::{Extent, Owning, Record, Start, moved};
use super::tree::Tree;
use crate::Rules;
use crate::format::{BYTE_ORDER_MARK, Behind};
use crate::input::sealed::Input;
use crate::lexer::{
    Cursor, CursorOf, Driver, Ending, Frozen, Reading, Source, Waiting, driver_parts,
};

/// How many of the latest settings a record can share.
const RECENT: usize = 8;

/// The bytes from `start` to `old_end` have been replaced, and now reach to `new_end`.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub(super) start: usize,
    pub(super) old_end: usize,
    pub(super) new_end: usize,
}

/// Makes records. It lasts for a whole edit, so that its memo keeps all the repairs linear.
pub(super) struct Recorder<'a, L: Owning> {
    text: &'a L::Input,
    cursor: Cursor<L::State, L::Queued, L::Slots>,
    recent: VecDeque<Start<L>>,
    has_ended: bool,
}

impl<'a, L: Owning> Recorder<'a, L> {
    pub(super) fn new(text: &'a L::Input, state: L::State) -> Self {
        Self { text, cursor: Cursor::new(state), recent: VecDeque::new(), has_ended: false }
    }

    /// Repairs all of `tree`, and gives the indexes from the first new record to the last.
    pub(super) fn apply(&mut self, tree: &mut Tree<L>, edit: Edit) -> Range<usize> {
        let (mut first, mut end, mut pending) = (usize::MAX, 0, Some(edit));
        loop {
            let is_stale = |offset, extent| self.is_stale(offset, extent, pending);
            let Some(stale) = tree.find(end, is_stale) else { return first..end };
            let new = self.repair(tree, stale.index, &mut pending);
            (first, end) = (first.min(new.start), new.end);
        }
    }

    /// Whether any record in an `extent` at `offset` is stale. There is an `edit` until that has been passed.
    fn is_stale(&self, offset: usize, extent: Extent, edit: Option<Edit>) -> bool {
        // Whether a byte is part of a word can depend on the rest of its character.
        let alphabet = &L::automaton(&self.cursor.state).alphabet;
        let slack = if !alphabet.utf8 && alphabet.needs_whole_characters() { 3 } else { 0 };
        edit.map_or(extent.is_anchored, |edit| offset + extent.reach + slack >= edit.start)
    }

    /// Replaces the record at `stale`, and others around it. `edit` is taken once it has been passed.
    fn repair(
        &mut self,
        tree: &mut Tree<L>,
        stale: usize,
        edit: &mut Option<Edit>,
    ) -> Range<usize> {
        let (start, first) = (0..=stale)
            .rev()
            .find_map(|index| tree.place(index).and_then(|place| Some((place.start()?, place))))
            .expect("the first record has a start");
        self.cursor.adopt(start, first.offset);
        self.remember(start.clone());
        self.has_ended = false;

        let (first, mut old, mut records) = (first.index, tree.place(stale), Vec::new());
        let end = 'lexing: loop {
            records.extend(self.next());
            if self.has_ended {
                *edit = None;
                break tree.extent().records;
            }
            let Some((offset, is_past)) = self.old_offset(*edit) else { continue };
            while let Some(place) = old.take_if(|place| place.offset < offset) {
                old = place.next();
            }
            // Several records start at one offset if their items are empty.
            let mut candidate = old.clone();
            while let Some(place) = candidate.filter(|place| place.offset == offset) {
                // Only text that an edit has pushed away can be the stale record's again.
                let is_later = place.index > stale || is_past && edit.is_some();
                // Going straight on through stale records spares a search for each.
                let is_sound = !self.is_stale(
                    offset,
                    place.chunk.extent_of(place.slot),
                    edit.filter(|_| !is_past),
                );
                if is_later && is_sound && place.start().is_some_and(|start| self.cursor.has(start))
                {
                    edit.take_if(|_| is_past);
                    break 'lexing place.index;
                }
                candidate = place.next();
            }
        };
        let new = first..first + records.len();
        tree.replace(first..end, records);
        new
    }

    /// Where the cursor is in the old text, if a record that starts there would see what it saw then.
    /// Also tells whether that is past the edit.
    fn old_offset(&self, edit: Option<Edit>) -> Option<(usize, bool)> {
        let position = Some(self.cursor.position).filter(|_| self.cursor.is_at_rest())?;
        let Some(Edit { start, old_end, new_end }) = edit else { return Some((position, true)) };
        let automaton = L::automaton(&self.cursor.state);
        // A simulated lexer has no openings, and may look behind.
        let behind = if automaton.cells.is_empty() { Behind::Always } else { automaton.behind };
        let margin = match behind {
            Behind::Always if automaton.alphabet.utf8 => 1,
            Behind::Always => 4,
            Behind::Never | Behind::AtStart => 0,
        };
        let least = match behind {
            _ if automaton.alphabet.ignores_bom => BYTE_ORDER_MARK.len() + 1,
            Behind::Never => 0,
            Behind::AtStart | Behind::Always => 1,
        };
        let past = position.checked_sub(new_end).filter(|&distance| distance >= margin);
        match past.map(|distance| old_end + distance).filter(|&old| old.min(position) >= least) {
            Some(old) => Some((old, true)),
            None => (position < start).then_some((position, false)),
        }
    }

    fn remember(&mut self, start: Start<L>) {
        self.recent.truncate(RECENT - 1);
        self.recent.push_front(start);
    }

    fn start(&mut self) -> Start<L> {
        if let Some(known) = self.recent.iter().find(|start| self.cursor.has(start)) {
            return known.clone();
        }
        let start = Frozen::new(self.cursor.setting());
        self.remember(start.clone());
        start
    }
}

impl<L: Owning> Iterator for Recorder<'_, L> {
    type Item = Record<L>;

    fn next(&mut self) -> Option<Record<L>> {
        if self.has_ended {
            return None;
        }
        let (from, start) = (self.cursor.position, self.cursor.is_at_rest().then(|| self.start()));
        let mut reading = Reading::default();
        let mut watching = Watching::<L::At<'_>> {
            text: self.text,
            cursor: &mut self.cursor,
            reading: &mut reading,
        };
        let item = crate::token::next(&mut watching).map(L::own);
        self.has_ended = item.is_none();

        let mut reach = reading.reach.max(self.cursor.position);
        if from == 0 && L::ignores_bom(&self.cursor.state) {
            reach = reach.max(BYTE_ORDER_MARK.len().min(self.text.raw().len()));
        }
        let (bytes, is_anchored) = (self.cursor.position - from, reading.is_anchored);
        Some(Record {
            item: item.map(|item| moved(item, from.wrapping_neg())),
            start,
            extent: Extent { records: 1, bytes, reach: reach - from, is_anchored },
        })
    }
}

/// The driver of a record, which notes what its item depends on.
struct Watching<'a, 'src, L: Rules<'src>> {
    text: &'src L::Input,
    cursor: &'a mut CursorOf<'src, L>,
    reading: &'a mut Reading,
}

impl<'src, L: Rules<'src>> Driver<'src> for Watching<'_, 'src, L> {
    type Rules = L;
    const WATCHES: bool = true;

    driver_parts!(self, Source { text: self.text, base: 0, ending: Ending::Final }, self.cursor);

    #[inline(always)]
    fn parts(&mut self) -> (&mut CursorOf<'src, L>, Option<&mut Reading>, Option<&mut Waiting>) {
        (self.cursor, Some(self.reading), None)
    }
}
