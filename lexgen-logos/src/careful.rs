//! What the careful scanner remembers, so that time stays linear. A lexer can morph, so it keeps that
//! for each token type that has needed it.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use lexgen_runtime::lexer::Heap;
use lexgen_runtime::scan::{Scanned, Task};

/// Two words, until a token needs the careful scanner. Without an allocator, nothing.
pub(crate) struct Memory {
    /// Tokens that start before here go straight to the careful scanner.
    #[cfg(feature = "alloc")]
    until: usize,
    #[cfg(feature = "alloc")]
    scanners: Option<Box<Entry>>,
}

/// One token type's scanner.
#[cfg(feature = "alloc")]
#[derive(Clone)]
struct Entry {
    /// The address of its token type's cells.
    owner: usize,
    /// The farthest that it has read.
    reach: usize,
    heap: Heap,
    others: Option<Box<Entry>>,
}

#[cfg(feature = "alloc")]
impl Memory {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self { until: 0, scanners: None }
    }

    #[inline(always)]
    pub(crate) fn is_needed_at(&self, position: usize) -> bool {
        position < self.until
    }

    /// For a clone at `position`, which allocates only where the input is hostile.
    #[inline(always)]
    pub(crate) fn clone_at(&self, position: usize) -> Self {
        if !self.is_needed_at(position) {
            return Self::new();
        }
        lexgen_runtime::seldom();
        Self { until: self.until, scanners: self.scanners.clone() }
    }

    #[inline(always)]
    pub(crate) fn scan<R>(&mut self, task: Task<'_>, registers: &mut [usize]) -> Scanned {
        if !task.automaton.needs_memory {
            return Heap::new().scan::<R>(task, registers).0;
        }
        let entry = find(&mut self.scanners, task.automaton.cells.as_ptr().addr());
        let (scanned, is_busy) = entry.heap.scan::<R>(task, registers);
        entry.reach = entry.reach.max(scanned.reach().unwrap_or(0));
        if is_busy {
            self.until = self.until.max(entry.reach);
        }
        scanned
    }
}

#[cfg(feature = "alloc")]
#[inline(never)]
fn find(mut list: &mut Option<Box<Entry>>, owner: usize) -> &mut Entry {
    loop {
        let entry = list.get_or_insert_with(|| {
            Box::new(Entry { owner, reach: 0, heap: Heap::new(), others: None })
        });
        if entry.owner == owner {
            return entry;
        }
        list = &mut entry.others;
    }
}

/// By hand, so that the usual case takes no jump.
#[cfg(feature = "alloc")]
impl Drop for Memory {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn release(_: Box<Entry>) {}
        if let Some(scanners) = self.scanners.take() {
            release(scanners);
        }
    }
}

#[cfg(not(feature = "alloc"))]
impl Memory {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self {}
    }

    #[inline(always)]
    pub(crate) fn is_needed_at(&self, _position: usize) -> bool {
        false
    }

    #[inline(always)]
    pub(crate) fn clone_at(&self, _position: usize) -> Self {
        Self {}
    }

    #[inline(always)]
    pub(crate) fn scan<R>(&mut self, task: Task<'_>, registers: &mut [usize]) -> Scanned {
        Heap::new().scan::<R>(task, registers).0
    }
}
