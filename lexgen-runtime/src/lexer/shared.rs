//! Two ways in which a lexer and its clones hold one value, so that cloning allocates nothing.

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

    pub(super) fn make_mut(this: &mut Self) -> &mut T {
        &mut this.0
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

/// Is changed by all of its owners. That needs a lock, so without `std` each gets a copy.
#[derive(Default)]
pub(super) struct Shared<T>(
    #[cfg(feature = "std")] alloc::sync::Arc<std::sync::Mutex<T>>,
    #[cfg(not(feature = "std"))] Box<T>,
);

#[cfg(feature = "std")]
impl<T> Shared<T> {
    pub(super) fn new(value: T) -> Self {
        Self(Box::new(std::sync::Mutex::new(value)).into())
    }

    /// The value, if there is no other owner.
    pub(super) fn alone(&mut self) -> Option<&mut T> {
        let lock = alloc::sync::Arc::get_mut(&mut self.0)?;
        Some(lock.get_mut().unwrap_or_else(std::sync::PoisonError::into_inner))
    }

    pub(super) fn with<R>(&mut self, work: impl FnOnce(&mut T) -> R) -> R {
        work(&mut self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner))
    }

    /// Like [`with`](Self::with), unless another thread has the value.
    pub(super) fn try_with<R>(&mut self, work: impl FnOnce(&mut T) -> R) -> Option<R> {
        self.0.try_lock().ok().map(|mut value| work(&mut value))
    }

    /// One more owner, after `prepare` has seen the value.
    pub(super) fn share(&self, prepare: impl FnOnce(&mut T), _copy: impl FnOnce(&T) -> T) -> Self {
        let mut shared = Self(self.0.clone());
        shared.with(prepare);
        shared
    }
}

#[cfg(not(feature = "std"))]
impl<T> Shared<T> {
    pub(super) fn new(value: T) -> Self {
        Self(Box::new(value))
    }

    pub(super) fn alone(&mut self) -> Option<&mut T> {
        Some(&mut self.0)
    }

    pub(super) fn with<R>(&mut self, work: impl FnOnce(&mut T) -> R) -> R {
        work(&mut self.0)
    }

    pub(super) fn try_with<R>(&mut self, work: impl FnOnce(&mut T) -> R) -> Option<R> {
        Some(work(&mut self.0))
    }

    pub(super) fn share(&self, _prepare: impl FnOnce(&mut T), copy: impl FnOnce(&T) -> T) -> Self {
        Self::new(copy(&self.0))
    }
}

/// Drops `value` out of the way.
#[cold]
#[inline(never)]
pub(super) fn drop_seldom<T>(_value: T) {}
