//! Counts steps, for the project's own tests of linear time. Without the feature `count-work`,
//! which only they turn on, this is nothing.

#[cfg(feature = "count-work")]
std::thread_local! {
    static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}

/// Notes that `steps` bytes or table entries have been looked at.
#[inline(always)]
pub fn count(_steps: usize) {
    #[cfg(feature = "count-work")]
    STEPS.set(STEPS.get().wrapping_add(_steps));
}

/// What `task` gives, and the steps that it takes on this thread.
#[cfg(feature = "count-work")]
pub fn measure<T>(task: impl FnOnce() -> T) -> (T, usize) {
    let before = STEPS.get();
    (task(), STEPS.get().wrapping_sub(before))
}
