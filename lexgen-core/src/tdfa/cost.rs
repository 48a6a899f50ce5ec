//! What the parts of determinization count toward a [`Budget`](crate::budget::Budget). One step is about
//! the time of visiting a node. Raising any of these would refuse specs that compile today.

/// For each tag, at each node of its rule: one search forward, and one backward.
pub(super) const TRACKING: usize = 2;
/// Copying a new state's threads, and making room for it.
pub(super) const NEW_STATE: usize = 24;
/// Looking a state up, besides a step for each word of its key.
pub(super) const LOOK_UP: usize = 8;
/// Working out a thread's tags, besides a step for each.
pub(super) const PATH: usize = 4;
/// How many classes are given a reader, or compared with an earlier class, in one step.
pub(super) const CLASSES_PER_STEP: usize = 2;
/// How many registers are compared, or threads moved, in one step.
pub(super) const WORDS_PER_STEP: usize = 8;
/// Following one thread of a lookaround, which is also hashed, sorted and compared.
pub(super) const RUNNER: usize = 4;
