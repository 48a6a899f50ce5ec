//! Where the captures of a match are.

use crate::format::Register;
use crate::input::sealed::Input;

/// What generated code makes captures from. Its positions count from the start of the text at hand.
pub struct Captures<'a, 'src, I: ?Sized> {
    /// The text at hand.
    pub text: &'src I,
    /// Where the match starts, which is after any kept text.
    pub start: usize,
    /// Where its token ends.
    pub end: usize,
    /// The registers of its scan.
    pub tags: &'a [usize],
}

impl<'src, I: Input + ?Sized> Captures<'_, 'src, I> {
    /// The position `distance` bytes after the start of the match.
    #[inline(always)]
    pub fn after_start(&self, distance: isize) -> usize {
        self.start.wrapping_add(distance as usize)
    }

    /// The position `distance` bytes after the end of the token.
    #[inline(always)]
    pub fn after_end(&self, distance: isize) -> usize {
        self.end.wrapping_add(distance as usize)
    }

    /// The position `distance` bytes after a tag, or [`Register::UNSET`] if the tag is.
    #[inline(always)]
    pub fn after_tag(&self, tag: usize, distance: isize) -> usize {
        Register::after_tag(self.tags, tag, distance)
    }

    /// The same for a tag that is sure to be set.
    #[inline(always)]
    pub fn after_set_tag(&self, tag: usize, distance: isize) -> usize {
        self.tags[Register::END.index() + tag].wrapping_add(distance as usize)
    }

    /// A capture that can be unset.
    #[inline(always)]
    pub fn optional(&self, start: usize, end: usize) -> Option<&'src I> {
        if start == Register::UNSET || end == Register::UNSET {
            return None;
        }
        Some(self.between(start, end))
    }

    /// The text between two positions.
    #[inline(always)]
    pub fn between(&self, start: usize, end: usize) -> &'src I {
        self.text.part(start..end)
    }
}
