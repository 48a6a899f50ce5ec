//! Lexing input that arrives in chunks.

mod driver;
mod feed;
mod pause;
mod push;
mod raw;
#[cfg(feature = "std")]
mod reader;

pub use push::{Stream, Streams, items_are_owned_or_use_next_with};
#[cfg(feature = "std")]
pub use reader::Reader;
