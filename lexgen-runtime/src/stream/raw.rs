//! Bytes that are taken out of a stream without being lexed.

use super::{Stream, Streams};

impl<L: Streams> Stream<L> {
    /// The bytes that have been fed and follow the last item. They need not be UTF-8.
    ///
    /// Call it right after that item: asking for the next may pass over text that the rules skip.
    ///
    /// ```
    /// # lexgen_tdfa::lexer! { Upload -> usize; "PUT " size @ r"[0-9]{1,6}" "\n" => size.parse().unwrap() }
    /// let mut stream = Upload::stream();
    /// stream.feed(b"PUT 2\n\xFF\xFEPUT 0\n");
    /// assert_eq!(stream.next(), Some(Ok((0, 2, 6))));
    /// assert_eq!(stream.raw()[..2], [0xFF, 0xFE]);
    /// stream.consume(2);
    /// assert_eq!(stream.next(), Some(Ok((8, 0, 14))));
    /// ```
    pub fn raw(&self) -> &[u8] {
        &self.feed.raw()[self.progress.cursor.next_start() + self.consumed..]
    }

    /// Passes over the first `count` bytes of [`raw`](Self::raw), or over all if there are fewer. Offsets count
    /// them, and the stream's limit does not.
    pub fn consume(&mut self, count: usize) {
        if let count @ 1.. = count.min(self.raw().len()) {
            self.consumed += count;
            self.interrupt();
        }
    }

    /// Moves the cursor over what has been consumed, and tells whether that was all. It stops before a character that
    /// is not yet whole. Unless it is to `split` one, it also stops before a character of which more may be consumed,
    /// since lexing from inside it makes the rest of it an error.
    pub(super) fn pass_consumed(&mut self, split: bool) -> bool {
        let wanted = self.progress.cursor.next_start() + self.consumed;
        let position =
            if split { wanted.min(self.feed.length()) } else { self.feed.boundary_before(wanted) };
        self.consumed = wanted - position;
        self.move_to(position);
        self.consumed == 0
    }
}
