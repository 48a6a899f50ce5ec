//! A lexer generator with exact trailing context and captures, in time linear in the input.
//!
//! [`lexer!`] turns rules into the tables of a tagged DFA while your crate compiles:
//!
//! ```
//! use lexgen_tdfa::lexer;
//!
//! #[derive(Debug, PartialEq)]
//! enum Token<'src> { Call(&'src str), Name(&'src str), Paren }
//!
//! lexer! {
//!     Calls<'src> -> Token<'src>;
//!     r"\s+"                   => skip,
//!     name @ r"\w+" / r" *\("  => Token::Call(name), // the `(` stays in the input
//!     name @ r"\w+"            => Token::Name(name),
//!     '(' | ')'                => Token::Paren,
//! }
//!
//! let mut lexer = Calls::new("max (x)");
//! assert_eq!(lexer.next(), Some(Ok((0, Token::Call("max"), 3))));
//! ```
//!
//! | For | See |
//! |---|---|
//! | The rules, and the generated type | [`lexer!`] |
//! | What a closure action can do | [`Handle`] |
//! | Peeking, rewinding and setting the mode | [`Lexer`] |
//! | Error items; lines and columns | [`Error`]; [`Locator`] |
//! | Input in chunks, or from a reader | `Stream`, `Reader` |
//! | Lexing again after an edit | [`Snapshot`], `TokenList` |
//! | Rules from a configuration file; searching | the module `dynamic` |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | none | `no_std` lexers that never allocate, with up to 32 nested modes |
//! | `alloc` | linear time on every input, `Stream`, `TokenList`, `Buffered`, queued tokens, `name[]`, `#[engine(nfa)]` |
//! | `std` (default) | `Reader`, and clones that share what keeps time linear |
//! | `dynamic` | the module `dynamic`, which links the compiler into your program |
//! | `forbid-unsafe` | no `unsafe` code at all, and so no vector instructions |
#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "dynamic")]
#[doc = include_str!("../docs/dynamic.md")]
pub mod dynamic {
    pub use lexgen_core::dynamic::public::*;
}

#[cfg(feature = "alloc")]
pub use lexgen_runtime::{Buffered, EditError, History, Stream, Streams, TokenList};
pub use lexgen_runtime::{
    Checkpoint, Error, ErrorKind, Handle, Input, Item, Lexer, Location, Locator, Mismatch, Rules,
    Snapshot, Tables,
};
#[cfg(feature = "std")]
pub use lexgen_runtime::{IoError, Reader};

/// Generates a lexer from its rules.
///
#[doc = include_str!("../docs/language.md")]
#[macro_export]
macro_rules! lexer {
    // A procedural macro has no `$crate`, and needs it where this crate has been renamed.
    ($($spec:tt)*) => {
        $crate::__private::lexer! { $crate [] $($spec)* }
    };
}

/// What generated code refers to. Not stable.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "std")]
    pub use std::io::Read;

    pub use lexgen_macro::lexer;
    pub use lexgen_runtime::format::{
        Alphabet, Automaton, Behind, Keywords, Lineups, ModeId, Neighbor, RuleId,
    };
    pub use lexgen_runtime::lexer::{
        Detached, Given, Mode, PackedModes, Resumes, Step, slot_bytes,
    };
    pub use lexgen_runtime::listing::Legend;
    pub use lexgen_runtime::quick::{HasTables, Leg, Reached, Scan, Stride};
    pub use lexgen_runtime::scan::NewEngine;
    #[cfg(feature = "alloc")]
    pub use lexgen_runtime::threads::simulation;
    pub use lexgen_runtime::windows::{Roles, Windows};
    #[cfg(feature = "alloc")]
    pub use lexgen_runtime::{Lists, Unborrowed};
    pub use lexgen_runtime::{Sealed, if_alloc, if_std, impossible, never};

    pub use crate::*;
}

/// Makes the tests compile and run the Rust code of the other pages.
#[cfg(doctest)]
mod pages {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] mod $name {})* };
    }

    pages! {
        readme "../README.md"
        tutorial "../docs/tutorial.md"
        errors "../docs/errors.md"
        streaming "../docs/streaming.md"
        parsers "../docs/parsers.md"
        editors "../docs/editors.md"
        recipes "../docs/recipes.md"
        migrating "../docs/migrating.md"
        how_it_works "../docs/how-it-works.md"
    }
}
