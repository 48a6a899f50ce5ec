//! Writes your lexer: the code that cuts text into tokens. You list the tokens as regexes in [`lexer!`], and get a fast
//! iterator. A rule can look ahead, capture parts of its token and switch modes. Time is linear on any input.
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
//!     name @ r"\w+" / r" *\("  => Token::Call(name), // `/` means "followed by"
//!     name @ r"\w+"            => Token::Name(name),
//!     '(' | ')'                => Token::Paren,
//! }
//!
//! let mut lexer = Calls::new("max (x)");
//! assert_eq!(lexer.next(), Some(Ok((0, Token::Call("max"), 3))));
//! ```
//!
//! A plain string is literal text, and a raw string is a regex. The longest match wins. Each item is a token between its two
//! byte offsets, or an [`Error`]. New here? Start with the [tutorial](guide::tutorial).
//!
//! | For | Read | Types |
//! |---|---|---|
//! | Rules, captures, actions and modes | [`lexer!`] | [`Handle`], [`History`] |
//! | Line ends, an interner, comments, raw strings, indentation and the like | [Recipes](guide::recipes) | |
//! | Peeking, rewinding, and arrays of tokens | [Parsers](guide::parsers) | [`Lexer`], [`Buffered`] |
//! | Error items, lines and columns | [Errors and limits](guide::errors) | [`Error`], [`Locator`] |
//! | Readers, chunks and async | [Streaming](guide::streaming) | [`Stream`], [`Reader`] |
//! | Lexing again after an edit | [Editors](guide::editors) | [`TokenList`], [`Snapshot`] |
//! | Rules from a configuration file; searching | [`dynamic`] | |
//! | tokio, rowan, anyhow, LALRPOP and others | [With other crates](guide::libraries) | |
//! | Porting a lexer | [Coming from logos or flex](guide::migrating) | |
//! | WebAssembly and `no_std` | [Targets](guide::targets) | |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | none | `no_std` lexers that never allocate, with up to 32 nested modes |
//! | `alloc` | linear time on every input, `Stream`, `TokenList`, `Buffered`, queued tokens, `report`, `name[]`, `#[engine(nfa)]` |
//! | `std` (default) | `Reader`, and clones that share what keeps time linear |
//! | `dynamic` | the module `dynamic`, which links the compiler into your program |
//! | `forbid-unsafe` | no `unsafe` code at all, and so no vector instructions |
#![no_std]
#![forbid(unsafe_code)]
// The docs link to what the features add.
#![cfg_attr(not(feature = "dynamic"), allow(rustdoc::broken_intra_doc_links))]

#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "dynamic")]
#[doc = concat!(include_str!("links.md"), include_str!("../docs/dynamic.md"))]
pub mod dynamic {
    pub use lexgen_dynamic::{
        BuildError, Builder, Edits, Lexer, Match, Matches, Mode, Numbered, Piece, Rule, Search,
        Token, Tokens, WithText,
    };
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
#[doc = concat!(include_str!("links.md"), include_str!("../docs/language.md"))]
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
    #[cfg(feature = "alloc")]
    pub use lexgen_runtime::lazy::Pool;
    pub use lexgen_runtime::lexer::{
        Box, Change, Copier, Detached, Erased, Given, Mode, NoBox, PackedModes, Probe, Resumes,
        Saved, Sequel, Step, slot_bytes,
    };
    pub use lexgen_runtime::listing::Legend;
    pub use lexgen_runtime::quick::{HasTables, Leg, Reached, Scan, Stride};
    pub use lexgen_runtime::scan::NewEngine;
    pub use lexgen_runtime::windows::{Roles, Windows};
    #[cfg(feature = "alloc")]
    pub use lexgen_runtime::{Lists, Unborrowed};
    pub use lexgen_runtime::{Sealed, if_alloc, if_std, impossible, never};

    pub use crate::*;

    // Which of these traits a lexer needs depends on its types. A glob is not unused while it brings no name.
    pub mod probing {
        pub use lexgen_runtime::lexer::Lacks as _;
    }

    pub mod sources {
        pub use lexgen_runtime::{DerefsToError as _, IsError as _, IsNoError as _, Sourced};
    }
}

/// The manual. The rules themselves are described at [`lexer!`].
///
/// # In the repository
///
/// | File | Is about |
/// |---|---|
/// | `docs/command.md` | The `lexgen` command, of the crate `lexgen-cli`. `lexgen --help` lists what it does. |
/// | `docs/performance.md` | Speeds, sizes and build times, and how they were measured. |
/// | `docs/how-it-works.md` | The automata and the scanners. |
/// | `lexgen-logos/README.md` | logos's API on this scanner. It is also the page of the crate `lexgen-logos`. |
#[cfg(doc)]
pub mod guide {
    macro_rules! pages {
        ($($(#[$condition:meta])? $name:ident $path:literal)*) => {$(
            #[doc = concat!(include_str!("links.md"), include_str!($path))]
            $(#[$condition])?
            pub mod $name {}
        )*};
    }

    pages! {
        tutorial "../docs/tutorial.md"
        recipes "../docs/recipes.md"
        errors "../docs/errors.md"
        streaming "../docs/streaming.md"
        parsers "../docs/parsers.md"
        editors "../docs/editors.md"
        migrating "../docs/migrating.md"
        targets "../docs/targets.md"
        details "../docs/details.md"
        // `examples/parsers` has its dependencies, and runs its programs.
        #[cfg(not(doctest))] libraries "../docs/libraries.md"
    }

    #[cfg(doctest)]
    pages! {
        readme "../README.md"
        how_it_works "../docs/how-it-works.md"
    }
}
