//! Passing over runs.

use crate::format::Automaton;
use crate::{seldom, vector};

/// A token counts as long from about this many bytes on.
const LINE: usize = 112;

/// What a scanner does with the runs of an [`Automaton`].
pub trait Runs {
    /// The automaton itself.
    fn tables(&self) -> &Automaton<'_>;

    /// Passes over the run of the state at `row`, after the byte at `last`, and maybe over its escapes.
    /// Gives the position of a byte that is not in the run, or the end of `bytes`. The token began at `start`.
    #[inline(always)]
    fn pass_run(&self, row: usize, bytes: &[u8], start: usize, last: usize) -> usize {
        let mut position = last + 1;
        match vector::leaving(self.tables().cells, row, bytes, last) {
            None => {}
            Some(0) => {
                seldom();
                // For a run as long as a comment's line a call is not worth it: Rust gains 6%.
                // Lines between escapes add up, and the call passes over those too: such strings gain 170%.
                // A fixed number of rounds would be unrolled, which takes 3 KB.
                let far = if bytes.len() - start < LINE { bytes.len() } else { start + LINE };
                loop {
                    position += vector::WIDTH;
                    match vector::leaving(self.tables().cells, row, bytes, position - 1) {
                        None => break,
                        Some(0) if position < far => {}
                        Some(0) => {
                            break position =
                                vector::pass_rest(self.tables().cells, row, bytes, position);
                        }
                        Some(leaving) => return vector::first_of(position, leaving),
                    }
                }
            }
            Some(leaving) => return vector::first_of(position, leaving),
        }
        self.pass_bytes(row, bytes, position)
    }

    /// As [`pass_run`](Self::pass_run), with less code, for a run that is seldom longer than one vector.
    #[inline(always)]
    fn pass_short_run(&self, row: usize, bytes: &[u8], last: usize) -> usize {
        let position = match vector::leaving(self.tables().cells, row, bytes, last) {
            None => last + 1,
            Some(0) => {
                seldom();
                vector::pass_rest(self.tables().cells, row, bytes, last + 1 + vector::WIDTH)
            }
            Some(leaving) => return vector::first_of(last + 1, leaving),
        };
        self.pass_bytes(row, bytes, position)
    }

    /// As [`pass_run`](Self::pass_run), from `position` on, in a call and so with little code.
    #[inline(always)]
    fn pass_rest(&self, row: usize, bytes: &[u8], position: usize) -> usize {
        self.pass_bytes(row, bytes, vector::pass_rest(self.tables().cells, row, bytes, position))
    }

    /// Passes over the blank at `last` and those after it, or at times only some. `block` has their run.
    #[inline(always)]
    fn pass_blanks(&self, block: usize, bytes: &[u8], last: usize) -> usize {
        match vector::leaving_blanks(self.tables().cells, block, bytes, last) {
            None => self.pass_bytes(block, bytes, last + 1),
            Some(0) => {
                seldom();
                last + 1 + vector::WIDTH
            }
            Some(leaving) => vector::first_of(last + 1, leaving),
        }
    }

    /// As [`pass_run`](Self::pass_run), for a run that is often longer than one vector. Gives `true` as
    /// well if it has seen that the run ends at the `likely` byte, which is not in it.
    #[inline(always)]
    fn pass_long_run(
        &self,
        row: usize,
        bytes: &[u8],
        last: usize,
        likely: &Option<u8>,
    ) -> (usize, bool) {
        let wanted = if let Some(byte) = likely { byte } else { &0 };
        let Some((leaving, alike)) =
            vector::leaving_wide(self.tables().cells, row, bytes, last, wanted)
        else {
            // With wide vectors, that is mostly because the text ends soon. Without, it is every string.
            return match vector::HAS_WIDE {
                true => (self.pass_short_run(row, bytes, last), false),
                false => (self.pass_run(row, bytes, last, last), false),
            };
        };
        if likely.is_some() {
            // Both give the same position, but `alike` is ready sooner, and the next token need not wait
            // for the test. JSON gains a tenth.
            if leaving & alike != 0 {
                return (vector::first_of(last + 1, alike), true);
            }
            seldom();
        }
        if leaving != 0 {
            return (vector::first_of(last + 1, leaving), false);
        }
        seldom();
        (self.pass_rest(row, bytes, last + 1 + 2 * vector::WIDTH), false)
    }

    /// Goes on a byte at a time.
    #[inline(always)]
    fn pass_bytes(&self, row: usize, bytes: &[u8], mut position: usize) -> usize {
        let (members, bit) = self.tables().members_of(row);
        while position < bytes.len() && members[bytes[position] as usize] & bit != 0 {
            position += 1;
        }
        position
    }
}

impl Runs for Automaton<'_> {
    #[inline(always)]
    fn tables(&self) -> &Automaton<'_> {
        self
    }
}
