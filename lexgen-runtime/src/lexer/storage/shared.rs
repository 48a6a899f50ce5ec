//! A value that a lexer and its clones all change.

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

    /// Nothing if another thread has it.
    #[inline(always)]
    pub(super) fn try_borrow(&self) -> Option<Borrowed<'_, T>> {
        self.0.try_lock().ok()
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
