//! Finds the source of an action's error, whose type only generated code knows.
//!
//! That calls `(&&Sourced(error)).source_of()`. Method look-up takes the first of these traits whose bounds hold.

use core::error::Error;
use core::ops::Deref;

/// Gives the source of an `E`.
pub type Cause<E> = fn(&E) -> Option<&(dyn Error + 'static)>;

/// An action's error.
pub struct Sourced<'a, E>(pub &'a E);

macro_rules! ways {
    ($($(#[$doc:meta])* $name:ident for [$($this:tt)*] where [$($bounds:tt)*], |$error:pat_param| $source:expr;)*) => {$(
        $(#[$doc])*
        pub trait $name<'a> {
            /// The error's source.
            fn source_of(self) -> Option<&'a (dyn Error + 'static)>;
        }

        impl<'a, E> $name<'a> for $($this)* Sourced<'a, E> where $($bounds)* {
            #[inline(always)]
            fn source_of(self) -> Option<&'a (dyn Error + 'static)> {
                let $error = self.0;
                $source
            }
        }
    )*};
}

ways! {
    /// For an error type.
    IsError for [&&] where [E: Error], |error| error.source();
    /// For `Box<dyn Error>` and the like.
    DerefsToError for [&&&] where [E: Deref<Target: Error>], |error| (**error).source();
    /// For any other, such as `String`.
    IsNoError for [&] where [], |_| None;
}
