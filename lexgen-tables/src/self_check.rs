//! What only the project's own tests build: they count steps, to show that time is linear, and assert
//! invariants. Without the feature `self-check` this is nothing, even in a debug build.

#[cfg(feature = "self-check")]
std::thread_local! {
    static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
    static STRETCHES: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}

/// Notes that `steps` bytes or table entries have been looked at.
#[inline(always)]
pub fn count_steps(_steps: usize) {
    #[cfg(feature = "self-check")]
    STEPS.set(STEPS.get().wrapping_add(_steps));
}

/// What `task` gives, and the steps that it takes on this thread.
#[cfg(feature = "self-check")]
pub fn measure<T>(task: impl FnOnce() -> T) -> (T, usize) {
    let before = STEPS.get();
    (task(), STEPS.get().wrapping_sub(before))
}

/// Notes that a window has given a token.
#[inline(always)]
pub fn count_stretch() {
    #[cfg(feature = "self-check")]
    STRETCHES.set(STRETCHES.get().wrapping_add(1));
}

/// What `task` gives, and how many tokens windows have given it.
#[cfg(feature = "self-check")]
pub fn count_stretches<T>(task: impl FnOnce() -> T) -> (T, usize) {
    let before = STRETCHES.get();
    (task(), STRETCHES.get().wrapping_sub(before))
}
