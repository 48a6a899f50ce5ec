//! The ways in which a lexer and its clones hold one value, so that cloning allocates nothing.

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::boxed::Box;

/// Is copied when one of several owners changes it.
#[cfg(target_has_atomic = "ptr")]
pub(super) use alloc::sync::Arc as Counted;

/// Without atomic counts, only a value of its own keeps a lexer `Send`.
#[cfg(not(target_has_atomic = "ptr"))]
#[derive(Clone, Default)]
pub(super) struct Counted<T>(Box<T>);

#[cfg(not(target_has_atomic = "ptr"))]
impl<T: Clone> Counted<T> {
    pub(super) fn new(value: T) -> Self {
        Self(Box::new(value))
    }

    pub(super) fn get_mut(this: &mut Self) -> Option<&mut T> {
        Some(&mut this.0)
    }

    pub(super) fn into_inner(this: Self) -> Option<T> {
        Some(*this.0)
    }
}

#[cfg(not(target_has_atomic = "ptr"))]
impl<T> core::ops::Deref for Counted<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// Is never changed, and has an identity. Without atomic counts it is not `Send`.
#[cfg(target_has_atomic = "ptr")]
pub(crate) type Frozen<T> = alloc::sync::Arc<T>;
#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) type Frozen<T> = alloc::rc::Rc<T>;

/// Is changed by all of its owners. That needs a lock, so without `std` each gets a copy.
pub(super) struct Shared<T>(
    #[cfg(feature = "std")] alloc::sync::Arc<std::sync::Mutex<T>>,
    #[cfg(not(feature = "std"))] T,
);

/// The use of a [`Shared`] value.
#[cfg(feature = "std")]
pub(super) type Borrowed<'a, T> = std::sync::MutexGuard<'a, T>;
#[cfg(not(feature = "std"))]
pub(super) type Borrowed<'a, T> = &'a mut T;

impl<T: Default> Default for Shared<T> {
    #[inline(never)]
    fn default() -> Self {
        Self(Default::default())
    }
}

#[cfg(feature = "std")]
impl<T> Shared<T> {
    pub(super) fn new(value: T) -> Self {
        Self(alloc::sync::Arc::new(std::sync::Mutex::new(value)))
    }

    /// Whether there is no other owner, or else no other thread has the value and it `suits`.
    pub(super) fn is_usable(&self, suits: impl FnOnce(&T) -> bool) -> bool {
        alloc::sync::Arc::strong_count(&self.0) == 1 || self.0.try_lock().is_ok_and(|it| suits(&it))
    }

    pub(super) fn borrow(&mut self) -> Borrowed<'_, T> {
        self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    /// One more owner.
    pub(super) fn share(&self, _copy: impl FnOnce(&T) -> T) -> Self {
        Self(self.0.clone())
    }
}

#[cfg(not(feature = "std"))]
impl<T> Shared<T> {
    pub(super) fn is_usable(&self, _suits: impl FnOnce(&T) -> bool) -> bool {
        true
    }

    pub(super) fn borrow(&mut self) -> Borrowed<'_, T> {
        &mut self.0
    }

    pub(super) fn share(&self, copy: impl FnOnce(&T) -> T) -> Self {
        Self(copy(&self.0))
    }
}

/// Drops `value` out of the way.
#[cold]
#[inline(never)]
pub(super) fn drop_seldom<T>(_value: T) {}
