//! Placeholder.
#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "dynamic")]
pub mod dynamic {
    //! Lexers and searches that are built at run time.

    pub use lexgen_core::dynamic::public::*;
}

pub use lexgen_runtime::{
    Checkpoint, Error, ErrorKind, Handle, Input, Item, Lexer, Location, Locator, Mismatch, Rules,
    Tables,
};
#[cfg(feature = "alloc")]
pub use lexgen_runtime::{History, Stream, Streams};
#[cfg(feature = "std")]
pub use lexgen_runtime::{IoError, Reader};

/// Generates a lexer.
#[macro_export]
macro_rules! lexer {
    ($($spec:tt)*) => {
        $crate::__private::lexer! { $crate $($spec)* }
    };
}

/// What generated code refers to. Not stable.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "std")]
    pub use std::io::Read;

    pub use lexgen_macro::lexer;
    pub use lexgen_runtime::format::{Aligned, Automaton, ModeId, RuleId};
    pub use lexgen_runtime::lexer::{Mode, Outcome, Step};
    pub use lexgen_runtime::*;
}
