//! What a stream does when the text at hand has no further item: what it waits for, and what it lets go.

use super::driver::{Dropped, Excess, Progress, Status};
use super::{Stream, Streams};
use crate::input::sealed::Input;
use crate::lexer::{Ending, Source};
use crate::{Error, ErrorKind};

/// A register needs its top bit for values that are no positions, and the offsets need room to grow.
const LAST_OFFSET: usize = usize::MAX / 4;
/// Once it holds this much, a stream looks whether that is sure to be skipped.
const WORTH_DROPPING: usize = 4096;

impl<L: Streams> Stream<L> {
    /// Whether what the stream waits for has come, or never will.
    #[inline(never)]
    pub(super) fn resumes(&mut self) -> bool {
        let (Source { text, base, ending, .. }, Progress { cursor, waiting, status, .. }) =
            (self.feed.source(), &mut self.progress);
        let (length, is_open) = (text.raw().len(), ending == Ending::Open);
        let resumes = match *status {
            Status::Stopped => false,
            Status::Interrupted => self.pass_consumed(true),
            Status::ReadingAhead(end) if is_open => base + length - end >= waiting.limit,
            Status::InTail if L::HAS_TAILS && is_open => {
                waiting.is_over(&L::automaton(&cursor.state).alphabet, text.raw(), base)
                    || length - cursor.next_start() > waiting.limit
            }
            Status::PassingTail if L::HAS_TAILS => self.pass_tail(),
            _ => true,
        };
        if resumes {
            self.progress.status = Status::Lexing;
        }
        resumes
    }

    /// There is no item in the text at hand. Gives the error that is due, if one is.
    #[inline(never)]
    pub(super) fn explain_pause(&mut self) -> Option<Error> {
        let (base, length, limit) =
            (self.feed.base, self.feed.length(), self.progress.waiting.limit);
        if self.progress.status == Status::Lexing
            && self.progress.waiting.flaw == usize::MAX
            && length - self.progress.cursor.next_start() > limit.min(WORTH_DROPPING)
        {
            self.pass_skipped();
        }
        let Progress { cursor, waiting, status, .. } = &mut self.progress;
        if L::engine(&cursor.state).is_some() {
            cursor.heap.with_scanner(|scanner| scanner.rest());
        }
        let start = cursor.next_start();
        self.paused_at = base + cursor.position;
        match self.feed.ending {
            _ if *status != Status::Lexing => {}
            _ if L::HAS_TAILS && waiting.is_too_long => return self.overflow(),
            Ending::Final => *status = Status::Stopped,
            Ending::Open if base + length > LAST_OFFSET => {
                return Some(self.stop(base + start, LAST_OFFSET));
            }
            Ending::Open if length - start > limit => return self.overflow(),
            Ending::Open if L::HAS_TAILS && waiting.has_tail() => *status = Status::InTail,
            Ending::Open => {}
        }
        None
    }

    /// The scanner has paused. Moves over the text that it has read, if that is sure to be skipped.
    fn pass_skipped(&mut self) {
        let (base, Progress { cursor, dropped, .. }) = (self.feed.base, &mut self.progress);
        // A stretch of `_`, and then the match after it.
        for _ in 0..2 {
            let (automaton, mode, start) =
                (L::automaton(&cursor.state), cursor.mode(), cursor.position);
            let passed = cursor.heap.with_scanner(|it| it.pass_skipped(automaton, mode, start));
            let Some(Some((end, is_stretch))) = passed else { return };
            let start = Dropped::start_of(*dropped, base + start, is_stretch);
            *dropped = Some(Dropped { start, end: base + end, is_stretch });
            cursor.skip_to::<L>(end);
        }
    }

    /// The next token has passed the limit. Lets go of what there is of it, and gives the error unless it has already.
    #[cold]
    fn overflow(&mut self) -> Option<Error> {
        let (Source { text, base, .. }, Progress { cursor, waiting, status, excess, .. }) =
            (self.feed.source(), &mut self.progress);
        let (start, mut end, limit) = (cursor.next_start(), text.raw().len(), waiting.limit);
        let is_new = excess.is_none();
        if L::HAS_TAILS && waiting.has_tail() {
            cursor.change_as::<L>(waiting.rule);
            *status = Status::PassingTail;
            if self.pass_tail() {
                (self.progress.status, end) = (Status::Lexing, self.progress.cursor.position);
            }
        } else {
            let (mode, position) = (cursor.mode(), cursor.position);
            let passed = (end - position > limit / 2).then(|| {
                cursor.heap.with_scanner(|it| it.abandon(mode, position, limit / 4, text))?
            });
            let (position, is_headless) = passed.flatten().unwrap_or((position, false));
            (cursor.token_start, cursor.position) = (position, position);
            *excess =
                if is_headless { Some(Excess::Headless) } else { excess.or(Some(Excess::Kept)) };
            self.progress.find_flaw(&self.feed);
        }
        let start = self.progress.cursor.span_start::<L>(base + start);
        self.progress.cursor.token_start = self.progress.cursor.position;
        is_new.then(|| Error::new(ErrorKind::TooLong { limit }, start..base + end))
    }

    /// Moves over a tail that is too long, and tells whether that has ended.
    fn pass_tail(&mut self) -> bool {
        let Source { text, base, ending, .. } = self.feed.source();
        let Progress { cursor, waiting, .. } = &mut self.progress;
        let alphabet = &L::automaton(&cursor.state).alphabet;
        let passed = waiting.pass(alphabet, text.raw(), base, ending == Ending::Open);
        if passed.is_ok() {
            self.progress.waiting.forget();
        }
        self.move_to(passed.unwrap_or_else(|needed| self.feed.boundary_before(needed)));
        passed.is_ok()
    }

    /// Goes on from `position`, over bytes that are not lexed.
    pub(super) fn move_to(&mut self, position: usize) {
        let progress = &mut self.progress;
        progress.cursor.pass_raw(position);
        let is_cut = self.feed.cut_at(position);
        if is_cut || progress.excess.is_some() {
            progress.cursor.heap.with_scanner(|scanner| scanner.note_change());
            progress.end_flawed();
        }
        progress.find_flaw(&self.feed);
    }

    /// Ends the stream, where it cannot know the end of what is too long.
    #[cold]
    pub(super) fn stop(&mut self, start: usize, limit: usize) -> Error {
        self.progress.status = Status::Stopped;
        Error::new(ErrorKind::TooLong { limit }, start..self.feed.base + self.feed.length())
    }
}
