//! Tails: `take` and `until`, which carry a token on after its pattern has won.
//!
//! A stream that lacks the rest of a tail goes back to the token's start, and waits until it has that.

use core::ops::Range;

use super::closer::{Closer, Search};
#[cfg(feature = "alloc")]
use super::closing::Closings;
use crate::format::RuleId;
use crate::input::sealed::Input;
use crate::lexer::Fault;
use crate::lexer::{Ending, Rules, Step};
#[cfg(feature = "alloc")]
use crate::{format::Alphabet, scan::Closing, scan::Window};

/// What a stream knows about its next token.
pub struct Waiting {
    /// How many bytes a token may have.
    pub(crate) limit: usize,
    /// No action runs for a token that reaches past this position. It is that of a byte that is not UTF-8.
    pub(crate) flaw: usize,
    /// The tail that it waits for, with the offset at which that starts.
    tail: Option<(usize, Need)>,
    /// Whose tail that is, and whether its size passes the limit.
    pub(crate) rule: RuleId,
    pub(crate) is_too_long: bool,
}

enum Need {
    Bytes(usize),
    #[cfg(feature = "alloc")]
    Closer(alloc::vec::Vec<u8>, bool, Search),
    #[cfg(feature = "alloc")]
    Patterns(alloc::boxed::Box<dyn Closing>),
}

#[cfg(feature = "alloc")]
impl Waiting {
    pub(crate) fn new(limit: usize) -> Self {
        Self { limit, flaw: usize::MAX, tail: None, rule: RuleId(0), is_too_long: false }
    }

    pub(crate) fn has_tail(&self) -> bool {
        self.tail.is_some()
    }

    /// The next match may be another.
    pub(crate) fn forget(&mut self) {
        (self.tail, self.is_too_long) = (None, false);
    }

    /// Whether all of the tail is in `bytes`, which start at the offset `base`.
    #[inline]
    pub(crate) fn is_over(&mut self, alphabet: &Alphabet<'_>, bytes: &[u8], base: usize) -> bool {
        match &mut self.tail {
            Some((start, Need::Bytes(size))) => bytes[*start - base..].len() >= *size,
            Some((start, Need::Closer(closer, has_lines, search))) => {
                search.find(Closer(&[closer], *has_lines), &bytes[*start - base..], true).is_some()
            }
            Some((start, Need::Patterns(closing))) => closing
                .find(alphabet, Window { bytes, complete: false }, base, *start - base)
                .is_some(),
            None => true,
        }
    }

    /// For a tail that is too long. Gives its end if that is in `bytes`, or else the position before which they
    /// are no longer needed.
    #[inline]
    pub(crate) fn pass(
        &mut self,
        alphabet: &Alphabet<'_>,
        bytes: &[u8],
        base: usize,
        may_go_on: bool,
    ) -> Result<usize, usize> {
        let Some((start, need)) = &mut self.tail else { return Ok(bytes.len()) };
        let (first, rest) = (*start - base, &bytes[*start - base..]);
        let passed = match need {
            Need::Bytes(size) if *size <= rest.len() => return Ok(first + *size),
            Need::Bytes(size) => {
                *size -= rest.len();
                rest.len()
            }
            Need::Closer(closer, has_lines, search) => {
                match search.find(Closer(&[closer], *has_lines), rest, may_go_on) {
                    Some(found) => return Ok(first + found.end),
                    None => search.release().min(rest.len()),
                }
            }
            Need::Patterns(closing) => {
                match closing.find(alphabet, Window { bytes, complete: !may_go_on }, base, first) {
                    Some(found) => return Ok(found.end.max(first)),
                    // A closer that is itself too long is given up.
                    None => {
                        closing
                            .extent()
                            .start
                            .max(bytes.len().saturating_sub(self.limit))
                            .max(first)
                            - first
                    }
                }
            }
        };
        *start += passed;
        if may_go_on { Err(first + passed) } else { Ok(bytes.len()) }
    }
}

impl<'src, L: Rules<'src>> Step<'_, 'src, L> {
    /// The size of a `take`, if a stream has had to wait for it. Its expression then need not run again.
    #[inline(always)]
    pub fn known_size(&self) -> Option<usize> {
        if let Some((_, Need::Bytes(size))) = self.waiting.as_ref()?.tail {
            Some(size)
        } else {
            None
        }
    }

    /// `take`. Gives where the tail's text is. If this or the next gives nothing, the action must not run.
    #[inline(always)]
    pub fn take(&mut self, size: usize) -> Option<Range<usize>> {
        let (start, text) = (self.cursor.position, self.source.text);
        let end = start.saturating_add(size);
        if let Some(waiting) = &mut self.waiting {
            waiting.tail = None;
            if end - self.cursor.token_start > waiting.limit {
                (waiting.rule, waiting.is_too_long) = (self.rule, true);
                waiting.tail = Some((self.source.base + start, Need::Bytes(size)));
                return self.refuse(Fault::Starved);
            }
        }
        if end > text.raw().len() {
            return self.run_out(|| Need::Bytes(size));
        } else if !text.can_cut_at(end) {
            self.note_reach(end);
            return self.refuse(Fault::BadPosition);
        }
        self.end_tail(start..end, end)
    }

    /// `until`, with the texts of its pieces, and whether they have a [`LINE_END`](super::LINE_END).
    #[inline]
    pub fn until(&mut self, pieces: &[&[u8]], has_lines: bool) -> Option<Range<usize>> {
        let (start, closer) = (self.cursor.position, Closer(pieces, has_lines));
        let mut search = match self.waiting.as_mut().and_then(|waiting| waiting.tail.take()) {
            #[cfg(feature = "alloc")]
            Some((_, Need::Closer(.., search))) => search,
            _ => Search::new(closer),
        };
        match search.find(
            closer,
            &self.source.text.raw()[start..],
            self.source.ending == Ending::Open,
        ) {
            Some(found) => self.end_tail(start..start + found.start, start + found.end),
            #[cfg(feature = "alloc")]
            None => self.run_out(|| Need::Closer(pieces.concat(), has_lines, search)),
            #[cfg(not(feature = "alloc"))]
            None => self.run_out(|| Need::Bytes(0)),
        }
    }

    /// The same, where the closer has patterns before or after those pieces.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn until_patterns(&mut self, pieces: &[&[u8]], has_lines: bool) -> Option<Range<usize>> {
        let (start, source, automaton) =
            (self.cursor.position, self.source, L::automaton(&self.cursor.state));
        let mut closing = match self.waiting.as_mut().and_then(|waiting| waiting.tail.take()) {
            Some((_, Need::Patterns(closing))) => closing,
            _ => {
                let kept = self.cursor.heap.swap_closing(start, None);
                let mut closing = kept
                    .unwrap_or_else(|| alloc::boxed::Box::new(Closings::new(automaton.closers)));
                closing.begin(self.rule, pieces.concat(), has_lines);
                closing
            }
        };
        let window = Window { bytes: source.text.raw(), complete: source.ending != Ending::Open };
        let Some(found) = closing.find(&automaton.alphabet, window, source.base, start) else {
            return self.run_out(|| Need::Patterns(closing));
        };
        self.note_reach(closing.extent().end);
        self.cursor.heap.swap_closing(start, Some(closing));
        self.end_tail(start..found.start, found.end)
    }

    /// For a lexer that is built at run time, whose `take` has a size that is no number.
    pub fn refuse_size(&mut self) -> Option<Range<usize>> {
        self.refuse(Fault::BadPosition)
    }

    #[inline(always)]
    fn end_tail(&mut self, text: Range<usize>, end: usize) -> Option<Range<usize>> {
        self.cursor.position = end;
        self.note_reach(end);
        if self.waiting.as_ref().is_some_and(|waiting| waiting.flaw < end) {
            return self.refuse(Fault::Void);
        }
        Some(text)
    }

    /// The text at hand ends inside the tail.
    #[inline(always)]
    fn run_out(&mut self, need: impl FnOnce() -> Need) -> Option<Range<usize>> {
        let (source, length) = (self.source, self.source.text.raw().len());
        if let Some(waiting) = self.waiting.as_mut().filter(|_| source.ending != Ending::Final) {
            waiting.tail = Some((source.base + self.cursor.position, need()));
            waiting.rule = self.rule;
            return self.refuse(Fault::Starved);
        }
        self.end_tail(0..0, length);
        self.refuse(Fault::Unfinished)
    }

    #[inline(always)]
    fn note_reach(&mut self, position: usize) {
        if let Some(reading) = &mut self.reading {
            reading.extend_to(position);
        }
    }

    #[inline(always)]
    fn refuse(&mut self, fault: Fault) -> Option<Range<usize>> {
        self.check(Err(fault));
        None
    }
}
