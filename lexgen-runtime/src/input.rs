//! The two kinds of input.

use core::ops::Range;

/// What a lexer reads: `str` or `[u8]`. It cannot be implemented elsewhere.
pub trait Input: sealed::Input + 'static {}

impl Input for str {}
impl Input for [u8] {}

pub(crate) mod sealed {
    use super::Range;

    pub trait Input {
        #[cfg(feature = "alloc")]
        type Buffer: crate::stream::Storage<Input = Self>;

        fn raw(&self) -> &[u8];
        /// Scanners only give ranges that are in bounds and on boundaries. Not panicking lets
        /// the optimizer drop a capture that the action does not use.
        fn part(&self, range: Range<usize>) -> &Self;
        fn can_cut_at(&self, offset: usize) -> bool;
    }

    impl Input for str {
        #[cfg(feature = "alloc")]
        type Buffer = alloc::string::String;

        #[inline]
        fn raw(&self) -> &[u8] {
            self.as_bytes()
        }
        #[inline]
        fn part(&self, range: Range<usize>) -> &Self {
            debug_assert!(self.get(range.clone()).is_some());
            self.get(range).unwrap_or_default()
        }
        #[inline]
        fn can_cut_at(&self, offset: usize) -> bool {
            self.is_char_boundary(offset)
        }
    }

    impl Input for [u8] {
        #[cfg(feature = "alloc")]
        type Buffer = alloc::vec::Vec<u8>;

        #[inline]
        fn raw(&self) -> &[u8] {
            self
        }
        #[inline]
        fn part(&self, range: Range<usize>) -> &Self {
            debug_assert!(self.get(range.clone()).is_some());
            self.get(range).unwrap_or_default()
        }
        #[inline]
        fn can_cut_at(&self, offset: usize) -> bool {
            offset <= self.len()
        }
    }
}

#[inline]
pub(crate) const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The character that `bytes` starts with, if it starts with valid UTF-8.
pub(crate) fn first_character(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// Where the character that holds the last byte of `bytes` starts.
pub(crate) fn last_character_start(bytes: &[u8]) -> usize {
    let continuations = bytes.iter().rev().take(3).take_while(|&&byte| is_continuation(byte));
    bytes.len().saturating_sub(continuations.count() + 1)
}

/// How many bytes at the end of `bytes` start a character that more input could complete.
#[cfg(feature = "alloc")]
pub(crate) fn unfinished_length(bytes: &[u8]) -> usize {
    let tail = &bytes[last_character_start(bytes)..];
    match core::str::from_utf8(tail) {
        Err(error) if error.error_len().is_none() => tail.len(),
        _ => 0,
    }
}
