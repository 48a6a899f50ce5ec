//! Running tables without generated code: for the builder, for searches and for the command.

pub mod approximate;
mod builder;
mod error;
pub mod found;
pub mod in_vain;
pub mod interpret;
mod lexer;
mod search;
mod wording;

pub use search::search_within;

/// What `lexgen_tdfa::dynamic` exports.
#[warn(missing_docs)]
pub mod public {
    pub use super::approximate::Edits;
    pub use super::builder::{Builder, Piece, Rule};
    pub use super::error::BuildError;
    pub use super::lexer::{Lexer, Mode, Numbered, Token, Tokens, WithText};
    pub use super::search::{Match, Matches, Search};
}
