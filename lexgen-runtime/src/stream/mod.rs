//! Lexing input that arrives in chunks.

mod feed;
mod push;
mod raw;
#[cfg(feature = "std")]
mod reader;

pub use push::{OwnedItemsOrNextWith, Stream, Streams};
#[cfg(feature = "std")]
pub use reader::Reader;
