//! The pull form: the chunks come from an [`io::Read`].

use alloc::vec::Vec;
use core::fmt;
use std::io;

use super::{Stream, Streams};
use crate::{Error, ErrorKind, IoError, Item, Location, Rules};

const CHUNK: usize = 64 << 10;

/// Lexes what an [`io::Read`] gives, reading only when no item is certain.
/// `Name::from_reader(reader)` makes one. There is no need to buffer the reader.
///
/// If tokens do not borrow from the input, it is an iterator.
pub struct Reader<L: Streams, R> {
    stream: Stream<L>,
    reader: R,
    chunk: Vec<u8>,
}

impl<L: Streams, R: io::Read> Reader<L, R> {
    /// Feeds `stream` from `reader`. This is the way to set a state or a limit first.
    pub fn new(stream: Stream<L>, reader: R) -> Self {
        Self { stream, reader, chunk: alloc::vec![0; CHUNK] }
    }

    /// The stream, for its state and mode.
    pub fn stream_mut(&mut self) -> &mut Stream<L> {
        &mut self.stream
    }

    /// The line and the column of `offset`. It has an answer for any offset in the last item.
    pub fn locate(&mut self, offset: usize) -> Option<Location> {
        self.stream.locate(offset)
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

    /// Gives nothing once the stream is done.
    #[inline(never)]
    fn read<E>(&mut self) -> Option<Result<(), Error<E>>> {
        if self.stream.is_done() {
            return None;
        }
        match self.reader.read(&mut self.chunk) {
            Ok(0) => self.stream.finish(),
            Ok(length) => self.stream.feed(&self.chunk[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => {
                let passing =
                    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut);
                return Some(Err(self.stream.fail(ErrorKind::Io(IoError::new(error)), !passing)));
            }
        }
        Some(Ok(()))
    }
}

impl<L: Streams, R: io::Read> Iterator for Reader<L, R>
where
    for<'a> L::At<'a>: Rules<'a, Token = L::Token, Error = L::Error>,
{
    type Item = Item<'static, L>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(|item| item)
    }
}

impl<L: Streams, R> fmt::Debug for Reader<L, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Reader").field("stream", &self.stream).finish_non_exhaustive()
    }
}
