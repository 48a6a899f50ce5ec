//! Tails: `take` and `until`, which carry a token on after its pattern has won.
//!
//! A stream that lacks the rest of a tail goes back to the token's start, and waits until it has that.

use core::ops::Range;

use super::closer::{Closer, Search};
use crate::input::sealed::Input;
use crate::lexer::Fault;
use crate::lexer::{Ending, Rules, Step};

/// What a stream knows about tails.
#[derive(Debug)]
pub struct Waiting {
    /// How many bytes a token may have.
    pub(crate) limit: usize,
    /// The tail that it waits for, with the offset at which that starts.
    tail: Option<(usize, Need)>,
}

#[derive(Debug)]
enum Need {
    Bytes(usize),
    #[cfg(feature = "alloc")]
    Closer(alloc::vec::Vec<u8>, Search),
}

#[cfg(feature = "alloc")]
impl Waiting {
    pub(crate) fn new(limit: usize) -> Self {
        Self { limit, tail: None }
    }

    pub(crate) fn has_tail(&self) -> bool {
        self.tail.is_some()
    }

    /// The next match may be another.
    pub(crate) fn forget(&mut self) {
        self.tail = None;
    }

    /// Whether all of the tail is in `bytes`, which start at the offset `base`.
    #[inline]
    pub(crate) fn is_over(&mut self, bytes: &[u8], base: usize) -> bool {
        match &mut self.tail {
            Some((start, Need::Bytes(size))) => bytes[*start - base..].len() >= *size,
            Some((start, Need::Closer(closer, search))) => {
                search.find(Closer(&[closer]), &bytes[*start - base..]).is_some()
            }
            None => true,
        }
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
                return self.refuse(Fault::TooLong);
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

    /// `until`, with the texts of its pieces.
    #[inline]
    pub fn until(&mut self, pieces: &[&[u8]]) -> Option<Range<usize>> {
        let (start, closer) = (self.cursor.position, Closer(pieces));
        let mut search = match self.waiting.as_mut().and_then(|waiting| waiting.tail.take()) {
            #[cfg(feature = "alloc")]
            Some((_, Need::Closer(_, search))) => search,
            _ => Search::new(closer),
        };
        match search.find(closer, &self.source.text.raw()[start..]) {
            Some(size) => self.end_tail(start..start + size, start + size + closer.length()),
            #[cfg(feature = "alloc")]
            None => self.run_out(|| Need::Closer(pieces.concat(), search)),
            #[cfg(not(feature = "alloc"))]
            None => self.run_out(|| Need::Bytes(0)),
        }
    }

    /// For a lexer that is built at run time, whose `take` has a size that is no number.
    pub fn refuse_size(&mut self) -> Option<Range<usize>> {
        self.refuse(Fault::BadPosition)
    }

    #[inline(always)]
    fn end_tail(&mut self, text: Range<usize>, end: usize) -> Option<Range<usize>> {
        self.cursor.position = end;
        self.note_reach(end);
        Some(text)
    }

    /// The text at hand ends inside the tail.
    #[inline(always)]
    fn run_out(&mut self, need: impl FnOnce() -> Need) -> Option<Range<usize>> {
        let (source, length) = (self.source, self.source.text.raw().len());
        if let Some(waiting) = self.waiting.as_mut().filter(|_| source.ending != Ending::Final) {
            waiting.tail = Some((source.base + self.cursor.position, need()));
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
