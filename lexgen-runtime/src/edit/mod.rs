//! A list of tokens that follows the edits of its text.
//!
//! `record` is what the list knows about one item, `chunk` packs some of those, `tree` keeps the chunks
//! in order, and `repair` decides what to lex again.

mod chunk;
mod error;
mod list;
mod record;
mod repair;
mod tree;

pub use error::EditError;
pub use list::{Lists, TokenList, Unborrowed};
pub use record::Owning;
