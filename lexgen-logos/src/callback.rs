//! What a callback may return, and what each such value means.

use self::Called::{Emit, Error, Refused};
use crate::{Lexer, Logos};

/// A callback that returns this gives no item.
///
/// ```
/// # extern crate lexgen_logos as logos;
/// use logos::{Logos, Skip};
///
/// #[derive(Logos)]
/// enum Token { #[token(" ", |_| Skip)] Blank }
///
/// fn main() {
///     assert_eq!(Token::lexer("  ").count(), 0);
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// For a callback that gives an item only sometimes.
///
/// For an example, see [Callbacks](crate#callbacks).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// The variant's field. For a variant without one: `()`, or any token.
    Emit(T),
    /// No item.
    Skip,
}

/// A [`Filter`] that can also fail.
///
/// ```
/// # extern crate lexgen_logos as logos;
/// use logos::{FilterResult, Logos};
///
/// #[derive(Logos, Debug, PartialEq)]
/// enum Token {
///     #[regex("[0-9]+ ?", |lex| match lex.slice().trim().parse() {
///         Ok(0) => FilterResult::Skip,
///         Ok(byte) => FilterResult::Emit(byte),
///         Err(_) => FilterResult::Error(()),
///     })]
///     Byte(u8),
/// }
///
/// fn main() {
///     assert!(Token::lexer("0 7 300").eq([Ok(Token::Byte(7)), Err(())]));
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// As in [`Filter`].
    Emit(T),
    /// No item.
    Skip,
    /// An error item, by way of `Into`.
    Error(E),
}

/// A callback that gives no item.
///
/// For an example, see [Callbacks](crate#callbacks).
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}

/// What a callback has decided.
pub enum Called<Token, Error> {
    /// A token.
    Emit(Token),
    /// No item.
    Skip,
    /// Its own error.
    Error(Error),
    /// The error that unknown text gives too.
    Refused,
}

/// What the callback of a variant may return. `Field` is `()` if the variant has none.
#[diagnostic::on_unimplemented(
    message = "a callback cannot make a variant that holds `{Field}` from `{Self}`",
    note = "return the field, or an `Option`, a `Result`, a `Filter` or a `FilterResult` of it",
    note = "for a variant without a field, `bool`, `Skip` and a whole token will do too"
)]
pub trait Emits<'source, Field, Token: Logos<'source>> {
    /// `variant` makes the token of a field.
    fn settle(self, variant: impl FnOnce(Field) -> Token) -> Called<Token, Token::Error>;
}

/// The variant comes first, so that its field's type is known when the value's is inferred.
#[inline(always)]
pub fn emit<'source, Field, Token: Logos<'source>>(
    variant: impl FnOnce(Field) -> Token,
    value: impl Emits<'source, Field, Token>,
) -> Called<Token, Token::Error> {
    value.settle(variant)
}

/// Each row has the generic parameters, the field, the type that is returned, and the meaning of its values.
macro_rules! emits {
    ($variant:ident; $([$($generics:tt)*] $field:ty, $type:ty { $($arms:tt)* })*) => {$(
        impl<'source, Token: Logos<'source>, $($generics)*> Emits<'source, $field, Token> for $type {
            #[inline(always)]
            #[allow(unused_variables, reason = "some values are whole tokens")]
            fn settle(self, $variant: impl FnOnce($field) -> Token) -> Called<Token, Token::Error> {
                match self { $($arms)* }
            }
        }
    )*};
}

emits! {
    variant;
    [F] F, F { field => Emit(variant(field)) }
    [F] F, Option<F> { Some(field) => Emit(variant(field)), None => Refused }
    [F, E: Into<Token::Error>] F, Result<F, E> { Ok(field) => Emit(variant(field)), Err(error) => Error(error.into()) }
    [F] F, Filter<F> { Self::Emit(field) => Emit(variant(field)), Self::Skip => Called::Skip }
    [F, E: Into<Token::Error>] F, FilterResult<F, E> {
        Self::Emit(field) => Emit(variant(field)), Self::Skip => Called::Skip, Self::Error(error) => Error(error.into())
    }
    [] (), bool { true => Emit(variant(())), false => Refused }
    [] (), Skip { Skip => Called::Skip }
    [E: Into<Token::Error>] (), Result<Skip, E> { Ok(Skip) => Called::Skip, Err(error) => Error(error.into()) }
    [] (), Token { token => Emit(token) }
    [E: Into<Token::Error>] (), Result<Token, E> { Ok(token) => Emit(token), Err(error) => Error(error.into()) }
    [] (), Filter<Token> { Self::Emit(token) => Emit(token), Self::Skip => Called::Skip }
    [E: Into<Token::Error>] (), FilterResult<Token, E> {
        Self::Emit(token) => Emit(token), Self::Skip => Called::Skip, Self::Error(error) => Error(error.into())
    }
}

/// What the callback of a `skip` may return.
#[diagnostic::on_unimplemented(
    message = "the callback of a `skip` cannot return `{Self}`",
    note = "return `()` or `Skip`, or a `Result` of either"
)]
pub trait Skips<Error> {
    /// Either no item, or an error.
    fn settle<Token>(self) -> Called<Token, Error>;
}

macro_rules! skips {
    ($($type:ty),*) => {$(
        impl<Error> Skips<Error> for $type {
            #[inline(always)]
            fn settle<Token>(self) -> Called<Token, Error> {
                Called::Skip
            }
        }

        impl<Error, E: Into<Error>> Skips<Error> for Result<$type, E> {
            #[inline(always)]
            fn settle<Token>(self) -> Called<Token, Error> {
                self.map_or_else(|error| Called::Error(error.into()), Skips::settle)
            }
        }
    )*};
}

skips!((), Skip);
