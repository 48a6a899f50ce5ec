//! A stream's buffer: the text that is still needed, checked to be UTF-8 where it must be.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::input::sealed::Input;
use crate::input::unfinished_length;
use crate::lexer::{Ending, Source};
use crate::scan::Vectors;

/// Assertions look at one character before a token.
const LOOK_BEHIND: usize = 4;

/// Owned text of one of the two kinds.
pub trait Storage: Default {
    /// The borrowed kind.
    type Input: ?Sized;
    /// Whether it only holds UTF-8.
    const UTF8: bool;

    /// All of the text.
    fn text(&self) -> &Self::Input;
    /// Drops the first `length` bytes.
    fn discard(&mut self, length: usize);
    /// Appends what it can hold of `bytes`, and gives how many bytes after that are invalid.
    fn append<'a>(&mut self, bytes: &'a [u8]) -> Option<(usize, &'a [u8])>;
}

impl Storage for Vec<u8> {
    type Input = [u8];
    const UTF8: bool = false;

    #[inline]
    fn text(&self) -> &[u8] {
        self
    }

    fn discard(&mut self, length: usize) {
        self.drain(..length);
    }

    fn append<'a>(&mut self, bytes: &'a [u8]) -> Option<(usize, &'a [u8])> {
        self.extend_from_slice(bytes);
        None
    }
}

impl Storage for String {
    type Input = str;
    const UTF8: bool = true;

    #[inline]
    fn text(&self) -> &str {
        self
    }

    fn discard(&mut self, length: usize) {
        self.drain(..length);
    }

    fn append<'a>(&mut self, bytes: &'a [u8]) -> Option<(usize, &'a [u8])> {
        if let Some(text) = Vectors::best().as_text(bytes) {
            self.push_str(text);
            return None;
        }
        let chunk = bytes.utf8_chunks().next()?;
        self.push_str(chunk.valid());
        Some((chunk.invalid().len(), &bytes[chunk.valid().len() + chunk.invalid().len()..]))
    }
}

pub(super) struct Feed<I: Input + ?Sized> {
    buffer: I::Buffer,
    base: usize,
    /// Whether chunks must be cut between characters.
    whole_characters: bool,
    /// The start of a character that the next chunk may complete.
    partial: Vec<u8>,
    /// Bytes that are not UTF-8. The buffer has a placeholder for each, so offsets hold.
    pub(super) barriers: VecDeque<Range<usize>>,
    pub(super) finished: bool,
}

impl<I: Input + ?Sized> Feed<I> {
    pub(super) fn new(needs_whole_characters: bool) -> Self {
        Self {
            buffer: I::Buffer::default(),
            base: 0,
            whole_characters: needs_whole_characters || I::Buffer::UTF8,
            partial: Vec::new(),
            barriers: VecDeque::new(),
            finished: false,
        }
    }

    #[inline]
    pub(super) fn end(&self) -> usize {
        self.base + self.buffer.text().raw().len()
    }

    /// The text up to the first barrier.
    #[inline(always)]
    pub(super) fn source(&self, lookahead: usize) -> Source<'_, I> {
        let (text, base) = (self.buffer.text(), self.base);
        match self.barriers.front() {
            Some(barrier) => Source {
                text: text.part(0..barrier.start.wrapping_sub(base)),
                base,
                ending: Ending::Barrier,
            },
            None if self.finished => Source { text, base, ending: Ending::Final },
            None => Source { text, base, ending: Ending::Open { lookahead } },
        }
    }

    /// Drops the text before `offset`, once that frees as much as it moves.
    pub(super) fn release(&mut self, offset: usize) {
        let mut length = (offset - self.base).saturating_sub(LOOK_BEHIND);
        while !self.buffer.text().can_cut_at(length) {
            length -= 1;
        }
        if length >= self.end() - offset {
            self.buffer.discard(length);
            self.base += length;
        }
    }

    pub(super) fn push(&mut self, mut chunk: &[u8]) {
        if !self.whole_characters {
            return self.append(chunk);
        }
        let mut partial = core::mem::take(&mut self.partial);
        while let (false, [first, rest @ ..]) = (partial.is_empty(), chunk) {
            partial.push(*first);
            chunk = rest;
            let whole = partial.len() - unfinished_length(&partial);
            self.append(partial.drain(..whole).as_slice());
        }
        let (whole, unfinished) = chunk.split_at(chunk.len() - unfinished_length(chunk));
        self.append(whole);
        partial.extend_from_slice(unfinished);
        self.partial = partial;
    }

    pub(super) fn finish(&mut self) {
        let partial = core::mem::take(&mut self.partial);
        self.append(&partial);
        self.finished = true;
    }

    fn append(&mut self, mut bytes: &[u8]) {
        while let Some((invalid, rest)) = self.buffer.append(bytes) {
            self.barriers.push_back(self.end()..self.end() + invalid);
            self.buffer.append(&b"???"[..invalid]);
            bytes = rest;
        }
    }
}
