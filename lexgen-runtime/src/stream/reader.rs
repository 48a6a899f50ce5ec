//! The pull form: the chunks come from an [`io::Read`].

use alloc::vec::Vec;
use core::fmt;
use std::io;

use super::{Stream, Streams, items_are_owned_or_use_next_with};
use crate::lexer::Ending;
use crate::{Error, ErrorKind, IoError, Item, Location};

/// How much one read asks for.
const CHUNK: usize = 64 << 10;
/// A read of this much becomes the stream's buffer, if the text that stays is no longer. Any other is copied there.
const LARGE: usize = CHUNK / 4;

/// Lexes what an [`io::Read`] gives, reading only when no item is certain.
/// `Name::from_reader(reader)` makes one. There is no need to buffer the reader.
///
/// If tokens do not borrow from the input, it is an iterator. Otherwise call [`next_with`](Self::next_with).
///
/// ```
/// lexgen_tdfa::lexer! { Words<'src> -> &'src str; word @ r"\w+" => word, r"\s" => skip }
///
/// let mut reader = lexgen_tdfa::Reader::new(Words::stream(), std::io::Cursor::new("\none two"));
/// reader.stream_mut().set_limit(1024);
/// assert_eq!(reader.next_with(|item| item.unwrap().1.to_uppercase()).unwrap(), "ONE");
/// assert_eq!(reader.locate(1).unwrap().line, 2);
/// assert_eq!(reader.get_mut().position(), 8); // it has read ahead
/// ```
///
/// For an example with raw bytes, see [Streaming](guide/streaming/index.html#raw-bytes).
pub struct Reader<L: Streams, R> {
    stream: Stream<L>,
    reader: R,
    chunk: Vec<u8>,
    /// The start of a character that a large read has ended in. The stream would copy all its text to hold that.
    held: Vec<u8>,
}

impl<L: Streams, R: io::Read> Reader<L, R> {
    /// Feeds `stream` from `reader`. This is the way to set a state or a limit first.
    pub fn new(stream: Stream<L>, reader: R) -> Self {
        Self { stream, reader, chunk: alloc::vec![0; CHUNK], held: Vec::new() }
    }

    /// The stream, for its state and mode.
    pub fn stream_mut(&mut self) -> &mut Stream<L> {
        if !self.held.is_empty() {
            self.stream.feed.push(&self.held);
            self.stream.note_chunk(0);
            self.held.clear();
        }
        &mut self.stream
    }

    /// The line and the column of `offset`. It has an answer for any offset in the last item.
    pub fn locate(&mut self, offset: usize) -> Option<Location> {
        self.stream.locate(offset)
    }

    /// What follows the last item, for a body that is too large or is not text. Lexing goes on after what was
    /// read from it. See [`Stream::raw`].
    pub fn raw(&mut self) -> impl io::BufRead {
        Raw(self)
    }

    /// The reader. Whatever is read from it directly is not lexed.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    /// Passes the next item to `take`, or gives `None` after the last.
    ///
    /// The token may borrow from the stream's buffer until `take` returns.
    #[inline(always)]
    pub fn next_with<T>(
        &mut self,
        mut take: impl for<'a> FnOnce(Item<'a, L::At<'a>>) -> T,
    ) -> Option<T> {
        loop {
            take = match self.stream.next_or_return(take) {
                Ok(taken) => return Some(taken),
                Err(take) => take,
            };
            if let Err(error) = self.read()? {
                return Some(take(Err(error)));
            }
        }
    }

    /// Passes each item to `take`. This is faster than a loop over [`next_with`](Self::next_with), as `for_each` is on a
    /// lexer. It goes on after `WouldBlock` and `TimedOut`, so it is for readers that wait.
    ///
    /// ```
    /// # lexgen_tdfa::lexer! { Words<'src> -> &'src str; word @ r"\w+" => word, " " => skip }
    /// let mut letters = 0;
    /// Words::from_reader("one three".as_bytes()).for_each_with(|item| letters += item.unwrap().1.len());
    /// assert_eq!(letters, 8);
    /// ```
    #[inline]
    pub fn for_each_with(&mut self, mut take: impl for<'a> FnMut(Item<'a, L::At<'a>>)) {
        self.fold_with((), |(), item| take(item));
    }

    #[inline(always)]
    fn fold_with<B>(
        &mut self,
        mut all: B,
        mut add: impl for<'a> FnMut(B, Item<'a, L::At<'a>>) -> B,
    ) -> B {
        loop {
            all = self.stream.fold_with(all, &mut add);
            match self.read() {
                None => return all,
                Some(Err(error)) => all = add(all, Err(error)),
                Some(Ok(())) => {}
            }
        }
    }

    /// Gives nothing once the stream is done.
    #[inline(never)]
    fn read<E>(&mut self) -> Option<Result<(), Error<E>>> {
        if self.stream.is_done() {
            return None;
        }
        match self.fill() {
            Err(error) if error.kind() != io::ErrorKind::Interrupted => {
                let passing =
                    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut);
                Some(Err(self.stream_mut().fail(ErrorKind::Io(IoError::new(error)), !passing)))
            }
            _ => Some(Ok(())),
        }
    }

    /// Reads once, and gives the stream what has come.
    fn fill(&mut self) -> io::Result<()> {
        let Self { stream, reader, chunk, held } = self;
        let dropped = stream.droppable();
        let room = Some(stream.feed.length() - dropped).filter(|&kept| kept <= LARGE);
        let first = room.unwrap_or(0);
        let start = first + held.len();
        if chunk.len() < start + CHUNK {
            chunk.resize(start + CHUNK, 0);
        }
        let length = reader.read(&mut chunk[start..start + CHUNK])?;
        if length == 0 {
            self.stream_mut().finish();
            return Ok(());
        } else if stream.feed.ending != Ending::Open {
            return Ok(());
        }
        chunk[first..start].copy_from_slice(held);
        held.clear();
        let mut end = start + length;
        if length >= LARGE {
            end -= stream.feed.unfinished_length(&chunk[first..end]);
            held.extend_from_slice(&chunk[end..start + length]);
            chunk.truncate(end);
            if room.is_some() && stream.feed.exchange(dropped, chunk) {
                stream.note_chunk(dropped);
                return Ok(());
            }
        }
        stream.add(&chunk[first..end]);
        Ok(())
    }
}

/// What [`Reader::raw`] gives.
struct Raw<'a, L: Streams, R>(&'a mut Reader<L, R>);

impl<L: Streams, R: io::Read> io::BufRead for Raw<'_, L, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let stream = self.0.stream_mut();
        if stream.raw().is_empty() && stream.feed.ending == Ending::Open {
            self.0.fill()?;
        }
        Ok(self.0.stream_mut().raw())
    }

    fn consume(&mut self, count: usize) {
        self.0.stream.consume(count);
    }
}

impl<L: Streams, R: io::Read> io::Read for Raw<'_, L, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        // Reading nothing must not wait for the peer.
        let length = if out.is_empty() { 0 } else { io::BufRead::fill_buf(self)?.read(out)? };
        self.0.stream.consume(length);
        Ok(length)
    }
}

impl<L: items_are_owned_or_use_next_with, R: io::Read> Iterator for Reader<L, R> {
    type Item = Item<'static, L>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(|item| L::own(item))
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, all: B, mut add: F) -> B {
        self.fold_with(all, |all, item| add(all, L::own(item)))
    }
}

impl<L: Streams, R> fmt::Debug for Reader<L, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Reader").field("stream", &self.stream).finish_non_exhaustive()
    }
}
