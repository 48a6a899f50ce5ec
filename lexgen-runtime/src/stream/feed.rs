//! A stream's buffer: the text that is still needed.
//!
//! In a `str`, a placeholder stands for each byte that is not UTF-8. The careful scanner then reads a copy that has
//! the lexer's [stand-in](crate::format::Alphabet::stand_in) there.

use alloc::vec::Vec;
use core::ops::Range;

use crate::Input;
use crate::Location;
use crate::format::Automaton;
use crate::input::sealed::Storage;
use crate::input::{append_mended, unfinished_length};
use crate::lexer::{Ending, Padded, Source};
use crate::location::{Lines, Style};

/// Assertions look at one character before a token. Look-behinds may need more.
const LOOK_BEHIND: usize = 4;

/// Takes chunks in, and lets old text go.
pub(super) struct Feed<I: Input + ?Sized> {
    /// All that is at hand, but the start of a character that the next chunk may complete.
    buffer: I::Buffer,
    /// The offset of its start in the whole input.
    pub(super) base: usize,
    pub(super) ending: Ending,
    /// Whether the buffer must end between characters.
    whole_characters: bool,
    /// All that is at hand, as it was fed. It may be empty while the buffer has just the same.
    original: Vec<u8>,
    /// The buffer with stand-ins. Empty unless it has placeholders.
    scanned: Vec<u8>,
    stand_in: u8,
    /// How many bytes a look-behind can depend on.
    behind: usize,
    /// The position after the last placeholder, or 0.
    invalid_end: usize,
    padded: Padded<I>,
    pub(super) lines: Lines,
}

impl<I: Input + ?Sized> Feed<I> {
    pub(super) fn new(automaton: &Automaton<'_>) -> Self {
        let alphabet = &automaton.alphabet;
        let lone_cr_ends_line = !alphabet.is_verbatim;
        Self {
            buffer: I::Buffer::default(),
            base: 0,
            ending: Ending::Open,
            whole_characters: alphabet.needs_whole_characters() || I::Buffer::UTF8,
            original: Vec::new(),
            scanned: Vec::new(),
            stand_in: alphabet.stand_in,
            behind: automaton.bytes_behind(),
            invalid_end: 0,
            padded: Padded::new(),
            lines: Lines::new(Style {
                lone_cr_ends_line,
                ignores_bom: alphabet.ignores_bom || lone_cr_ends_line,
            }),
        }
    }

    /// How many bytes can be lexed.
    #[inline]
    pub(super) fn length(&self) -> usize {
        self.buffer.text().raw().len()
    }

    #[inline(always)]
    pub(super) fn source(&self) -> Source<'_, I> {
        Source {
            text: self.buffer.text(),
            base: self.base,
            ending: self.ending,
            padded: Some(&self.padded),
        }
    }

    /// All that has been fed and is at hand.
    pub(super) fn raw(&self) -> &[u8] {
        if self.original.is_empty() { self.buffer.text().raw() } else { &self.original }
    }

    /// What the careful scanner reads.
    pub(super) fn scanned(&self) -> &[u8] {
        if self.scanned.is_empty() { self.buffer.text().raw() } else { &self.scanned }
    }

    /// Whether a token at `position` could see a placeholder.
    pub(super) fn has_invalid_near(&self, position: usize) -> bool {
        self.invalid_end >= position.saturating_sub(self.behind).max(1)
    }

    pub(super) fn is_invalid(&self, position: usize) -> bool {
        position < self.invalid_end && self.original[position] != self.buffer.text().raw()[position]
    }

    /// The position of the first placeholder from `start` on.
    pub(super) fn find_invalid(&self, start: usize) -> Option<usize> {
        let found = (start..self.invalid_end).find(|&position| self.is_invalid(position))?;
        crate::self_check::count_steps(found - start);
        Some(found)
    }

    /// How much of the text before `position` to drop: none until that frees as much as it moves.
    pub(super) fn droppable(&self, position: usize) -> usize {
        let length = self.boundary_before(position.saturating_sub(LOOK_BEHIND + self.behind));
        // A byte order mark is dropped whole.
        if length < LOOK_BEHIND || length < self.length() - position { 0 } else { length }
    }

    /// Drops the first `length` bytes.
    pub(super) fn release(&mut self, length: usize) {
        crate::self_check::count_steps(self.length() - length);
        let text = if self.original.is_empty() { self.buffer.text().raw() } else { &self.original };
        self.lines.pass(text, length);
        self.buffer.discard(length);
        self.original.drain(..length.min(self.original.len()));
        self.invalid_end = self.invalid_end.saturating_sub(length);
        self.scanned.drain(..if self.invalid_end > 0 { length } else { self.scanned.len() });
        self.base += length;
    }

    /// Does what `release` and `push` would, without copying the chunk. `bytes` have room for the text that stays, and
    /// then the chunk. They get the old buffer. Where any byte is invalid, this does nothing and gives `false`.
    #[cfg(feature = "std")]
    pub(super) fn exchange(&mut self, dropped: usize, bytes: &mut Vec<u8>) -> bool {
        if !self.original.is_empty() {
            return false;
        }
        let kept = &self.buffer.text().raw()[dropped..];
        bytes[..kept.len()].copy_from_slice(kept);
        let old = match I::Buffer::from_bytes(core::mem::take(bytes)) {
            Ok(buffer) => core::mem::replace(&mut self.buffer, buffer),
            Err(same) => {
                *bytes = same;
                return false;
            }
        };
        self.lines.pass(old.text().raw(), dropped);
        self.base += dropped;
        self.padded.clear();
        *bytes = old.into_bytes();
        true
    }

    pub(super) fn locate(&mut self, offset: usize) -> Option<Location> {
        let text = if self.original.is_empty() { self.buffer.text().raw() } else { &self.original };
        (self.base..=self.base + text.len())
            .contains(&offset)
            .then(|| self.lines.locate(text, offset))
    }

    pub(super) fn push(&mut self, mut chunk: &[u8]) {
        self.padded.clear();
        // A long copy stays, so that it is not made again for each short chunk.
        if self.invalid_end == 0
            && self.original.len() == self.length()
            && self.length() <= chunk.len()
        {
            self.original.clear();
        }
        if self.original.is_empty() {
            let (whole, rest) = chunk.split_at(chunk.len() - self.unfinished_length(chunk));
            if self.buffer.append_all(whole) {
                chunk = rest;
            }
            if chunk.is_empty() {
                return;
            }
            self.keep_original();
        }
        self.original.extend_from_slice(chunk);
        self.admit();
    }

    pub(super) fn finish(&mut self) {
        self.ending = Ending::Final;
        self.padded.clear();
        if !self.original.is_empty() {
            self.admit();
        }
    }

    /// The last position up to `position` at which the buffer can be cut.
    pub(super) fn boundary_before(&self, position: usize) -> usize {
        (0..=position.min(self.length()))
            .rfind(|&it| self.buffer.text().can_cut_at(it))
            .unwrap_or(0)
    }

    /// If `position` is inside a character, makes each of its bytes an invalid one. Tells whether it was.
    pub(super) fn cut_at(&mut self, position: usize) -> bool {
        let start = self.boundary_before(position);
        if start < position {
            self.keep_original();
            let character = start..start + self.original[start].leading_ones() as usize;
            self.buffer.blot(character.clone());
            self.add_stand_ins(character);
            self.padded.clear();
        }
        start < position
    }

    fn keep_original(&mut self) {
        if self.original.is_empty() {
            crate::self_check::count_steps(self.length());
            self.original.extend_from_slice(self.buffer.text().raw());
        }
    }

    /// How many of the last `bytes` must wait for the rest of their character.
    pub(super) fn unfinished_length(&self, bytes: &[u8]) -> usize {
        if self.whole_characters && self.ending == Ending::Open {
            unfinished_length(bytes)
        } else {
            0
        }
    }

    /// Moves what is new in the original to the buffer.
    fn admit(&mut self) {
        let start = self.length();
        let end = self.original.len() - self.unfinished_length(&self.original[start..]);
        if !append_mended(&mut self.buffer, &self.original[start..end]) || self.invalid_end > 0 {
            self.add_stand_ins(start..end);
        }
    }

    /// The buffer has changed in `range`.
    fn add_stand_ins(&mut self, range: Range<usize>) {
        let text = self.buffer.text().raw();
        crate::self_check::count_steps(text.len() - self.scanned.len());
        self.scanned.extend_from_slice(&text[self.scanned.len()..]);
        for position in range.filter(|&position| self.original[position] != text[position]) {
            self.scanned[position] = self.stand_in;
            self.invalid_end = self.invalid_end.max(position + 1);
        }
    }
}
