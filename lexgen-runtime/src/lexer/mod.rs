//! From matches to items: modes, actions, and the methods that parsers use.

mod cursor;
mod handle;
#[cfg(feature = "alloc")]
mod history;
mod modes;
mod parts;
mod rules;
mod step;
mod whole;

pub use handle::Handle;
#[cfg(feature = "alloc")]
pub use history::History;
pub use modes::DEPTH_LIMIT;
pub(crate) use parts::{Ending, Parts, Source};
pub use rules::{Item, Mode, Registers, Rules};
pub use step::{Outcome, Step};
pub use whole::{Checkpoint, Lexer};
#[cfg(feature = "alloc")]
pub(crate) use {cursor::Found, parts::Other};
