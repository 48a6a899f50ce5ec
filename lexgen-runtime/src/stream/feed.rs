//! A stream's buffer: the text that is still needed, checked to be UTF-8 where it must be.

use alloc::vec::Vec;

use crate::Location;
use crate::format::Alphabet;
use crate::input::sealed::{Input, Storage};
use crate::input::unfinished_length;
use crate::lexer::{Ending, Source};
use crate::location::{Lines, Style};

/// Assertions look at one character before a token.
const LOOK_BEHIND: usize = 4;

/// Takes chunks in, and lets old text go.
pub(super) struct Feed<I: Input + ?Sized> {
    /// It ends before the first bytes that are not UTF-8.
    buffer: I::Buffer,
    /// The offset of its start in the whole input.
    pub(super) base: usize,
    pub(super) ending: Ending,
    /// Whether the buffer must end between characters.
    whole_characters: bool,
    /// From `first_held` on, what has been fed but is not in the buffer: the start of a character
    /// that the next chunk may complete, or invalid bytes and all after them.
    held: Vec<u8>,
    first_held: usize,
    pub(super) finished: bool,
    lines: Lines,
}

impl<I: Input + ?Sized> Feed<I> {
    pub(super) fn new(alphabet: &Alphabet<'_>) -> Self {
        Self {
            buffer: I::Buffer::default(),
            base: 0,
            ending: Ending::Open,
            whole_characters: alphabet.needs_whole_characters() || I::Buffer::UTF8,
            held: Vec::new(),
            first_held: 0,
            finished: false,
            lines: Lines::new(Style { ignores_bom: alphabet.ignores_bom, ..Style::default() }),
        }
    }

    /// How many bytes are at hand.
    #[inline]
    pub(super) fn length(&self) -> usize {
        self.buffer.text().raw().len()
    }

    /// The offset after the last byte that has been fed.
    #[cfg(feature = "std")]
    pub(super) fn end(&self) -> usize {
        self.base + self.length() + self.held.len() - self.first_held
    }

    #[inline(always)]
    pub(super) fn source(&self) -> Source<'_, I> {
        Source { text: self.buffer.text(), base: self.base, ending: self.ending }
    }

    /// Drops the text before `position`, once that frees as much as it moves. Gives how much it dropped.
    pub(super) fn release(&mut self, position: usize) -> usize {
        let mut length = position.saturating_sub(LOOK_BEHIND);
        while !self.buffer.text().can_cut_at(length) {
            length -= 1;
        }
        // A byte order mark is dropped whole.
        length = if length < LOOK_BEHIND { 0 } else { length };
        if length == 0 || length < self.length() - position {
            return 0;
        }
        crate::self_check::count_steps(self.length() - length);
        self.lines.pass(self.buffer.text().raw(), length);
        self.buffer.discard(length);
        self.base += length;
        length
    }

    pub(super) fn locate(&mut self, offset: usize) -> Option<Location> {
        let is_held = (self.base..=self.base + self.length()).contains(&offset);
        is_held.then(|| self.lines.locate(self.buffer.text().raw(), offset))
    }

    pub(super) fn push(&mut self, mut chunk: &[u8]) {
        while let (Ending::Open, [_, ..], [next, rest @ ..]) = (self.ending, self.waiting(), chunk)
        {
            self.held.push(*next);
            self.admit();
            chunk = rest;
        }
        if self.ending == Ending::Open {
            let whole = chunk.len() - self.unfinished_length(chunk);
            if self.buffer.append_all(&chunk[..whole]) {
                chunk = &chunk[whole..];
            }
        }
        self.held.extend_from_slice(chunk);
        self.admit();
    }

    pub(super) fn finish(&mut self) {
        self.finished = true;
        self.admit();
    }

    /// Steps over the invalid bytes at which the buffer ends, and gives how many they are. The
    /// buffer gets a placeholder for each, so that offsets hold.
    pub(super) fn pass_barrier(&mut self) -> usize {
        let first = self.waiting().utf8_chunks().next();
        let length = first.map_or(0, |chunk| chunk.invalid().len());
        self.buffer.append_all(&b"???"[..length]);
        self.first_held += length;
        self.admit();
        length
    }

    fn waiting(&self) -> &[u8] {
        &self.held[self.first_held..]
    }

    fn unfinished_length(&self, bytes: &[u8]) -> usize {
        if self.whole_characters && !self.finished { unfinished_length(bytes) } else { 0 }
    }

    /// Moves held bytes to the buffer, up to the first that it cannot take. None is looked at twice.
    fn admit(&mut self) {
        let whole = self.held.len() - self.unfinished_length(self.waiting());
        self.first_held += self.buffer.append_valid(&self.held[self.first_held..whole]);
        self.ending = match self.first_held < whole {
            true => Ending::Barrier,
            false if self.finished => Ending::Final,
            false => Ending::Open,
        };
        if self.first_held >= self.held.len() - self.first_held {
            self.held.drain(..core::mem::take(&mut self.first_held));
        }
    }
}
