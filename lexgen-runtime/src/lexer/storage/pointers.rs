//! The ways in which a lexer and its clones hold one value, so that cloning allocates nothing.

#[cfg(feature = "alloc")]
pub use alloc::boxed::Box;

/// Is copied when one of several owners changes it.
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub(crate) use alloc::sync::Arc as Counted;

/// Without atomic counts, only a value of its own keeps a lexer `Send`.
#[cfg(all(feature = "alloc", not(target_has_atomic = "ptr")))]
#[derive(Clone, Default)]
pub(crate) struct Counted<T>(Box<T>);

#[cfg(all(feature = "alloc", not(target_has_atomic = "ptr")))]
impl<T: Clone> Counted<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(Box::new(value))
    }

    pub(crate) fn get_mut(this: &mut Self) -> Option<&mut T> {
        Some(&mut this.0)
    }

    pub(crate) fn into_inner(this: Self) -> Option<T> {
        Some(*this.0)
    }
}

#[cfg(all(feature = "alloc", not(target_has_atomic = "ptr")))]
impl<T> core::ops::Deref for Counted<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// Is never changed, and has an identity. Without atomic counts it is not `Send`.
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
pub(crate) type Frozen<T> = alloc::sync::Arc<T>;
#[cfg(all(feature = "alloc", not(target_has_atomic = "ptr")))]
pub(crate) type Frozen<T> = alloc::rc::Rc<T>;

/// Without an allocator, or where a lexer cannot need one, there is no such value. An `Option` of it takes no space, and code that uses one is dropped.
mod none {
    use core::convert::Infallible;
    use core::marker::PhantomData;

    /// A pointer that cannot exist.
    pub struct Pointer<T>(Infallible, PhantomData<T>);

    impl<T> Pointer<T> {
        pub(crate) fn new(_: T) -> Self {
            crate::impossible()
        }

        #[cfg(not(feature = "alloc"))]
        pub(crate) fn into_inner(this: Self) -> Option<T> {
            match this.0 {}
        }
    }

    impl<T> From<T> for Pointer<T> {
        fn from(value: T) -> Self {
            Self::new(value)
        }
    }

    impl<T> Clone for Pointer<T> {
        fn clone(&self) -> Self {
            match self.0 {}
        }
    }

    impl<T> core::ops::Deref for Pointer<T> {
        type Target = T;

        fn deref(&self) -> &T {
            match self.0 {}
        }
    }

    impl<T> core::ops::DerefMut for Pointer<T> {
        fn deref_mut(&mut self) -> &mut T {
            match self.0 {}
        }
    }
}
pub use none::Pointer as NoBox;
#[cfg(not(feature = "alloc"))]
pub use none::Pointer as Box;
#[cfg(not(feature = "alloc"))]
pub(crate) use none::Pointer as Counted;

/// Drops `value` out of the way.
#[cold]
#[inline(never)]
pub(crate) fn drop_seldom<T>(_value: T) {}
