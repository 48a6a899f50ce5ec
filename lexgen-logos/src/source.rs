//! What a lexer reads.

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// Text or bytes. A derived lexer reads `str` or `[u8]`, and what dereferences to a source is one too.
///
/// ```
/// # use lexgen_logos as logos;
/// use logos::Source;
///
/// let text = "aé";
/// assert_eq!((Source::len(text), text.read::<u8>(0)), (3, Some(b'a')));
/// assert_eq!((text.is_boundary(2), text.find_boundary(2)), (false, 3));
/// assert_eq!((text.slice(1..3), text.slice(1..2)), (Some("é"), None));
/// ```
#[allow(clippy::len_without_is_empty, reason = "these are logos's methods")]
pub trait Source {
    /// A part of it.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// How many bytes it has.
    fn len(&self) -> usize;

    /// The bytes at `offset`, if there are enough.
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk>;

    /// The part in `range`, if both ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// As [`slice`](Self::slice), without the `Option`.
    ///
    /// # Safety
    ///
    /// Both ends must be boundaries. The sources of this crate check that all the same, and panic.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code, reason = "only the signature is")]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("the range is within the source")
    }

    /// The first boundary from `index` on.
    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        (index..self.len()).find(|&index| self.is_boundary(index)).unwrap_or(index.max(self.len()))
    }

    /// Whether a token can start or end at `index`.
    fn is_boundary(&self, index: usize) -> bool;
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
        Chunk::from_slice(self.as_bytes().get(offset..)?)
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
        Chunk::from_slice(self.get(offset..)?)
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn len(&self) -> usize {
        T::Target::len(self)
    }

    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
        T::Target::read(self, offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        T::Target::slice(self, range)
    }

    fn find_boundary(&self, index: usize) -> usize {
        T::Target::find_boundary(self, index)
    }

    fn is_boundary(&self, index: usize) -> bool {
        T::Target::is_boundary(self, index)
    }
}

/// What [`Source::read`] gives: a byte, or a reference to an array of bytes.
///
/// ```
/// # use lexgen_logos as logos;
/// use logos::source::Chunk;
///
/// assert_eq!(<&[u8; 2]>::SIZE, 2);
/// assert_eq!(<&[u8; 2]>::from_slice(b"abc"), Some(b"ab"));
/// ```
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// How many bytes it has.
    const SIZE: usize;

    /// The start of `bytes`, if there are enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;
}

impl<'source> Chunk<'source> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}
