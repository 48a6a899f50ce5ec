//! The loops that look at many bytes at once. This is the only module with `unsafe`.
//!
//! A *run* is a set of bytes on which a state stays put: a name's tail, a string's body, blanks.
//! It is written as two tables of 16 bytes. The first is for a byte's low half, and has a bit for
//! each high half below 8 with which that makes a member. The second is for the high half, and has
//! the bits that a member needs: its own below 8, and none or all above. Two shuffles and an AND NOT
//! thus find the bytes that leave the run, 16 at a time.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")))]
#[allow(unsafe_code)]
#[path = "x86_64.rs"]
mod processor;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe"))))]
#[path = "none.rs"]
mod processor;

#[cfg(feature = "alloc")]
pub use processor::as_text;

/// How many cells a run's two tables fill.
pub const RUN_CELLS: usize = 16;
/// How many bytes are tested at once.
pub const WIDTH: usize = 16;

/// Whether this processor has the instructions. A lexer asks once, when it is made.
///
/// It is a mask, since the optimizer would compile the scanner twice for a `bool`.
#[derive(Clone, Copy, Debug)]
pub struct Vectors(i8);

/// Some input, and the positions in it after which a vector can be loaded.
#[derive(Clone, Copy, Debug)]
pub struct Loads<'a> {
    bytes: &'a [u8],
    /// After each position before this, [`WIDTH`] bytes are left. It is 0 without the instructions.
    limit: usize,
}

impl Vectors {
    /// Asks the processor, or remembers what it said.
    #[inline(always)]
    pub fn detect() -> Self {
        Self(-(processor::has_vectors() as i8))
    }

    /// Readies `bytes` for passing over runs.
    #[inline(always)]
    pub fn over(self, bytes: &[u8]) -> Loads<'_> {
        let limit = if bytes.len() > WIDTH { bytes.len() - WIDTH } else { 0 };
        Loads { bytes, limit: if processor::IS_CERTAIN { limit } else { limit & self.0 as usize } }
    }
}

impl Loads<'_> {
    /// Passes over the run whose tables start at `cells[first]`, after the byte at `last`. Gives the
    /// position of the first byte that leaves it, or as an error the one at which vectors gave out.
    #[inline(always)]
    pub fn pass(self, cells: &[u16], first: usize, mut last: usize) -> Result<usize, usize> {
        while let Some(leaving) = processor::leaving(self, cells, first, last) {
            if leaving != 0 {
                return Ok(last + 1 + processor::first_of(leaving));
            }
            last += WIDTH;
        }
        Err(last + 1)
    }
}

/// The two tables for `members`. Of the bytes above ASCII, they must hold all or none of each 16.
pub fn run_tables(members: &[bool; 256]) -> [u16; RUN_CELLS] {
    let mut bytes = [0u8; 2 * RUN_CELLS];
    for high in 0..8 {
        for low in 0..16 {
            bytes[low] |= u8::from(members[high << 4 | low]) << high;
        }
        bytes[16 + high] = 1 << high;
        bytes[24 + high] = if members[0x80 | high << 4] { 0 } else { 0xFF };
    }
    core::array::from_fn(|index| u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]]))
}
