//! Tells generated code whether a type can be copied, without asking for that as a bound.
//!
//! It writes `Probe::<T>::COPY`. That is the constant of the type itself if its bound holds, and else the trait's.

use core::marker::PhantomData;

use crate::lexer::Copier;

/// Asks about `T`.
pub struct Probe<T>(PhantomData<T>);

impl<T: Copy> Probe<T> {
    /// The way to copy it.
    pub const COPY: Option<Copier<T>> = Some(|value| *value);
}

impl<T: Clone> Probe<T> {
    /// The way to clone it.
    pub const CLONE: Option<Copier<T>> = Some(T::clone);
}

/// The answers for any other type.
pub trait Lacks<T> {
    /// It is not `Copy`.
    const COPY: Option<Copier<T>> = None;
    /// It is not `Clone`.
    const CLONE: Option<Copier<T>> = None;
}

impl<T> Lacks<T> for Probe<T> {}
