//! What a cursor keeps on the heap. Without an allocator its pointers cannot exist, so all of it stays empty.

mod deep_modes;
mod heap;
mod pointers;
mod queue;
#[cfg(feature = "alloc")]
mod shared;

pub(crate) use deep_modes::Spilled;
pub use heap::Heap;
#[cfg(feature = "alloc")]
pub(crate) use pointers::Frozen;
pub use pointers::{Box, NoBox};
pub(crate) use queue::Queue;
