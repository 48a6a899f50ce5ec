//! The modes below the present one.

use crate::format::ModeId;

/// This many need no allocation.
const INLINE: usize = if cfg!(feature = "alloc") { 7 } else { 31 };
/// How many modes a stack may hold, until the program sets another limit.
pub const DEPTH_LIMIT: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct ModeStack {
    length: usize,
    inline: [ModeId; INLINE],
    #[cfg(feature = "alloc")]
    spilled: alloc::vec::Vec<ModeId>,
    limit: usize,
}

impl ModeStack {
    #[inline]
    pub(super) fn new() -> Self {
        let mut stack = Self {
            length: 0,
            inline: [ModeId(0); INLINE],
            #[cfg(feature = "alloc")]
            spilled: alloc::vec::Vec::new(),
            limit: 0,
        };
        stack.set_limit(DEPTH_LIMIT);
        stack
    }

    /// Counts the present mode, as the limit does.
    pub(crate) fn depth(&self) -> usize {
        self.length + 1
    }

    pub(crate) fn limit(&self) -> usize {
        self.limit
    }

    #[inline]
    pub(crate) fn set_limit(&mut self, limit: usize) {
        self.limit = if cfg!(feature = "alloc") { limit } else { limit.min(INLINE + 1) };
    }

    /// Tells whether there was room.
    #[inline]
    pub(super) fn push(&mut self, mode: ModeId) -> bool {
        if self.depth() >= self.limit {
            return false;
        }
        if let Some(place) = self.inline.get_mut(self.length) {
            *place = mode;
        } else {
            #[cfg(feature = "alloc")]
            self.spilled.push(mode);
        }
        self.length += 1;
        true
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<ModeId> {
        self.length = self.length.checked_sub(1)?;
        #[cfg(feature = "alloc")]
        if self.length >= INLINE {
            return self.spilled.pop();
        }
        Some(self.inline[self.length])
    }
}
