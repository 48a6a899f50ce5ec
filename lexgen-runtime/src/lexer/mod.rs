//! From tokens to items, for `lexer!`.
//!
//! | Part | Holds |
//! |---|---|
//! | `rules` | The trait that `lexer!` implements. |
//! | `cursor` | A lexer without its input, and how it gets to its next item. Streams and token lists use it too. |
//! | `storage` | What a cursor keeps on the heap. |
//! | `action` | What an action can do. |
//! | `whole` | The lexer over an input that is all in memory, with what parsers and editors ask of it. |

mod action;
mod cursor;
mod rules;
mod storage;
mod whole;

pub use action::*;
pub use cursor::*;
pub use rules::{Given, Item, Mode, Rules};
pub use storage::*;
pub use whole::*;
