//! The text of a list: one slice, or pieces of which only some are copied.

use crate::input::sealed::{Input, Storage};
use crate::input::{append_mended, is_continuation, unfinished_length};

/// Assertions look at one character before a token, and must not take that for a byte order mark.
const LOOK_BEHIND: usize = 8;
/// How much is copied at first.
const FIRST_SIZE: usize = 256;
/// From this size on, lexing a part in vain costs more than copying much more of the text.
const LARGE_SIZE: u32 = 1 << 19;

/// How much longer than it should be a text is still measured.
const MOST_EXCESS: usize = 1 << 20;

/// A text, of which a part is at hand.
pub(super) trait Text<I: ?Sized> {
    /// That part, and the offset at which it starts.
    fn at_hand(&self) -> (&I, usize);
    /// Whether it reaches to the end.
    fn is_at_end(&self) -> bool;
    /// Brings the text at `offset` to hand, with `more` after it than there was. Tells whether the part has changed.
    fn fetch(&mut self, offset: usize, more: bool) -> Result<bool, Length>;
}

/// The true length of a text that was said to have another.
pub(super) struct Length(pub usize);

impl<I: ?Sized> Text<I> for &I {
    #[inline(always)]
    fn at_hand(&self) -> (&I, usize) {
        (self, 0)
    }

    #[inline(always)]
    fn is_at_end(&self) -> bool {
        true
    }

    fn fetch(&mut self, _offset: usize, _more: bool) -> Result<bool, Length> {
        Ok(false)
    }
}

/// A text that `piece` gives from any offset on.
pub(super) struct Pieces<I: Input + ?Sized, F> {
    piece: F,
    length: usize,
    /// Whether any action may look at all of it.
    is_needed_whole: bool,
    /// How many bytes are copied before the first token.
    margin: usize,
    copy: I::Buffer,
    base: usize,
}

impl<I: Input + ?Sized, P: AsRef<[u8]>, F: FnMut(usize) -> P> Pieces<I, F> {
    pub(super) fn new(piece: F, length: usize, is_needed_whole: bool, behind: usize) -> Self {
        Self {
            piece,
            length,
            is_needed_whole,
            margin: LOOK_BEHIND + behind,
            copy: I::Buffer::default(),
            base: 0,
        }
    }

    fn end(&self) -> usize {
        self.base + self.copy.text().raw().len()
    }
}

/// The bytes from `start` on, up to `end` or to the end of the text.
pub(super) fn gather<P: AsRef<[u8]>>(
    piece: &mut impl FnMut(usize) -> P,
    start: usize,
    end: usize,
) -> alloc::vec::Vec<u8> {
    let mut bytes = alloc::vec::Vec::new();
    while let wanted @ 1.. = end - start - bytes.len() {
        match piece(start + bytes.len()).as_ref() {
            [] => break,
            more => bytes.extend_from_slice(&more[..more.len().min(wanted)]),
        }
    }
    crate::self_check::count_steps(bytes.len());
    bytes
}

/// The length of a text that has at least `start` bytes. The pieces may never end, so this stops far past the `expected` one.
pub(super) fn measure<P: AsRef<[u8]>>(
    piece: &mut impl FnMut(usize) -> P,
    start: usize,
    expected: usize,
) -> Length {
    let mut length = start;
    while length <= expected.saturating_add(MOST_EXCESS) {
        match piece(length).as_ref().len() {
            0 => break,
            more => length = length.saturating_add(more),
        }
    }
    Length(length)
}

/// The same text, with a placeholder for each byte that an `I` cannot hold.
pub(super) fn mended<I: Input + ?Sized>(bytes: &[u8]) -> I::Buffer {
    let mut text = I::Buffer::default();
    append_mended(&mut text, bytes);
    text
}

impl<I: Input + ?Sized, P: AsRef<[u8]>, F: FnMut(usize) -> P> Text<I> for Pieces<I, F> {
    #[inline(always)]
    fn at_hand(&self) -> (&I, usize) {
        (self.copy.text(), self.base)
    }

    #[inline(always)]
    fn is_at_end(&self) -> bool {
        self.end() == self.length
    }

    fn fetch(&mut self, offset: usize, more: bool) -> Result<bool, Length> {
        let has_start = self.base == 0 || offset >= self.base + self.margin - 3;
        if !more && has_start && (offset < self.end() || self.is_at_end() && self.length > 0) {
            return Ok(false);
        }
        // Each time that it is too short, the lexing starts again. So it grows fast, and soon takes all.
        let size =
            if more { FIRST_SIZE.max(self.end() - offset).saturating_mul(8) } else { FIRST_SIZE };
        let share = if size < LARGE_SIZE as usize { 8 } else { 64 };
        let takes_all = self.is_needed_whole || more && size > (self.length - offset) / share;
        let start =
            if self.is_needed_whole || offset < 2 * self.margin { 0 } else { offset - self.margin };
        let end = if takes_all { self.length } else { self.length.min(offset + size) };
        // One byte more tells whether the text ends where it should.
        let bytes = gather(&mut self.piece, start, end.saturating_add(1));
        if bytes.len() != end - start + usize::from(end < self.length) {
            return Err(measure(&mut self.piece, start, self.length));
        }
        let mut bytes = &bytes[..end - start];
        let split = bytes
            .iter()
            .take(3)
            .take_while(|&&byte| start > 0 && I::Buffer::UTF8 && is_continuation(byte))
            .count();
        bytes = &bytes
            [split..bytes.len() - if end < self.length { unfinished_length(bytes) } else { 0 }];
        (self.copy, self.base) = (mended::<I>(bytes), start + split);
        Ok(true)
    }
}
