//! How a stream gets an item from the text at hand: which actions it holds back, and which it does not run at all.

use super::Streams;
use super::feed::Feed;
use crate::format::{Outcome, RuleId};
use crate::input::sealed::Input;
use crate::lexer::{
    Cursor, CursorOf, Driver, Ending, Flags, Marks, Reading, Reports, Sequel, Source, Spilled,
    Waiting, reported,
};
use crate::token::Next;
use crate::{Error, ErrorKind, Item, Rules, seldom};

/// What lexing changes, while items borrow from the feed.
pub(super) struct Progress<L: Rules<'static>> {
    pub(super) cursor: Cursor<L::State, L::Queued, L::Slots>,
    pub(super) waiting: Waiting,
    pub(super) status: Status,
    /// Set while the rest of a token is passed over, since it has been reported as too long.
    pub(super) excess: Option<Excess>,
    /// Set if the start of the next token has been dropped, since it is sure to be skipped.
    pub(super) dropped: Option<Dropped>,
    /// The offset at which the last careful match started, if that text has been dropped.
    dropped_start: Option<usize>,
    /// What an action has made and the stream has not yet given.
    reports: Reports<L::Reported>,
    item: Option<Item<'static, L>>,
    /// The rule and the end of a match whose reports have been given, and whose action runs again for its token.
    muted: Option<(RuleId, usize)>,
}

/// Whether a stream can give items.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Lexing,
    /// The next match ends at this offset, and its action waits to see the input after that.
    ReadingAhead(usize),
    /// The next match has a tail, of which some is missing.
    InTail,
    /// A tail is too long, and is passed over.
    PassingTail,
    /// Raw bytes have been consumed.
    Interrupted,
    /// The input has ended, or there was an error that the stream cannot get past.
    Stopped,
}

/// How much is gone of a token that is too long.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Excess {
    /// Only text before the next match.
    Kept,
    /// The start of that match too.
    Headless,
}

/// The offsets of some skipped text, and whether it is a stretch of `_`.
#[derive(Clone, Copy)]
pub(super) struct Dropped {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) is_stretch: bool,
}

impl Dropped {
    /// Where the token at `offset` has really started.
    pub(super) fn start_of(this: Option<Self>, offset: usize, is_stretch: bool) -> usize {
        this.filter(|it| (it.end, it.is_stretch) == (offset, is_stretch))
            .map_or(offset, |it| it.start)
    }
}

impl<L: Rules<'static>> Progress<L> {
    pub(super) fn new(state: L::State, limit: usize) -> Self {
        let mut cursor = Cursor::new(state);
        cursor.marks.flags.set(Flags::CAREFUL, L::ignores_bom(&cursor.state));
        let (waiting, status) = (Waiting::new(limit), Status::Lexing);
        let (excess, dropped, dropped_start, reports, item, muted) = Default::default();
        Self { cursor, waiting, status, excess, dropped, dropped_start, reports, item, muted }
    }

    /// Brings [`Waiting::flaw`] up to date. Near one, only the careful scanner may run.
    pub(super) fn find_flaw(&mut self, feed: &Feed<L::Input>) {
        let (start, flaw) = (self.cursor.next_start(), &mut self.waiting.flaw);
        if self.excess.is_some() {
            *flaw = 0;
        } else if !(start..usize::MAX).contains(flaw) {
            *flaw = feed.find_invalid(start).unwrap_or(usize::MAX);
        }
        if self.excess.is_some() || feed.has_invalid_near(start) {
            self.cursor.marks.flags.set(Flags::CAREFUL, true);
        }
    }

    /// The token that was too long, or had invalid bytes, has ended.
    pub(super) fn end_flawed(&mut self) {
        (self.excess, self.waiting.flaw) = (None, usize::MAX);
        self.cursor.marks.flags.set(Flags::KEEPING, false);
    }
}

/// The driver for one item.
pub(super) struct Streaming<'a, 'src, L: Streams> {
    progress: &'a mut Progress<L>,
    feed: &'src Feed<L::Input>,
    /// Only where an action can report.
    before: Option<Before<L>>,
}

/// The cursor before the last action, and that action's rule and end.
struct Before<L: Rules<'static>> {
    positions: (usize, usize),
    marks: Marks<L::Slots>,
    spilled: Spilled,
    state: Option<L::State>,
    found: (RuleId, usize),
}

impl<'a, 'src, L: Streams> Streaming<'a, 'src, L> {
    #[inline(always)]
    pub(super) fn new(progress: &'a mut Progress<L>, feed: &'src Feed<L::Input>) -> Self {
        Self { progress, feed, before: None }
    }

    /// For a call that is not inlined. If that took the address of this, each item would first write it to memory.
    #[inline(always)]
    fn lend(&mut self) -> Streaming<'_, 'src, L> {
        Streaming::new(self.progress, self.feed)
    }

    /// The error for the text from `start` to the position, which holds the invalid byte at `flaw`.
    fn invalid(&mut self, start: usize, flaw: usize) -> Item<'src, L::At<'src>> {
        let (base, cursor) = (self.feed.base, &mut self.progress.cursor);
        let kind = ErrorKind::InvalidUtf8 { offset: base + flaw, byte: self.feed.raw()[flaw] };
        Err(Error::new(kind, cursor.span_start::<L>(start)..base + cursor.position))
    }

    /// The token that the cursor has passed has a flaw.
    #[cold]
    fn flawed_item(&mut self) -> Next<Item<'src, L::At<'src>>> {
        let (flaw, was_reported) = (self.progress.waiting.flaw, self.progress.excess.is_some());
        let start = self
            .progress
            .dropped_start
            .unwrap_or(self.feed.base + self.progress.cursor.token_start);
        self.progress.end_flawed();
        if was_reported { Next::GoOn } else { Next::Give(Some(self.invalid(start, flaw))) }
    }

    /// As [`Driver::scan_carefully`].
    #[inline(never)]
    fn scan_near_flaws(
        &mut self,
        tags: &mut [usize],
        error: &mut Option<Item<'src, L::At<'src>>>,
    ) -> Option<(Outcome, usize)> {
        let (feed, source) = (self.feed, self.source());
        self.progress.find_flaw(feed);
        self.progress.dropped_start = None;
        let Progress { cursor, waiting, .. } = &*self.progress;
        if source.ending == Ending::Final
            && cursor.position == feed.length()
            && waiting.flaw < cursor.position
        {
            // The input ends after kept text.
            if let Next::Give(item) = self.flawed_item() {
                *error = item;
                return None;
            }
        }
        let cursor = &mut self.progress.cursor;
        let found = cursor.scan_carefully::<L::At<'src>>(source, feed.scanned(), true, tags, None);
        let (mut outcome, end) = match found {
            Ok(found) => found,
            Err(failure) => {
                if failure.is_some()
                    && self.progress.excess.is_some()
                    && !cursor.marks.flags.has(Flags::KEEPING)
                {
                    self.progress.end_flawed();
                }
                *error = failure.map(|it| self.blame(it));
                self.progress.find_flaw(feed);
                return None;
            }
        };
        if let dropped @ Some(_) = self.progress.dropped.take() {
            let is_stretch =
                L::automaton(&cursor.state).fallback_rule(cursor.mode()) == Some(outcome);
            let start = Dropped::start_of(dropped, feed.base + cursor.position, is_stretch);
            self.progress.dropped_start = Some(start);
        }
        if self.progress.excess.is_some() && outcome.is(Outcome::DROPPED) {
            self.progress.end_flawed();
            self.progress.cursor.marks.flags.set(Flags::CAREFUL, true);
            return Some((outcome, end));
        }
        self.progress.find_flaw(feed);
        if self.progress.waiting.flaw < end {
            outcome = Outcome::new(outcome.rule(), Outcome::ACTS);
        }
        Some((outcome, end))
    }

    /// Says so where `error` is due to an invalid byte.
    fn blame(
        &mut self,
        error: Error<<L::At<'src> as Rules<'src>>::Error>,
    ) -> Item<'src, L::At<'src>> {
        let (feed, span) = (self.feed, error.span());
        match error.kind() {
            ErrorKind::NoMatch(_) if feed.is_invalid(span.start - feed.base) => {
                self.invalid(span.start, span.start - feed.base)
            }
            ErrorKind::NoMatch(mismatch) if feed.is_invalid(mismatch.reach() - feed.base) => {
                let byte = feed.raw()[mismatch.reach() - feed.base];
                Err(Error::new(
                    ErrorKind::NoMatch(mismatch.at_invalid(mismatch.reach(), byte, false)),
                    span,
                ))
            }
            _ => Err(error),
        }
    }
}

impl<'src, L: Streams> Driver<'src> for Streaming<'_, 'src, L> {
    type Rules = L::At<'src>;
    const IS_WHOLE: bool = false;

    #[inline(always)]
    fn source(&self) -> Source<'src, L::Input> {
        self.feed.source()
    }

    #[inline(always)]
    fn cursor(&self) -> &CursorOf<'src, L::At<'src>> {
        &self.progress.cursor
    }

    #[inline(always)]
    fn cursor_mut(&mut self) -> &mut CursorOf<'src, L::At<'src>> {
        &mut self.progress.cursor
    }

    #[inline(always)]
    fn own_tables(&self) -> &<L::At<'src> as Rules<'src>>::Tables {
        L::At::<'src>::tables(&self.progress.cursor.state)
    }

    #[inline(always)]
    fn parts(
        &mut self,
    ) -> (&mut CursorOf<'src, L::At<'src>>, Option<&mut Reading>, Option<&mut Waiting>) {
        (&mut self.progress.cursor, None, Some(&mut self.progress.waiting))
    }

    /// Holds back each action that reads ahead, until the input has ended or `limit` bytes follow.
    #[inline(always)]
    fn may_act(&mut self, outcome: Outcome, end: usize) -> bool {
        let (Source { text, base, ending, .. }, rule) = (self.source(), outcome.rule());
        if L::waits(rule)
            && ending == Ending::Open
            && text.raw().len() - end < self.progress.waiting.limit
            && !self.is_void(rule, end)
        {
            self.progress.status = Status::ReadingAhead(base + end);
            return false;
        }
        if L::REPORTS && L::BORROWS {
            let cursor = &self.progress.cursor;
            self.before = Some(Before {
                positions: (cursor.position, cursor.token_start),
                marks: cursor.marks,
                spilled: cursor.heap.spilled(false),
                state: L::COPY_STATE.map(|copy| copy(cursor.state())),
                found: (rule, base + end),
            });
        }
        true
    }

    #[inline(always)]
    fn is_void(&self, rule: RuleId, end: usize) -> bool {
        let Progress { cursor, waiting, excess, .. } = &*self.progress;
        if waiting.flaw >= end {
            return false;
        }
        seldom();
        *excess == Some(Excess::Headless) || L::sequel(&cursor.state, rule).is_none()
    }

    #[inline(always)]
    fn replace_flawed(&mut self, rule: RuleId) -> Option<Next<Item<'src, L::At<'src>>>> {
        let Progress { cursor, waiting, excess, .. } = &mut *self.progress;
        if waiting.flaw >= cursor.position {
            return None;
        }
        seldom();
        if *excess == Some(Excess::Headless) {
            *excess = Some(Excess::Kept);
            cursor
                .marks
                .flags
                .set(Flags::KEEPING, L::sequel(&cursor.state, rule) == Some(Sequel::More));
        }
        Some(if cursor.marks.flags.has(Flags::KEEPING) {
            Next::GoOn
        } else {
            self.lend().flawed_item()
        })
    }

    /// A token that borrows cannot be kept, since the buffer may move. So the action runs again once its reports have
    /// been given. If its state cannot be put back for that, the token goes first.
    #[cold]
    fn hold(
        &mut self,
        reports: Reports<L::Reported>,
        item: Option<Item<'src, L::At<'src>>>,
    ) -> Option<Item<'src, L::At<'src>>> {
        let (progress, before) = (&mut *self.progress, self.before.take());
        if progress
            .muted
            .take()
            .is_some_and(|muted| before.as_ref().is_some_and(|it| it.found == muted))
        {
            return item;
        }
        progress.reports = reports;
        match (item.map(L::detach).transpose(), before) {
            (Ok(item), _) => progress.item = item,
            (Err(_), Some(before)) if before.state.is_some() || !L::uses_state(before.found.0) => {
                let cursor = &mut progress.cursor;
                ((cursor.position, cursor.token_start), cursor.marks) =
                    (before.positions, before.marks);
                cursor.heap.set_spilled(before.spilled);
                cursor.state = before.state.or(cursor.state.take());
                progress.muted = Some(before.found);
            }
            (Err(item), _) => {
                progress.cursor.marks.flags.set(Flags::AHEAD, true);
                return Some(item);
            }
        }
        if let Next::Give(first) = self.take_ahead() { first } else { None }
    }

    #[inline(always)]
    fn take_ahead(&mut self) -> Next<Item<'src, L::At<'src>>> {
        if !L::REPORTS {
            return Next::GoOn;
        }
        let Progress { cursor, reports, item, .. } = &mut *self.progress;
        let first =
            reports.pop_front().map(reported::<L::At<'src>>).or_else(|| L::attach(item.take()?));
        cursor.marks.flags.set(Flags::AHEAD, !reports.is_empty() || item.is_some());
        Next::Give(first)
    }

    #[inline(always)]
    fn scan_carefully(
        &mut self,
        tags: &mut [usize],
        error: &mut Option<Item<'src, L::At<'src>>>,
    ) -> Option<(Outcome, usize)> {
        self.lend().scan_near_flaws(tags, error)
    }
}
