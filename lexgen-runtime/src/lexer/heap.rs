//! The part of a lexer that is on the heap, which most never need. It is made on first use, so that a lexer is a few words, and is
//! shared with clones until one of them changes it.

use alloc::vec::Vec;

use super::line::LineScan;
use super::shared::{Borrowed, Counted, Shared};
use super::{DEPTH_LIMIT, Spilled};
use crate::format::{Automaton, ModeId, Register};
use crate::scan::{Memory, Scanned, Scanner, Task};

/// The careful scanner, deep modes and the like.
#[derive(Default)]
pub struct Heap(Option<Counted<Parts>>);

/// What [`Heap`] points to.
#[derive(Default)]
struct Parts {
    depth_limit: Option<usize>,
    line: Option<LineScan>,
    spilled: Spilled,
    spilled_before_peek: Spilled,
    /// The last token's `name[]` captures.
    lists: Vec<usize>,
    scanner: Option<Shared<Scanner>>,
}

impl Heap {
    /// Allocates nothing.
    #[inline(always)]
    pub const fn new() -> Self {
        Self(None)
    }

    #[inline(never)]
    fn change(&mut self) -> &mut Parts {
        // `make_mut` would link more code.
        let old = self.0.take_if(|parts| Counted::get_mut(parts).is_none());
        let Some(parts) = Counted::get_mut(self.0.get_or_insert_with(Counted::default)) else {
            crate::impossible()
        };
        if let Some(old) = old {
            (parts.depth_limit, parts.line) = (old.depth_limit, old.line);
            (parts.spilled, parts.spilled_before_peek) =
                (old.spilled.clone(), old.spilled_before_peek.clone());
            parts.scanner =
                old.scanner.as_ref().map(|scanner| scanner.share(|_| Scanner::default()));
        }
        parts
    }

    #[inline]
    pub(super) fn depth_limit(&self) -> usize {
        self.0.as_ref().and_then(|parts| parts.depth_limit).unwrap_or(DEPTH_LIMIT)
    }

    pub(super) fn set_depth_limit(&mut self, limit: usize) {
        self.change().depth_limit = Some(limit);
    }

    /// As they are, or as they were before the last peek.
    #[inline]
    pub(super) fn spilled(&self, before_peek: bool) -> Spilled {
        self.0.as_ref().map_or(Spilled::default(), |parts| {
            if before_peek { &parts.spilled_before_peek } else { &parts.spilled }.clone()
        })
    }

    #[inline]
    pub(super) fn spilled_count(&self) -> usize {
        self.0.as_ref().map_or(0, |parts| parts.spilled.count())
    }

    #[inline]
    pub(super) fn set_spilled(&mut self, spilled: Spilled) {
        if spilled.count() > 0 || self.spilled_count() > 0 {
            self.change().spilled = spilled;
        }
    }

    #[inline]
    pub(super) fn note_peek(&mut self) {
        if self.0.is_some() {
            self.change().spilled_before_peek = self.spilled(false);
        }
    }

    #[inline]
    pub(super) fn spill(&mut self, mode: ModeId) {
        self.change().spilled.push(mode);
    }

    #[inline]
    pub(super) fn unspill(&mut self) -> Option<ModeId> {
        if self.spilled_count() == 0 { None } else { self.change().spilled.pop() }
    }

    #[inline]
    pub(super) fn lists(&self) -> &[usize] {
        self.0.as_ref().map_or(&[], |parts| &parts.lists)
    }

    /// Runs the careful scanner. Also tells whether the next token should go to it too.
    /// `tags` are those of an `R`.
    #[inline(always)]
    pub fn scan<R>(&mut self, task: Task<'_>, tags: &mut [usize]) -> (Scanned, bool) {
        let own = &mut [0; Register::RESERVED];
        let registers = if size_of::<R>() == 0 { own } else { tags };
        let Parts { scanner, lists, line, .. } = self.change();
        let scanner = &mut *borrow_scanner(scanner, task.start);
        match line {
            Some(scan) => (scan(Memory(scanner, lists), task, registers), true),
            None => (scanner.scan(task, registers, lists), scanner.is_busy()),
        }
    }

    pub(super) fn set_line(&mut self, scan: LineScan) {
        self.change().line = Some(scan);
    }

    /// The text from `start` to `end` is to be read again. Tells whether the careful scanner should.
    #[inline(never)]
    pub(super) fn note_step_back(&mut self, start: usize, end: usize) -> bool {
        let scanner = &mut *borrow_scanner(&mut self.change().scanner, start);
        scanner.note_step_back(start, end);
        scanner.is_busy()
    }

    /// See [`Scanner::pass_skipped`].
    pub(super) fn pass_skipped(
        &mut self,
        automaton: &Automaton<'_>,
        mode: ModeId,
        start: usize,
    ) -> Option<usize> {
        self.change().scanner.as_mut()?.borrow().pass_skipped(automaton, mode, start)
    }

    /// A stream has dropped the first `length` bytes of its buffer.
    pub(super) fn shift(&mut self, length: usize) {
        if self.0.is_some() {
            self.change().scanner.iter_mut().for_each(|scanner| scanner.borrow().shift(length));
        }
    }
}

/// By hand, as is `drop`, so that the usual case takes no jump.
impl Clone for Heap {
    #[inline(always)]
    fn clone(&self) -> Self {
        if self.0.is_none() {
            return Self(None);
        }
        crate::seldom();
        Self(self.0.clone())
    }
}

impl Drop for Heap {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(parts) = self.0.take() {
            super::shared::drop_seldom(parts);
        }
    }
}

/// The scanner for a token at `start`. A clone leaves the others once it would have to wait for
/// them, or drop their records.
#[inline(never)]
fn borrow_scanner(shared: &mut Option<Shared<Scanner>>, start: usize) -> Borrowed<'_, Scanner> {
    shared.take_if(|shared| !shared.is_usable(|scanner| !scanner.is_stale(start)));
    shared.get_or_insert_with(Shared::default).borrow()
}

/// Only a target without atomic counts copies them whole.
#[cfg(not(target_has_atomic = "ptr"))]
impl Clone for Parts {
    fn clone(&self) -> Self {
        let (spilled, spilled_before_peek) =
            (self.spilled.clone(), self.spilled_before_peek.clone());
        Self {
            depth_limit: self.depth_limit,
            line: self.line,
            spilled,
            spilled_before_peek,
            ..Self::default()
        }
    }
}
