//! Lexers and searches that are built at run time: the compiler's tables, on the runtime's scanners.
//!
//! This is the module `dynamic` of `lexgen-tdfa`, where [the guide](https://docs.rs/lexgen-tdfa/latest/lexgen_tdfa/dynamic/) is. What
//! this page shows is as stable as that crate. The hidden items are for the `lexgen` command and the tests.
#![forbid(unsafe_code)]

mod builder;
mod error;
mod lexer;
mod search;
mod wording;

#[doc(hidden)]
pub mod approximate;
mod compiled;
#[doc(hidden)]
pub mod found;
#[doc(hidden)]
pub mod in_vain;
#[doc(hidden)]
pub mod interpret;

pub use approximate::Edits;
pub use builder::{Builder, Piece, Rule};
pub use error::BuildError;
pub use lexer::{Lexer, Mode, Numbered, Token, Tokens, WithText};
pub use search::{Match, Matches, Search};
#[doc(hidden)]
pub use {
    compiled::{Compiled, compile},
    search::search_within,
};
