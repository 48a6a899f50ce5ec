//! The bottom of a deep mode stack, and the limit on its depth.

use core::num::NonZero;

use super::pointers::Counted;
use crate::format::ModeId;
use crate::lexer::DEPTH_LIMIT;

/// The modes that did not fit the lexer's slots, the last pushed first. A copy shares them.
#[derive(Clone, Default)]
pub(crate) struct Spilled(Option<Counted<Link>>);

/// A mode, and the `count` of it and all below.
#[derive(Clone)]
struct Link {
    mode: ModeId,
    count: usize,
    below: Spilled,
    /// Always [`release`]. Only a lexer that can push names it, so no other links it.
    release: fn(Counted<Link>),
}

impl Spilled {
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.count)
    }

    fn links(&self) -> impl Iterator<Item = &Link> {
        core::iter::successors(self.0.as_deref(), |link| link.below.0.as_deref())
    }

    #[inline]
    pub(crate) fn push(&mut self, mode: ModeId) {
        let (count, below) = (self.count() + 1, core::mem::take(self));
        self.0 = Some(Counted::new(Link { mode, count, below, release }));
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<ModeId> {
        let link = self.0.take()?;
        self.0 = link.below.0.clone();
        Some(link.mode)
    }
}

/// It stops at the first link that both share.
impl PartialEq for Spilled {
    fn eq(&self, other: &Self) -> bool {
        let pairs = self.links().zip(other.links());
        self.count() == other.count()
            && pairs
                .take_while(|(one, other)| !core::ptr::eq(*one, *other))
                .all(|(one, other)| one.mode == other.mode)
    }
}

impl Drop for Spilled {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(link) = self.0.take() {
            (link.release)(link);
        }
    }
}

/// In a loop, since a deep stack must not need a deep one to drop it.
#[inline]
fn release(mut link: Counted<Link>) {
    while let Some(below) = Counted::into_inner(link).and_then(|mut link| link.below.0.take()) {
        link = below;
    }
}

#[cfg(feature = "alloc")]
type Depth = usize;
#[cfg(not(feature = "alloc"))]
type Depth = u8;

/// One more than the limit. Without an allocator an `Option` of it is then one byte, which is all that a lexer has left.
#[derive(Clone, Copy)]
pub(super) struct DepthLimit(NonZero<Depth>);

impl DepthLimit {
    #[inline]
    pub(super) fn new(limit: usize) -> Self {
        // Without an allocator, the slots must hold every mode.
        let limit = if cfg!(feature = "alloc") { limit } else { limit.min(DEPTH_LIMIT) };
        Self(NonZero::<Depth>::MIN.saturating_add(limit as Depth))
    }

    #[inline]
    pub(super) fn get(self) -> usize {
        (self.0.get() - 1) as _
    }
}

impl Default for DepthLimit {
    #[inline]
    fn default() -> Self {
        Self::new(DEPTH_LIMIT)
    }
}
