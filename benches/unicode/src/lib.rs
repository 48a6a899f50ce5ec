//! The tokens of the Rust and Python examples, from logos. Their Unicode names take it minutes to
//! build, so they are a crate of their own, which a change to lexgen does not rebuild.

pub mod python;
pub mod rust;

// The benchmarks build the same files with lexgen-logos under this name.
use ::logos;

/// The number of a token's variant, or `None` for an error, between its offsets.
pub type Spanned = (usize, Option<u8>, usize);
