//! The part of a lexer that is on the heap, which most never need. It is made on first use, so that a lexer is a few words, and is
//! shared with clones until one of them changes it.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

use super::deep_modes::DepthLimit;
#[cfg(feature = "alloc")]
use super::{
    pointers::Counted,
    shared::{Borrowed, Shared},
};
use crate::format::{ModeId, Register};
use crate::lexer::{DEPTH_LIMIT, Spilled};
use crate::scan::{Memory, Scanned, Task, scan_alone};
#[cfg(feature = "alloc")]
use crate::{lexer::LineScan, scan::Closing, scan::Quick, scan::Scanner};

/// The careful scanner, deep modes and the like.
#[derive(Default)]
pub struct Heap(Option<Held>);

#[cfg(feature = "alloc")]
type Held = Counted<Parts>;
/// Little is left of the parts, and that stays in the lexer.
#[cfg(not(feature = "alloc"))]
type Held = Parts;

/// What [`Heap`] points to.
#[derive(Default)]
#[cfg_attr(not(feature = "alloc"), derive(Clone))]
struct Parts {
    depth_limit: DepthLimit,
    #[cfg(feature = "alloc")]
    line: Option<LineScan>,
    spilled: Spilled,
    spilled_before_peek: Spilled,
    /// The last token's `name[]` captures.
    #[cfg(feature = "alloc")]
    lists: Vec<usize>,
    #[cfg(feature = "alloc")]
    scanner: Option<Shared<Scanner>>,
}

impl Heap {
    /// Allocates nothing.
    #[inline(always)]
    pub const fn new() -> Self {
        Self(None)
    }

    #[cfg(not(feature = "alloc"))]
    #[inline]
    fn change(&mut self) -> &mut Parts {
        self.0.get_or_insert_default()
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn change(&mut self) -> &mut Parts {
        // `make_mut` would link more code.
        if self.0.as_mut().is_none_or(|parts| Counted::get_mut(parts).is_none()) {
            let parts = self.0.as_deref().map_or_else(Parts::default, Parts::share);
            *self = Self(Some(Counted::new(parts)));
        }
        self.0.as_mut().and_then(Counted::get_mut).unwrap_or_else(|| crate::impossible())
    }

    #[inline]
    pub(crate) fn depth_limit(&self) -> usize {
        self.0.as_ref().map_or(DEPTH_LIMIT, |parts| parts.depth_limit.get())
    }

    pub(crate) fn set_depth_limit(&mut self, limit: usize) {
        self.change().depth_limit = DepthLimit::new(limit);
    }

    /// As they are, or as they were before the last peek.
    #[inline]
    pub(crate) fn spilled(&self, before_peek: bool) -> Spilled {
        self.0.as_ref().map_or(Spilled::default(), |parts| {
            if before_peek { &parts.spilled_before_peek } else { &parts.spilled }.clone()
        })
    }

    #[inline]
    pub(crate) fn spilled_count(&self) -> usize {
        self.0.as_ref().map_or(0, |parts| parts.spilled.count())
    }

    #[inline]
    pub(crate) fn set_spilled(&mut self, spilled: Spilled) {
        if spilled.count() > 0 || self.spilled_count() > 0 {
            self.change().spilled = spilled;
        }
    }

    #[inline]
    pub(crate) fn note_peek(&mut self) {
        if self.0.is_some() {
            self.change().spilled_before_peek = self.spilled(false);
        }
    }

    /// Takes over the modes of another lexer, with those from before its peek.
    #[inline]
    pub(crate) fn set_both_spilled(&mut self, [now, before_peek]: [Spilled; 2]) {
        self.set_spilled(now);
        if before_peek.count() > 0 || self.spilled(true).count() > 0 {
            self.change().spilled_before_peek = before_peek;
        }
    }

    #[inline]
    pub(crate) fn spill(&mut self, mode: ModeId) {
        if cfg!(feature = "alloc") {
            self.change().spilled.push(mode);
        }
    }

    #[inline]
    pub(crate) fn unspill(&mut self) -> Option<ModeId> {
        if self.spilled_count() == 0 { None } else { self.change().spilled.pop() }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn lists(&self) -> &[usize] {
        self.0.as_ref().map_or(&[], |parts| &parts.lists)
    }

    /// Runs the careful scanner. Also tells whether the next token should go to it too.
    /// `tags` are those of an `R`.
    #[inline(always)]
    pub fn scan<R>(&mut self, task: Task<'_>, tags: &mut [usize]) -> (Scanned, bool) {
        if cfg!(feature = "alloc") && !task.automaton.needs_memory && !task.may_pause {
            return (scan_alone(task, &mut [0; Register::RESERVED]), false);
        }
        self.scan_with::<R>(
            task.start,
            tags,
            #[inline(always)]
            |memory, registers| memory.scan(task, registers),
        )
    }

    /// The same, with another way to scan.
    #[inline(always)]
    pub(crate) fn scan_with<R>(
        &mut self,
        #[cfg_attr(not(feature = "alloc"), expect(unused_variables))] start: usize,
        tags: &mut [usize],
        scan: impl FnOnce(Memory<'_>, &mut [usize]) -> Scanned,
    ) -> (Scanned, bool) {
        let own = &mut [0; Register::RESERVED];
        let registers = if size_of::<R>() == 0 { own } else { tags };
        #[cfg(not(feature = "alloc"))]
        return (scan(Memory(core::marker::PhantomData), registers), false);
        #[cfg(feature = "alloc")]
        {
            let Parts { scanner, lists, .. } = self.change();
            let scanner = &mut *borrow_scanner(scanner, start);
            (scan(Memory(scanner, lists), registers), scanner.is_busy())
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn line(&self) -> Option<LineScan> {
        self.0.as_ref()?.line
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn set_line(&mut self, scan: LineScan) {
        self.change().line = Some(scan);
    }

    #[cfg(not(feature = "alloc"))]
    #[inline]
    pub(crate) fn note_step_back(&mut self, _start: usize, _end: usize) -> bool {
        false
    }
}

#[cfg(feature = "alloc")]
impl Heap {
    /// The text from `start` to `end` is to be read again. Tells whether the careful scanner should.
    #[inline(never)]
    pub(crate) fn note_step_back(&mut self, start: usize, end: usize) -> bool {
        let scanner = &mut *borrow_scanner(&mut self.change().scanner, start);
        scanner.note_step_back(start, end);
        scanner.is_busy()
    }

    /// See [`Scanner::find`].
    #[inline(always)]
    pub(crate) fn find(&mut self, task: &Task<'_>, registers: &mut [usize]) -> Option<Quick> {
        #[cfg(feature = "std")]
        let mut scanner = self.0.as_ref()?.scanner.as_ref()?.try_borrow()?;
        #[cfg(not(feature = "std"))]
        let scanner = Counted::get_mut(self.0.as_mut()?)?.scanner.as_mut()?.borrow();
        scanner.find(task, registers)
    }

    /// The scanner's place for what looks for closers, at a token at `start`.
    #[inline]
    pub(crate) fn swap_closing(
        &mut self,
        start: usize,
        closing: Option<Box<dyn Closing>>,
    ) -> Option<Box<dyn Closing>> {
        core::mem::replace(&mut borrow_scanner(&mut self.change().scanner, start).closing, closing)
    }

    /// For a stream. Gives nothing if there has been no careful scan.
    pub(crate) fn with_scanner<T>(&mut self, task: impl FnOnce(&mut Scanner) -> T) -> Option<T> {
        self.0.as_ref()?;
        let scanner = &mut *self.change().scanner.as_mut()?.borrow();
        Some(task(scanner))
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

#[cfg(feature = "alloc")]
impl Drop for Heap {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(parts) = self.0.take() {
            super::pointers::drop_seldom(parts);
        }
    }
}

/// The scanner for a token at `start`. A clone leaves the others once it would have to wait for
/// them, or drop their records.
#[cfg(feature = "alloc")]
#[inline(never)]
fn borrow_scanner(shared: &mut Option<Shared<Scanner>>, start: usize) -> Borrowed<'_, Scanner> {
    shared.take_if(|shared| !shared.is_usable(|scanner| !scanner.is_stale(start)));
    shared.get_or_insert_with(Shared::default).borrow()
}

#[cfg(feature = "alloc")]
impl Parts {
    /// The parts for a clone.
    #[inline]
    fn share(&self) -> Self {
        Self {
            depth_limit: self.depth_limit,
            line: self.line,
            spilled: self.spilled.clone(),
            spilled_before_peek: self.spilled_before_peek.clone(),
            lists: Vec::new(),
            scanner: self.scanner.as_ref().map(|scanner| scanner.share(|_| Scanner::default())),
        }
    }
}

/// Only a target without atomic counts copies them at once.
#[cfg(all(feature = "alloc", not(target_has_atomic = "ptr")))]
impl Clone for Parts {
    fn clone(&self) -> Self {
        self.share()
    }
}
