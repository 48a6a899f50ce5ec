//! The loops that look at many bytes at once. This is the only module with `unsafe`.
//!
//! A *run* is a set of bytes on which a state stays put: a name's tail, a string's body, blanks.
//! It is written as two tables of 16 bytes. The first is for a byte's low half, and has a bit for
//! each high half below 8 with which that makes a member. The second is for the high half, and has
//! the bits that a member needs: its own below 8, and none or all above. Two shuffles and an AND NOT
//! thus find the bytes that leave the run, 16 at a time.

#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86_64.rs")]
#[cfg_attr(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    path = "aarch64.rs"
)]
#[cfg_attr(all(target_arch = "wasm32", target_feature = "simd128"), path = "wasm32.rs")]
#[cfg(not(feature = "forbid-unsafe"))]
#[allow(unsafe_code)]
mod processor;
#[cfg(feature = "forbid-unsafe")]
mod processor;
#[cfg(all(test, unix, feature = "alloc", not(feature = "forbid-unsafe")))]
#[allow(unsafe_code)]
mod tests;

#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(feature = "forbid-unsafe")
)))]
pub use plain::{as_text, widely};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid-unsafe")))]
pub use processor::{as_text, widely};

/// What only x86-64 has a quicker way for.
#[allow(dead_code, reason = "see above")]
mod plain {
    /// The text, if `bytes` are UTF-8.
    #[inline]
    pub fn as_text(bytes: &[u8]) -> Option<&str> {
        core::str::from_utf8(bytes).ok()
    }

    /// Runs `task`.
    #[inline(always)]
    pub fn widely<T>(task: impl FnOnce() -> T) -> T {
        task()
    }
}

/// How many cells a run's two tables fill.
pub const RUN_CELLS: usize = 16;
/// How many bytes are tested at once.
pub const WIDTH: usize = 16;

/// Some input, and proof that the processor has the instructions that this build uses.
#[derive(Clone, Copy, Debug)]
pub struct Loads<'a>(&'a [u8]);

/// Asks the processor what it has. Until then, there may be no [`Loads`].
#[inline(always)]
pub fn detect() {
    processor::detect();
}

impl<'a> Loads<'a> {
    /// Readies `bytes` for passing over runs.
    #[inline(always)]
    pub fn over(bytes: &'a [u8]) -> Option<Self> {
        if processor::has_instructions() { Some(Self(bytes)) } else { None }
    }

    /// Passes over the run whose tables start at `cells[first]`, after the byte at `last`. Gives the
    /// position of the first byte that leaves it, or as an error the one at which vectors gave out.
    #[inline(always)]
    pub fn pass(self, cells: &[u16], first: usize, mut last: usize) -> Result<usize, usize> {
        // Most runs end in their first vector, and in a loop that would take a jump.
        match processor::leaving(self, cells, first, last) {
            None => return Err(last + 1),
            Some(0) => crate::seldom(),
            Some(leaving) => return Ok(last + 1 + processor::first_of(leaving)),
        }
        loop {
            last += WIDTH;
            match processor::leaving(self, cells, first, last) {
                None => return Err(last + 1),
                Some(0) => {}
                Some(leaving) => return Ok(last + 1 + processor::first_of(leaving)),
            }
        }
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
