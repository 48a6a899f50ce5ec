//! What every engine does with its tokens. Equal hashes show that two engines gave equal tokens.

use std::cell::RefCell;

/// A kind, a start and an end.
pub type Token3 = (u64, usize, usize);
pub const ERROR: Token3 = (u64::MAX, 0, 0);

/// Each engine's name, with its function or why it is missing.
pub type Engines = &'static [(&'static str, Result<fn(&Input) -> u64, &'static str>)];

#[allow(dead_code, reason = "the peers that need a part of it can be left out")]
pub struct Input {
    /// The text and two zeros.
    padded: String,
    /// A copy for flex, which writes to its input.
    scratch: RefCell<Vec<u8>>,
}

#[allow(dead_code, reason = "as above")]
impl Input {
    pub fn new(text: &str) -> Self {
        let padded = format!("{text}\0\0");
        Self { scratch: RefCell::new(padded.clone().into()), padded }
    }

    pub fn text(&self) -> &str {
        &self.padded[..self.padded.len() - 2]
    }

    pub fn with_sentinel(&self) -> *const u8 {
        self.padded.as_ptr()
    }

    pub fn scratch(&self) -> *const u8 {
        self.scratch.borrow_mut().as_mut_ptr()
    }
}

#[inline(always)]
pub fn token(hash: u64, (kind, start, end): Token3) -> u64 {
    hash.rotate_left(5).wrapping_add(kind ^ (start as u64) << 8 ^ (end as u64) << 32)
}

#[inline(always)]
pub fn all(tokens: impl Iterator<Item = Token3>) -> u64 {
    let mut hash = 0;
    for one in tokens {
        hash = token(hash, one);
    }
    hash
}

#[inline(always)]
pub fn capture(sum: u64, text: Option<&str>) -> u64 {
    sum.rotate_left(5)
        .wrapping_add(text.map_or(0, |text| text.as_ptr() as u64 + ((text.len() as u64) << 32)))
}
