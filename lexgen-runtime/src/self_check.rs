//! What only the project's own tests build: they count steps, to show that time is linear, and assert
//! invariants. Without the feature `self-check` this is nothing, even in a debug build.

#[cfg(feature = "self-check")]
std::thread_local! {
    static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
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

/// As `assert!`.
macro_rules! invariant {
    ($($condition:tt)*) => {
        if cfg!(feature = "self-check") {
            assert!($($condition)*);
        }
    };
}

pub(crate) use invariant;
