#![doc = include_str!("../README.md")]
#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;

mod callback;
mod careful;
mod derived;
mod lexer;
pub mod source;

pub use callback::{Filter, FilterResult, Skip, skip};
pub use lexer::{Lexer, Span, SpannedIter};
#[cfg(feature = "export_derive")]
pub use lexgen_macro::Logos;
pub use source::Source;

/// A token type. `#[derive(Logos)]` implements it.
///
/// ```
/// # extern crate lexgen_logos as logos;
/// use logos::Logos;
///
/// #[derive(Logos, Debug, PartialEq)]
/// #[logos(extras = usize)]
/// enum Token { #[token("\n", |lex| lex.extras += 1)] LineEnd }
///
/// fn main() {
///     assert_eq!(Token::lexer("\n\n").count(), 2);
///
///     let mut lexer = Token::lexer_with_extras("\n", 1);
///     assert_eq!(Token::lex(&mut lexer), Some(Ok(Token::LineEnd)));
///     assert_eq!(lexer.extras, 2);
/// }
/// ```
pub trait Logos<'source>: Sized {
    /// Your own data, as [`Lexer::extras`]. Set it with `#[logos(extras = Type)]`.
    type Extras;
    /// `str`, or `[u8]` under `#[logos(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;
    /// What an error item holds. Set it with `#[logos(error = Type)]`.
    type Error: Default + Clone + PartialEq + core::fmt::Debug + 'source;

    /// The next item of `lexer`. This is what its `next` calls.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    #[doc(hidden)]
    const __LEXGEN_IS_DERIVED: bool = false;

    #[doc(hidden)]
    #[inline(always)]
    fn __lexgen_fold<B>(
        mut lexer: Lexer<'source, Self>,
        mut all: B,
        mut add: impl FnMut(B, Result<Self, Self::Error>, &Lexer<'source, Self>) -> B,
    ) -> B {
        while let Some(item) = lexer.next() {
            all = add(all, item, &lexer);
        }
        all
    }

    #[doc(hidden)]
    #[inline(always)]
    fn __lexgen_collect<T, B: FromIterator<T>>(
        mut lexer: Lexer<'source, Self>,
        finish: impl Fn(Result<Self, Self::Error>, &Lexer<'source, Self>) -> T,
    ) -> B {
        core::iter::from_fn(|| lexer.next().map(|item| finish(item, &lexer))).collect()
    }

    /// A lexer at the start of `source`, with the default extras.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer at the start of `source`, with these extras.
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

/// What generated code refers to. Not stable.
#[doc(hidden)]
pub mod __private {
    pub use lexgen_runtime::format::{
        Alphabet, Automaton, Behind, Keywords, Lineups, Neighbor, RuleId,
    };
    pub use lexgen_runtime::impossible;
    pub use lexgen_runtime::quick::{HasTables, Leg, Reached, Scan, Stride};
    pub use lexgen_runtime::token::{Captures, next};
    pub use lexgen_runtime::windows::{Roles, Windows, collect, fold};

    pub use crate::callback::{Called, Emits, Skips, emit};
    pub use crate::derived::Derived;
}
