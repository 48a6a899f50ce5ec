//! What most lexers never need. It is made on first use, so that a lexer is a few words, and is
//! shared with clones until one of them changes it.

use alloc::vec::Vec;

use super::DEPTH_LIMIT;
use super::shared::{Counted, Shared};
use crate::format::{Automaton, ModeId};
use crate::scan::{NewEngine, Scanned, Scanner, Window};

#[derive(Default)]
pub(super) struct Rare(Option<Counted<Parts>>);

#[derive(Default)]
struct Parts {
    depth_limit: Option<usize>,
    spilled: Spilled,
    spilled_before_peek: Spilled,
    /// The last token's `name[]` captures.
    lists: Vec<usize>,
    scanner: Option<Shared<Scanner>>,
}

/// The modes that did not fit the lexer's slots, the last pushed first. A copy shares them.
#[derive(Clone, Default)]
pub(super) struct Spilled(Option<Counted<Link>>);

#[derive(Clone)]
struct Link {
    mode: ModeId,
    count: usize,
    below: Spilled,
}

impl Rare {
    #[inline(always)]
    pub(super) const fn new() -> Self {
        Self(None)
    }

    #[inline(never)]
    fn change(&mut self) -> &mut Parts {
        Counted::make_mut(self.0.get_or_insert_with(Counted::default))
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
        self.0.as_ref().map_or(Spilled(None), |parts| {
            if before_peek { &parts.spilled_before_peek } else { &parts.spilled }.clone()
        })
    }

    #[inline]
    pub(super) fn spilled_count(&self) -> usize {
        self.0.as_ref().map_or(0, |parts| parts.spilled.count())
    }

    #[inline]
    pub(super) fn set_spilled(&mut self, spilled: Spilled) {
        if spilled.0.is_some() || self.spilled_count() > 0 {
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
    #[inline(always)]
    pub(super) fn scan(
        &mut self,
        automaton: &Automaton<'_>,
        engine: Option<NewEngine>,
        mode: ModeId,
        window: Window<'_>,
        start: usize,
        registers: &mut [usize],
    ) -> (Scanned, bool) {
        self.change().scan(automaton, engine, mode, window, start, registers)
    }

    /// For a stream whose buffer has moved.
    pub(super) fn forget_positions(&mut self) {
        if self.0.is_some() {
            self.change().scanner.iter_mut().for_each(|it| it.with(Scanner::restart));
        }
    }
}

/// By hand, as is `drop`, so that the usual case takes no jump.
impl Clone for Rare {
    #[inline(always)]
    fn clone(&self) -> Self {
        if self.0.is_none() {
            return Self(None);
        }
        crate::seldom();
        Self(self.0.clone())
    }
}

impl Drop for Rare {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(parts) = self.0.take() {
            super::shared::drop_seldom(parts);
        }
    }
}

impl Parts {
    #[inline(never)]
    fn scan(
        &mut self,
        automaton: &Automaton<'_>,
        engine: Option<NewEngine>,
        mode: ModeId,
        window: Window<'_>,
        start: usize,
        registers: &mut [usize],
    ) -> (Scanned, bool) {
        let shared = self.scanner.get_or_insert_with(Shared::default);
        let mut scan = |scanner: &mut Scanner| {
            let lists = &mut self.lists;
            let scanned = scanner.scan(automaton, engine, mode, window, start, registers, lists);
            (scanned, scanner.is_busy())
        };
        if let Some(scanner) = shared.alone() {
            return scan(scanner);
        }
        // A clone leaves the others once it would have to wait for them, or drop their records.
        let together = shared.try_with(|scanner| match scanner.successor(start) {
            Some(successor) => Err(Shared::new(successor)),
            None => Ok(scan(scanner)),
        });
        together.unwrap_or_else(|| Err(Shared::default())).unwrap_or_else(|own| {
            *shared = own;
            shared.with(scan)
        })
    }
}

impl Clone for Parts {
    fn clone(&self) -> Self {
        Self {
            depth_limit: self.depth_limit,
            spilled: self.spilled.clone(),
            spilled_before_peek: self.spilled_before_peek.clone(),
            lists: Vec::new(),
            scanner: self.scanner.as_ref().map(|it| it.share(|_| {}, |_| Scanner::default())),
        }
    }
}

impl Spilled {
    #[inline]
    fn count(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.count)
    }

    fn push(&mut self, mode: ModeId) {
        let (count, below) = (self.count() + 1, core::mem::take(self));
        self.0 = Some(Counted::new(Link { mode, count, below }));
    }

    fn pop(&mut self) -> Option<ModeId> {
        let link = self.0.take()?;
        self.0 = link.below.0.clone();
        Some(link.mode)
    }
}

/// In a loop, since a deep stack must not need a deep one to drop it.
impl Drop for Link {
    fn drop(&mut self) {
        while let Some(mut link) = self.below.0.take().and_then(Counted::into_inner) {
            self.below = core::mem::take(&mut link.below);
        }
    }
}
