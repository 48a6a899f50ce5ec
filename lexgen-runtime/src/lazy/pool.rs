//! Where states wait for the next lexer. One lexer at a time has each table, so lexing takes no turns.

use alloc::boxed::Box;

use super::states::States;
use crate::format::Automaton;
use crate::threads::{Marks, Tnfa};

/// How many bytes of states a cache may hold before it drops them. While its lists grow, they take up to three times that.
const CAPACITY: usize = if cfg!(target_os = "none") { 10 << 10 } else { 5 << 20 };
/// The most caches that wait.
const SHELVES: usize = if cfg!(feature = "std") { 64 } else { 8 };

/// All that does not depend on the text.
#[derive(Debug)]
pub struct Cache {
    pub tnfa: Tnfa,
    pub has_looks: bool,
    pub states: States,
    pub marks: Marks,
}

/// The caches of one TNFA that are not in use.
#[derive(Debug)]
pub struct Pool {
    shelves: [Shelf; SHELVES],
    /// Only for the project's tests.
    pub(super) is_strained: bool,
}

impl Pool {
    /// Allocates nothing.
    #[allow(clippy::new_without_default, reason = "it is for a `static`")]
    pub const fn new() -> Self {
        Self { shelves: [const { Shelf::new() }; SHELVES], is_strained: false }
    }

    /// One whose caches overflow, and whose scans look up their futures, within a few bytes.
    #[cfg(feature = "self-check")]
    pub fn strained() -> Self {
        Self { is_strained: true, ..Self::new() }
    }

    #[cold]
    #[inline]
    pub(super) fn take(&self, automaton: &Automaton<'_>) -> Box<Cache> {
        self.shelves().find_map(Shelf::take).unwrap_or_else(|| {
            let tnfa = Tnfa::decode(automaton.tnfa);
            let capacity = if self.is_strained { 2000 } else { CAPACITY };
            let states = States::new(&tnfa, automaton.alphabet.columns(), capacity);
            let has_looks = tnfa.rules.iter().any(|rule| rule.has_looks);
            Box::new(Cache { tnfa, has_looks, states, marks: Marks::default() })
        })
    }

    #[inline]
    pub(super) fn put(&self, cache: Box<Cache>) {
        self.shelves().try_fold(cache, |cache, shelf| shelf.put(cache));
    }

    /// Each thread starts at another, and so mostly gets back the cache that it had.
    #[inline]
    fn shelves(&self) -> impl Iterator<Item = &Shelf> {
        #[cfg(feature = "std")]
        let first = {
            use core::sync::atomic::{AtomicUsize, Ordering};
            static THREADS: AtomicUsize = AtomicUsize::new(0);
            // Neighbors would share a line of the processor's cache.
            std::thread_local!(static FIRST: usize = THREADS.fetch_add(13, Ordering::Relaxed) % SHELVES);
            FIRST.with(|first| *first)
        };
        #[cfg(not(feature = "std"))]
        let first = 0;
        self.shelves[first..].iter().chain(&self.shelves[..first])
    }
}

use shelf::Shelf;

/// A place for one cache. Neither method waits: `put` gives the cache back if the place is taken.
#[cfg(feature = "std")]
mod shelf {
    use super::{Box, Cache};

    #[derive(Debug)]
    pub struct Shelf(std::sync::Mutex<Option<Box<Cache>>>);

    impl Shelf {
        pub const fn new() -> Self {
            Self(std::sync::Mutex::new(None))
        }

        #[inline]
        pub fn take(&self) -> Option<Box<Cache>> {
            self.0.try_lock().ok()?.take()
        }

        #[inline]
        pub fn put(&self, cache: Box<Cache>) -> Option<Box<Cache>> {
            match self.0.try_lock() {
                Ok(mut place) if place.is_none() => place.replace(cache),
                _ => Some(cache),
            }
        }
    }
}

/// The same without a lock. Without `std` every pool is a `static`, so none is dropped.
#[cfg(all(not(feature = "std"), not(feature = "forbid-unsafe"), target_has_atomic = "ptr"))]
#[allow(unsafe_code, reason = "`core` has no other way to share a box")]
mod shelf {
    use core::ptr::null_mut;
    use core::sync::atomic::{AtomicPtr, Ordering};

    use super::{Box, Cache};

    /// Null, or the only pointer to a box.
    #[derive(Debug)]
    pub struct Shelf(AtomicPtr<Cache>);

    impl Shelf {
        pub const fn new() -> Self {
            Self(AtomicPtr::new(null_mut()))
        }

        #[inline]
        pub fn take(&self) -> Option<Box<Cache>> {
            self.swap(null_mut())
        }

        #[inline]
        pub fn put(&self, cache: Box<Cache>) -> Option<Box<Cache>> {
            self.swap(Box::into_raw(cache))
        }

        #[inline]
        fn swap(&self, new: *mut Cache) -> Option<Box<Cache>> {
            let old = self.0.swap(new, Ordering::AcqRel);
            // SAFETY: it comes from `Box::into_raw`, and the swap has made us its only owner. A `Cache` is `Send`.
            (!old.is_null()).then(|| unsafe { Box::from_raw(old) })
        }
    }
}

/// With neither, nothing can be shared, and each lexer makes its own states.
#[cfg(all(not(feature = "std"), any(feature = "forbid-unsafe", not(target_has_atomic = "ptr"))))]
mod shelf {
    use super::{Box, Cache};

    #[derive(Debug)]
    pub struct Shelf;

    impl Shelf {
        pub const fn new() -> Self {
            Self
        }

        #[inline]
        pub fn take(&self) -> Option<Box<Cache>> {
            None
        }

        #[inline]
        pub fn put(&self, cache: Box<Cache>) -> Option<Box<Cache>> {
            Some(cache)
        }
    }
}
