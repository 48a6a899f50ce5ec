//! What a lexer needs at run time: the table format, the scanners and the types that users hold.
//!
//! Each module uses only those before it in this list:
//!
//! | Module | Holds |
//! |---|---|
//! | `vector`, `input` | The loops over many bytes at once; `str` and `[u8]`. |
//! | `format` | The packed tables. |
//! | `error`, `location`, `listing` | Error items, lines and columns, and the tables as text. |
//! | `scan` | The careful scanner, for what is rare, and the memo that keeps time linear. |
//! | `threads` | What one step of a TNFA means. |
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

#[cfg(not(target_pointer_width = "16"))]
use core::sync::atomic;
/// Some such targets lack atomics. With these names in their place, the refusal is the only error.
#[cfg(target_pointer_width = "16")]
#[rustfmt::skip]
mod atomic {
    compile_error!("lexgen needs pointers of at least 32 bits, since it keeps 32-bit cells in `usize`");
    pub use core::sync::atomic::Ordering;
    pub struct AtomicU8(u8);
    impl AtomicU8 {
        pub fn new(value: u8) -> Self { Self(value) }
        pub fn get_mut(&mut self) -> &mut u8 { &mut self.0 }
        pub fn load(&self, _: Ordering) -> u8 { self.0 }
        pub fn store(&self, _: u8, _: Ordering) {}
    }
}

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
mod edit;
mod error;
#[doc(hidden)]
pub mod format;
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
#[doc(hidden)]
pub mod self_check;
#[cfg(feature = "alloc")]
mod stream;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod threads;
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
pub use listing::Tables;
pub use location::{Location, Locator};
#[cfg(feature = "std")]
pub use stream::Reader;
#[cfg(feature = "alloc")]
pub use stream::{Stream, Streams, items_are_owned_or_use_next_with};

/// Tells the optimizer to keep a path out of the way. All its uses together gain 4%.
#[doc(hidden)]
#[cold]
#[inline(always)]
pub fn seldom() {}

/// For what cannot happen, such as a rule that the tables never pick. One function links one message,
/// where each failed index would link its own, with the path of its file.
#[doc(hidden)]
#[cold]
#[inline(never)]
pub fn impossible() -> ! {
    panic!("a fault in lexgen")
}

/// [`impossible`], with a type that is not `!`.
#[doc(hidden)]
#[inline(always)]
pub fn never<T>() -> T {
    impossible()
}

/// Declares index newtypes, so that one kind of index cannot stand in for another.
#[doc(hidden)]
#[macro_export]
macro_rules! indexes {
    ($($(#[$doc:meta])* $name:ident($width:ty);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub $width);

        impl $name {
            /// The index of the element at `index`. The compiler's limits keep it in range.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as $width)
            }

            /// For indexing.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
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
