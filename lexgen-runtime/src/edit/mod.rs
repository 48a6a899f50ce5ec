//! A list of tokens that follows the edits of its text.
//!
//! `record` is what the list knows about one item, `chunk` packs some of those, and `tree` keeps the chunks
//! in order. `repair` decides what to lex again, and `recorder` does that, from a `text`.
//! `starts` decides where it can begin.

mod chunk;
mod error;
mod list;
mod record;
mod recorder;
mod repair;
mod starts;
mod text;
mod tree;

pub use error::EditError;
pub use list::{Lists, TokenList, Unborrowed};
pub use record::Owning;
