//! What a lexer needs at run time: the scanners, and the types that users hold.
//!
//! `format` and `threads` are the crates that it shares with the compiler. Each module uses only those before it in this list:
//!
//! | Module | Holds |
//! |---|---|
//! | `vector`, `input` | The loops over many bytes at once; `str` and `[u8]`. |
//! | `error`, `location`, `listing` | Error items, lines and columns, and the tables as text. |
//! | `scan` | The careful scanner, for what is rare, and the memo that keeps time linear. |
//! | `lazy` | The engine that makes its states while it lexes. |
//! | `quick` | The quick scanner, for ordinary tokens. |
//! | `token` | The path from bytes to an item. Start reading here. |
//! | `windows` | The same for many tokens at once, where a caller takes them all. |
//! | `lexer` | Actions, modes and peeking. |
//! | `stream` | Input in chunks. |
//! | `edit` | A list of tokens that follows the edits of its text. |
//!
//! Depend on `lexgen-tdfa`, which re-exports the public part. Nothing else here is stable.
#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid-unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
mod edit;
mod error;
mod input;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod lazy;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod listing;
mod location;
#[doc(hidden)]
pub mod quick;
#[doc(hidden)]
pub mod scan;
#[cfg(feature = "alloc")]
mod stream;
#[doc(hidden)]
pub mod token;
#[doc(hidden)]
pub mod vector;
#[doc(hidden)]
pub mod windows;

#[cfg(feature = "alloc")]
pub use edit::{EditError, Lists, Owning, TokenList, Unborrowed};
#[cfg(feature = "std")]
pub use error::IoError;
#[doc(hidden)]
pub use error::{DerefsToError, IsError, IsNoError, Sourced};
pub use error::{Error, ErrorKind, Mismatch};
pub use input::Input;
#[doc(hidden)]
pub use input::sealed::Input as Sealed;
#[cfg(feature = "alloc")]
pub use lexer::{Buffered, History};
pub use lexer::{Checkpoint, Handle, Item, Lexer, Rules, Snapshot};
#[doc(hidden)]
pub use lexgen_tables::{self as format, impossible, seldom, self_check};
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub use lexgen_threads as threads;
pub use listing::Tables;
pub use location::{Location, Locator};
#[cfg(feature = "std")]
pub use stream::Reader;
#[cfg(feature = "alloc")]
pub use stream::{Stream, Streams, items_are_owned_or_use_next_with};

/// [`impossible`], with a type that is not `!`.
#[doc(hidden)]
#[inline(always)]
pub fn never<T>() -> T {
    impossible()
}

/// Keeps generated items that need the `alloc` feature, or else gives the fallback.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! if_alloc {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($with)* };
}

/// Keeps generated items that need the `alloc` feature, or else gives the fallback.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! if_alloc {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($without)* };
}

/// Keeps generated items that need the `std` feature.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! if_std {
    ($($with:tt)*) => { $($with)* };
}

/// Keeps generated items that need the `std` feature.
#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! if_std {
    ($($with:tt)*) => {};
}
