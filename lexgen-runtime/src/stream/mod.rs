//! Lexing input that arrives in chunks.

mod feed;
mod push;
#[cfg(feature = "std")]
mod reader;

pub use push::{Stream, Streams};
#[cfg(feature = "std")]
pub use reader::Reader;
