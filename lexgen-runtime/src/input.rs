//! The two kinds of input.

use core::ops::Range;

/// What a lexer reads: `str` or `[u8]`. It cannot be implemented elsewhere.
///
/// ```
/// lexgen_tdfa::lexer! { Frames<'src> -> &'src [u8]; type Input = [u8]; br"\xFF" body @ br"[^\xFF]*" => body }
///
/// assert_eq!(Frames::new(b"\xFFab").next(), Some(Ok((0, &b"ab"[..], 3))));
/// ```
pub trait Input: sealed::Input + 'static {}

impl Input for str {}
impl Input for [u8] {}

pub(crate) mod sealed {
    use super::Range;

    /// What the scanners need of an input.
    pub trait Input: 'static {
        /// No text.
        const EMPTY: &'static Self;
        /// What a stream keeps it in.
        #[cfg(feature = "alloc")]
        type Buffer: Storage<Input = Self>;

        /// Its bytes.
        fn raw(&self) -> &[u8];
        /// The text in `range`, which must be in bounds and on boundaries.
        fn part(&self, range: Range<usize>) -> &Self;
        /// Whether a token can start at `offset`.
        fn can_cut_at(&self, offset: usize) -> bool;
    }

    impl Input for str {
        const EMPTY: &'static Self = "";
        #[cfg(feature = "alloc")]
        type Buffer = alloc::string::String;

        #[inline(always)]
        fn raw(&self) -> &[u8] {
            self.as_bytes()
        }
        #[inline(always)]
        fn part(&self, range: Range<usize>) -> &Self {
            if let Some(part) = self.get(range) { part } else { crate::impossible() }
        }
        #[inline]
        fn can_cut_at(&self, offset: usize) -> bool {
            self.is_char_boundary(offset)
        }
    }

    impl Input for [u8] {
        const EMPTY: &'static Self = &[];
        #[cfg(feature = "alloc")]
        type Buffer = alloc::vec::Vec<u8>;

        #[inline(always)]
        fn raw(&self) -> &[u8] {
            self
        }
        #[inline(always)]
        fn part(&self, range: Range<usize>) -> &Self {
            if let Some(part) = self.get(range) { part } else { crate::impossible() }
        }
        #[inline]
        fn can_cut_at(&self, offset: usize) -> bool {
            offset <= self.len()
        }
    }

    /// Owned text of one of the two kinds.
    #[cfg(feature = "alloc")]
    pub trait Storage: Default {
        type Input: ?Sized;
        /// Whether it only holds UTF-8.
        const UTF8: bool;

        fn text(&self) -> &Self::Input;
        /// Drops the first `length` bytes.
        fn discard(&mut self, length: usize);
        /// Drops all but the first `length` bytes.
        fn cut_off(&mut self, length: usize);
        /// Appends as many bytes, which are the same as far as they are ASCII.
        fn append_placeholders(&mut self, bytes: &[u8], placeholder: char);
        /// Appends all of `bytes` or none, and tells which. It is the quicker of the two.
        fn append_all(&mut self, bytes: &[u8]) -> bool;
        /// Appends what it can hold from the start of `bytes`, and gives how much that is.
        fn append_valid(&mut self, bytes: &[u8]) -> usize;
    }

    #[cfg(feature = "alloc")]
    impl Storage for alloc::vec::Vec<u8> {
        type Input = [u8];
        const UTF8: bool = false;

        #[inline(always)]
        fn text(&self) -> &[u8] {
            self
        }
        fn discard(&mut self, length: usize) {
            self.drain(..length);
        }
        fn cut_off(&mut self, length: usize) {
            self.truncate(length);
        }
        fn append_placeholders(&mut self, bytes: &[u8], _: char) {
            self.extend_from_slice(bytes);
        }
        fn append_all(&mut self, bytes: &[u8]) -> bool {
            self.extend_from_slice(bytes);
            true
        }
        fn append_valid(&mut self, bytes: &[u8]) -> usize {
            self.extend_from_slice(bytes);
            bytes.len()
        }
    }

    #[cfg(feature = "alloc")]
    impl Storage for alloc::string::String {
        type Input = str;
        const UTF8: bool = true;

        #[inline(always)]
        fn text(&self) -> &str {
            self
        }
        fn discard(&mut self, length: usize) {
            self.drain(..length);
        }
        fn cut_off(&mut self, length: usize) {
            self.truncate(length);
        }
        fn append_placeholders(&mut self, bytes: &[u8], placeholder: char) {
            self.extend(
                bytes.iter().map(|&byte| if byte.is_ascii() { byte.into() } else { placeholder }),
            );
        }
        fn append_all(&mut self, bytes: &[u8]) -> bool {
            crate::self_check::count_steps(bytes.len());
            super::as_text(bytes).map(|text| self.push_str(text)).is_some()
        }
        fn append_valid(&mut self, bytes: &[u8]) -> usize {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            crate::self_check::count_steps(valid.len() + 1);
            self.push_str(valid);
            valid.len()
        }
    }
}

/// The text, if `bytes` are UTF-8. The standard check is slower than the scanner, unless on ASCII.
#[cfg(feature = "alloc")]
#[inline]
fn as_text(bytes: &[u8]) -> Option<&str> {
    match cfg!(any(miri, feature = "forbid-unsafe")) {
        true => core::str::from_utf8(bytes).ok(),
        false => simdutf8::basic::from_utf8(bytes).ok(),
    }
}

#[inline]
pub(crate) const fn is_continuation(byte: u8) -> bool {
    (byte as i8) < -0x40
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
