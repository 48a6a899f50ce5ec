//! A stream's buffer: the text that is still needed, checked to be UTF-8 where it must be.

use alloc::vec::Vec;

use crate::Location;
use crate::format::Alphabet;
use crate::input::sealed::{Input, Storage};
use crate::input::{is_continuation, unfinished_length};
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
    /// that the next chunk may complete, or invalid bytes and all after them. Unless it is empty, it has a copy
    /// of the buffer's unread end before that, so that [`raw`](Self::raw) is one slice.
    held: Vec<u8>,
    first_held: usize,
    pub(super) finished: bool,
    pub(super) lines: Lines,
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
        self.base + self.length() + self.waiting().len()
    }

    #[inline(always)]
    pub(super) fn source(&self) -> Source<'_, I> {
        Source { text: self.buffer.text(), base: self.base, ending: self.ending }
    }

    /// Drops the text before `position`, once that frees as much as it moves. Gives how much it dropped.
    pub(super) fn release(&mut self, position: usize) -> usize {
        let length = self.boundary_before(position.saturating_sub(LOOK_BEHIND));
        // A byte order mark is dropped whole.
        if length < LOOK_BEHIND || length < self.length() - position {
            return 0;
        }
        crate::self_check::count_steps(self.length() - length);
        self.lines.pass(self.buffer.text().raw(), length);
        self.buffer.discard(length);
        self.base += length;
        length
    }

    pub(super) fn locate(&mut self, offset: usize) -> Option<Location> {
        let admitted = offset.min(self.base + self.length());
        let waiting = self.held[self.first_held..]
            .get(..offset - admitted)
            .filter(|_| offset >= self.base)?;
        Some(self.lines.locate(self.buffer.text().raw(), admitted).after(waiting))
    }

    /// Adds `chunk`. Nothing before the position `unread` will be asked of [`raw`](Self::raw).
    pub(super) fn push(&mut self, mut chunk: &[u8], unread: usize) {
        // The end of a held character goes first, so that the rest of the chunk is copied only once.
        let ends = chunk.iter().take(3).take_while(|&&byte| is_continuation(byte)).count();
        if !self.waiting().is_empty() && 0 < ends && ends < chunk.len() {
            self.push(&chunk[..ends], unread);
            chunk = &chunk[ends..];
        }
        let unread_length = self.length() - unread;
        // A long copy stays, so that it is not made again for each short chunk.
        if self.waiting().is_empty() && (self.held.is_empty() || unread_length <= chunk.len()) {
            let whole = chunk.len() - self.unfinished_length(chunk);
            self.held.clear();
            chunk = &chunk[if self.buffer.append_all(&chunk[..whole]) { whole } else { 0 }..];
            if !chunk.is_empty() {
                crate::self_check::count_steps(unread_length);
                self.held.extend_from_slice(&self.buffer.text().raw()[unread..]);
            }
            self.first_held = self.held.len();
        } else if self.first_held - unread_length >= self.held.len() / 2 {
            self.held.drain(..self.first_held - unread_length);
            self.first_held = unread_length;
        }
        self.held.extend_from_slice(chunk);
        self.admit(self.ending == Ending::Open);
    }

    pub(super) fn finish(&mut self) {
        self.finished = true;
        self.admit(false);
    }

    /// All that has been fed from `position` on.
    pub(super) fn raw(&self, position: usize) -> &[u8] {
        match self.held.is_empty() {
            true => &self.buffer.text().raw()[position..],
            false => &self.held[self.first_held + position - self.length()..],
        }
    }

    /// The last position up to `position` at which the buffer can be cut.
    pub(super) fn boundary_before(&self, position: usize) -> usize {
        (0..=position.min(self.length()))
            .rfind(|&it| self.buffer.text().can_cut_at(it))
            .unwrap_or(0)
    }

    /// Makes `position` one at which the buffer can be cut. The bytes before it are not to be lexed, and the
    /// buffer gets a placeholder for each that it cannot hold, so that offsets and lines stay right.
    pub(super) fn cut_at(&mut self, position: usize) {
        let boundary = self.boundary_before(position);
        if boundary == position {
            return;
        } else if self.held.is_empty() {
            self.held.extend_from_slice(&self.buffer.text().raw()[boundary..]);
            self.first_held = 0;
        } else {
            self.first_held -= self.length() - boundary;
        }
        self.buffer.cut_off(boundary);
        self.buffer.append_placeholders(&self.held[self.first_held..][..position - boundary], '?');
        self.first_held += position - boundary;
        self.admit(false);
    }

    /// How many bytes that are not UTF-8 stand where the buffer ends.
    pub(super) fn barrier_length(&self) -> usize {
        // A sequence that is cut short has at most three.
        let first = self.waiting()[..self.waiting().len().min(4)].utf8_chunks().next();
        first.map_or(0, |chunk| chunk.invalid().len())
    }

    pub(super) fn waiting(&self) -> &[u8] {
        &self.held[self.first_held..]
    }

    fn unfinished_length(&self, bytes: &[u8]) -> usize {
        if self.whole_characters && !self.finished { unfinished_length(bytes) } else { 0 }
    }

    /// Moves held bytes to the buffer, up to the first that it cannot take. If they are `likely_valid`, it tries
    /// them all at once first.
    fn admit(&mut self, likely_valid: bool) {
        let whole = self.held.len() - self.unfinished_length(self.waiting());
        let bytes = &self.held[self.first_held..whole];
        self.first_held += if likely_valid && self.buffer.append_all(bytes) {
            bytes.len()
        } else {
            self.buffer.append_valid(bytes)
        };
        self.ending = match self.first_held < whole {
            true => Ending::Barrier,
            false if self.finished => Ending::Final,
            false => Ending::Open,
        };
    }
}
