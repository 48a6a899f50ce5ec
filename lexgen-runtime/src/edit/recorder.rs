//! Lexes a list's text into records.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::chunk::{CAPACITY, Chunk, Packer};
use super::record::{Extent, Owning, Record, Start, moved};
use super::starts::Starts;
use super::text::{Length, Text};
use crate::format::BYTE_ORDER_MARK;
use crate::input::sealed::Input;
use crate::lexer::{
    Cursor, CursorOf, Driver, Reading, Reports, Source, Spanned, Waiting, driver_parts, in_order,
};
use crate::{Item, Rules};

/// A symbol's class can depend on this many bytes from its start.
const LONGEST_SYMBOL: usize = 4;

/// It lasts for a whole edit, so that its memo keeps all the repairs linear.
pub(super) struct Recorder<L: Owning, T> {
    text: T,
    pub cursor: Cursor<L::State, L::Queued, L::Slots>,
    pub starts: Starts<L>,
    /// The items that an action has made besides its first, with offsets in the text.
    held: VecDeque<Item<'static, L>>,
    pub has_ended: bool,
    /// Whether a record has looked at the end of the text at hand, which is not the text's. It is then of no use.
    pub has_run_out: bool,
}

impl<L: Owning, T: Text<L::Input>> Recorder<L, T> {
    pub(super) fn new(text: T, state: L::State, starts: Starts<L>) -> Self {
        let mut cursor = Cursor::new(state);
        cursor.look_for_mark::<L>(text.at_hand().0.raw());
        Self { text, cursor, starts, held: VecDeque::new(), has_ended: false, has_run_out: false }
    }

    /// Whether the cursor's setting and position are all there is to it.
    #[inline(always)]
    pub(super) fn is_at_rest(&self) -> bool {
        self.cursor.is_at_rest() && (!L::REPORTS || self.held.is_empty())
    }

    pub(super) fn offset(&self) -> usize {
        self.text.at_hand().1 + self.cursor.position
    }

    /// Goes on from `offset`. If it has run out, it does so with more text.
    pub(super) fn go_to(&mut self, start: &Start<L>, offset: usize) -> Result<(), Length> {
        if self.text.fetch(offset, self.has_run_out)? {
            self.cursor.heap.with_scanner(|scanner| scanner.shift(usize::MAX));
        }
        let (text, base) = self.text.at_hand();
        self.cursor.adopt_modes(&start.setting, offset - base);
        self.cursor.state = Some(start.setting.state.clone());
        self.cursor.look_for_mark::<L>(text.raw());
        self.starts.go_to(start);
        self.held.clear();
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

    /// Where the next record can be lexed again from, if anywhere.
    #[inline(always)]
    fn settle(&mut self) -> Option<&Start<L>> {
        if self.is_at_rest() { self.starts.next(&self.cursor) } else { None }
    }

    /// The next item, with its offsets counted from the start of its record.
    #[inline(always)]
    fn lex(&mut self) -> (Option<Item<'static, L>>, Extent) {
        let (from, (text, base), mut reading) =
            (self.cursor.position, self.text.at_hand(), Reading::default());
        let mut item = if L::REPORTS { self.held.pop_front() } else { None };
        if item.is_none() {
            let (source, cursor) = (Source::whole(text, base), &mut self.cursor);
            let mut watching =
                Watching::<L::At<'_>> { source, cursor, reading: &mut reading, held: None };
            item = crate::token::next_inlined(&mut watching).map(L::own);
            if let Some(held) = watching.held.filter(|_| L::REPORTS) {
                self.held.extend(held.into_iter().map(L::own));
            }
        }
        let item = item.map(|item| moved(item, (base + from).wrapping_neg()));

        let mut reach = reading.reach.max(self.cursor.position);
        if base + from == 0
            && L::ignores_bom(&self.cursor.state)
            && matches!(text.raw(), [0xEF, ..])
        {
            reach = reach.max(BYTE_ORDER_MARK.len().min(text.raw().len()));
        }
        self.has_run_out |= !self.text.is_at_end() && reach + LONGEST_SYMBOL >= text.raw().len();
        self.has_ended = item.is_none() || self.has_run_out;
        let (bytes, is_anchored) = (self.cursor.position - from, reading.is_anchored);
        let span = item.as_ref().map_or(bytes..bytes, Spanned::span);
        (item, Extent::new(span, bytes, reach - from, is_anchored))
    }
}

/// The driver of a record, which notes what its item depends on.
struct Watching<'a, 'src, L: Rules<'src>> {
    source: Source<'src, L::Input>,
    cursor: &'a mut CursorOf<'src, L>,
    reading: &'a mut Reading,
    held: Option<VecDeque<Item<'src, L>>>,
}

impl<'src, L: Rules<'src>> Driver<'src> for Watching<'_, 'src, L> {
    type Rules = L;
    const WATCHES: bool = true;

    driver_parts!(self, self.source, self.cursor);

    #[inline(always)]
    fn parts(&mut self) -> (&mut CursorOf<'src, L>, Option<&mut Reading>, Option<&mut Waiting>) {
        (self.cursor, Some(self.reading), None)
    }

    fn hold(
        &mut self,
        reports: Reports<L::Reported>,
        item: Option<Item<'src, L>>,
    ) -> Option<Item<'src, L>> {
        self.held.insert(in_order::<L>(reports, item)).pop_front()
    }
}
