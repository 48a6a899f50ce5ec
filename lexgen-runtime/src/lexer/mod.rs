//! From tokens to items, for `lexer!`.
//!
//! | Part | Holds |
//! |---|---|
//! | `rules` | The trait that `lexer!` implements. |
//! | `probe` | How it finds out which of its types can be copied. |
//! | `cursor` | A lexer without its input, and how it gets to its next item. Streams and token lists use it too. |
//! | `storage` | What a cursor keeps on the heap. |
//! | `action` | What an action can do. |
//! | `whole` | The lexer over an input that is all in memory, with what parsers and editors ask of it. |

mod action;
mod cursor;
mod probe;
mod rules;
mod storage;
mod whole;

pub use action::*;
pub use cursor::*;
pub use probe::{Lacks, Probe};
pub use rules::{Change, Erased, Given, Item, Mode, Rules, Sequel};
pub use storage::*;
pub use whole::*;
