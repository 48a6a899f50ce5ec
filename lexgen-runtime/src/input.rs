//! The two kinds of input.

use core::ops::Range;

pub(crate) use crate::format::utf8::{is_continuation, last_character_start};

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
    #[cfg(feature = "alloc")]
    use alloc::vec::Vec;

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
        fn part(&self, Range { start, end }: Range<usize>) -> &Self {
            #[cold]
            #[inline(never)]
            fn at_end(text: &str, start: usize, end: usize) -> &str {
                if let Some(part) = text.get(start..end) { part } else { crate::impossible() }
            }
            // `get` alone takes twice the instructions, since either position could be an end of the text.
            let bytes = self.as_bytes();
            if start > end
                || end >= bytes.len()
                || super::is_continuation(bytes[start])
                || super::is_continuation(bytes[end])
            {
                return at_end(self, start, end);
            }
            if let Some(part) = self.get(start..end) { part } else { crate::impossible() }
        }
        #[inline]
        fn can_cut_at(&self, offset: usize) -> bool {
            self.is_char_boundary(offset)
        }
    }

    impl Input for [u8] {
        const EMPTY: &'static Self = &[];
        #[cfg(feature = "alloc")]
        type Buffer = Vec<u8>;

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
        /// Puts a [`PLACEHOLDER`](super::PLACEHOLDER) for each byte in `range`, which may reach past the end.
        fn blot(&mut self, range: Range<usize>);
        /// The same text, after `length` bytes of padding that need not be backed by memory.
        fn padded(text: &Self::Input, length: usize) -> Self;
        /// Takes `bytes` over, or gives them back if it cannot hold them.
        fn from_bytes(bytes: Vec<u8>) -> Result<Self, Vec<u8>>;
        fn into_bytes(self) -> Vec<u8>;
        /// Appends all of `bytes` or none, and tells which. It is the quicker of the two.
        fn append_all(&mut self, bytes: &[u8]) -> bool;
        /// Appends what it can hold from the start of `bytes`, and gives how much that is.
        fn append_valid(&mut self, bytes: &[u8]) -> usize;
    }

    #[cfg(feature = "alloc")]
    impl Storage for Vec<u8> {
        type Input = [u8];
        const UTF8: bool = false;

        #[inline(always)]
        fn text(&self) -> &[u8] {
            self
        }
        fn discard(&mut self, length: usize) {
            self.drain(..length);
        }
        fn blot(&mut self, _: Range<usize>) {
            crate::impossible()
        }
        fn padded(text: &[u8], length: usize) -> Self {
            let mut padded = alloc::vec![0; length + text.len()];
            padded[length..].copy_from_slice(text);
            padded
        }
        fn from_bytes(bytes: Vec<u8>) -> Result<Self, Vec<u8>> {
            Ok(bytes)
        }
        fn into_bytes(self) -> Vec<u8> {
            self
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
        #[inline]
        fn blot(&mut self, range: Range<usize>) {
            if range.start == self.len() {
                range.for_each(|_| self.push(super::PLACEHOLDER));
            } else {
                self.replace_range(
                    range.clone(),
                    &Self::from(super::PLACEHOLDER).repeat(range.len()),
                );
            }
        }
        fn padded(text: &str, length: usize) -> Self {
            Self::from_utf8(Storage::padded(text.as_bytes(), length)).unwrap_or_default()
        }
        #[cfg_attr(not(feature = "forbid-unsafe"), allow(unsafe_code))]
        fn from_bytes(bytes: Vec<u8>) -> Result<Self, Vec<u8>> {
            crate::self_check::count_steps(bytes.len());
            #[cfg(feature = "forbid-unsafe")]
            return Self::from_utf8(bytes).map_err(|error| error.into_bytes());
            #[cfg(not(feature = "forbid-unsafe"))]
            match super::as_text(&bytes) {
                // SAFETY: they are UTF-8.
                Some(_) => Ok(unsafe { Self::from_utf8_unchecked(bytes) }),
                None => Err(bytes),
            }
        }
        fn into_bytes(self) -> Vec<u8> {
            self.into()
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

/// Stands in a `str` for a byte that is not UTF-8, so that offsets stay right.
#[cfg(feature = "alloc")]
const PLACEHOLDER: char = '\x1A';

/// Appends `bytes`, with a placeholder for each that `text` cannot hold. Tells whether it needed none.
#[cfg(feature = "alloc")]
pub(crate) fn append_mended(
    text: &mut impl sealed::Storage<Input: sealed::Input>,
    mut bytes: &[u8],
) -> bool {
    use sealed::Input;
    if text.append_all(bytes) {
        return true;
    }
    while let [_, rest @ ..] = &bytes[text.append_valid(bytes)..] {
        let end = text.text().raw().len();
        text.blot(end..end + 1);
        bytes = rest;
    }
    false
}

/// The text, if `bytes` are UTF-8. The standard check is slower than the scanner, unless on ASCII.
#[cfg(feature = "alloc")]
#[inline]
fn as_text(bytes: &[u8]) -> Option<&str> {
    // The manifest has the same condition.
    #[cfg(not(all(
        any(target_arch = "x86", target_arch = "x86_64"),
        not(target_feature = "sse2")
    )))]
    if !cfg!(any(miri, feature = "forbid-unsafe")) {
        return simdutf8::basic::from_utf8(bytes).ok();
    }
    core::str::from_utf8(bytes).ok()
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

/// Whether the byte at `index` is part of no character. Nothing if that depends on bytes after these.
pub(crate) fn is_invalid_at(bytes: &[u8], index: usize) -> Option<bool> {
    let start = last_character_start(&bytes[..=index]);
    let length = match core::str::from_utf8(&bytes[start..bytes.len().min(start + 4)]) {
        Err(error) if error.valid_up_to() == 0 => error.error_len().map(|_| 0)?,
        _ => bytes[start].leading_ones().max(1) as usize,
    };
    Some(start + length <= index)
}
