//! Lexes a list's text into records.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::chunk::{CAPACITY, Chunk, Packer};
use super::record::{Extent, Owning, Record, Start, moved};
use super::text::{Length, Text};
use crate::format::BYTE_ORDER_MARK;
use crate::input::sealed::Input;
use crate::lexer::{
    Cursor, CursorOf, Driver, Ending, Frozen, Reading, Source, Waiting, driver_parts,
};
use crate::{Item, Rules};

/// How many of the latest settings a record can share.
const RECENT: usize = 8;
/// A symbol's class can depend on this many bytes from its start.
const LONGEST_SYMBOL: usize = 4;

/// It lasts for a whole edit, so that its memo keeps all the repairs linear.
pub(super) struct Recorder<L: Owning, T> {
    text: T,
    pub cursor: Cursor<L::State, L::Queued, L::Slots>,
    /// The last that was used is first.
    recent: VecDeque<Start<L>>,
    pub has_ended: bool,
    /// Whether a record has looked at the end of the text at hand, which is not the text's. It is then of no use.
    pub has_run_out: bool,
}

impl<L: Owning, T: Text<L::Input>> Recorder<L, T> {
    pub(super) fn new(text: T, state: L::State) -> Self {
        Self {
            text,
            cursor: Cursor::new(state),
            recent: VecDeque::new(),
            has_ended: false,
            has_run_out: false,
        }
    }

    pub(super) fn offset(&self) -> usize {
        self.text.at_hand().1 + self.cursor.position
    }

    /// Goes on from `offset`. If it has run out, it does so with more text.
    pub(super) fn go_to(&mut self, start: &Start<L>, offset: usize) -> Result<(), Length> {
        if self.text.fetch(offset, self.has_run_out)? {
            self.cursor.pass_raw(0);
        }
        self.cursor.adopt(start, offset - self.text.at_hand().1);
        self.remember(start.clone());
        (self.has_ended, self.has_run_out) = (false, false);
        Ok(())
    }

    pub(super) fn record(&mut self) -> Record<L> {
        let start = self.settle().cloned();
        let (item, extent) = self.lex();
        Record { item, start, extent }
    }

    /// A chunk's worth of records. Making no [`Record`] for each takes less than half the time.
    pub(super) fn chunk(&mut self) -> Chunk<L> {
        let mut packer = Packer::new(Vec::with_capacity(CAPACITY), Vec::new());
        while packer.len() < CAPACITY && !self.has_ended {
            let start = packer.number(self.settle());
            let (item, extent) = self.lex();
            packer.push(item, start, extent);
        }
        packer.finish()
    }

    fn remember(&mut self, start: Start<L>) {
        self.recent.truncate(RECENT - 1);
        self.recent.push_front(start);
    }

    /// The cursor's setting, if that is all there is to it.
    #[inline(always)]
    fn settle(&mut self) -> Option<&Start<L>> {
        if !self.cursor.is_at_rest() {
            return None;
        } else if !self.recent.front().is_some_and(|start| self.cursor.has(start)) {
            self.bring_forward();
        }
        self.recent.front()
    }

    #[inline(never)]
    fn bring_forward(&mut self) {
        match self.recent.iter().position(|start| self.cursor.has(start)) {
            Some(place) => self.recent.swap(0, place),
            None => self.remember(Frozen::new(self.cursor.setting())),
        }
    }

    /// The next item, with its offsets counted from the start of its record.
    #[inline(always)]
    fn lex(&mut self) -> (Option<Item<'static, L>>, Extent) {
        let (from, (text, base), mut reading) =
            (self.cursor.position, self.text.at_hand(), Reading::default());
        let source = Source { text, base, ending: Ending::Final };
        let mut watching =
            Watching::<L::At<'_>> { source, cursor: &mut self.cursor, reading: &mut reading };
        let item = crate::token::next(&mut watching)
            .map(|item| moved(L::own(item), (base + from).wrapping_neg()));

        let mut reach = reading.reach.max(self.cursor.position);
        if base + from == 0 && L::ignores_bom(&self.cursor.state) {
            reach = reach.max(BYTE_ORDER_MARK.len().min(text.raw().len()));
        }
        self.has_run_out |= !self.text.is_at_end() && reach + LONGEST_SYMBOL >= text.raw().len();
        self.has_ended = item.is_none() || self.has_run_out;
        let (bytes, is_anchored) = (self.cursor.position - from, reading.is_anchored);
        (item, Extent { records: 1, bytes, reach: reach - from, is_anchored })
    }
}

/// The driver of a record, which notes what its item depends on.
struct Watching<'a, 'src, L: Rules<'src>> {
    source: Source<'src, L::Input>,
    cursor: &'a mut CursorOf<'src, L>,
    reading: &'a mut Reading,
}

impl<'src, L: Rules<'src>> Driver<'src> for Watching<'_, 'src, L> {
    type Rules = L;
    const WATCHES: bool = true;

    driver_parts!(self, self.source, self.cursor);

    #[inline(always)]
    fn parts(&mut self) -> (&mut CursorOf<'src, L>, Option<&mut Reading>, Option<&mut Waiting>) {
        (self.cursor, Some(self.reading), None)
    }
}
