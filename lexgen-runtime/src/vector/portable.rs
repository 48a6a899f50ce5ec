//! Any processor, with no vector instructions. The files beside this take its place where they can.

/// Asks the processor what it has. Until then, [`leaving`] may give nothing.
#[inline(always)]
pub fn detect() {}

/// Marks the first of the 16 bytes after `last` that is not in the run at `cells[first]`. Gives nothing if
/// there are not that many, or no vector instructions.
#[inline(always)]
pub fn leaving(_cells: &[u16], _first: usize, _bytes: &[u8], _last: usize) -> Option<u64> {
    None
}

/// The same for a run with no escapes, but it may mark a member too.
#[allow(unused_imports, reason = "each processor replaces some of this")]
pub use leaving as leaving_blanks;

/// Whether [`leaving_wide`] mostly gives something.
pub const HAS_WIDE: bool = false;

/// As [`leaving`], for 32 bytes, and a mark for each of those that is the `likely` one.
#[inline(always)]
pub fn leaving_wide(
    _cells: &[u16],
    _first: usize,
    _bytes: &[u8],
    _last: usize,
    _likely: &u8,
) -> Option<(u64, u64)> {
    None
}

/// The position of the first byte that is `leaving`, among those from `start` on.
#[inline(always)]
pub fn first_of(start: usize, leaving: u64) -> usize {
    start + leaving.trailing_zeros() as usize
}

/// As [`pass_narrowly`](super::pass_narrowly). It may use wider vectors, and pass over escapes.
#[inline(always)]
pub fn pass_rest(cells: &[u16], first: usize, bytes: &[u8], position: usize) -> usize {
    super::pass_narrowly(cells, first, bytes, position)
}

/// Runs `task` with the widest vectors, which the optimizer may use in what is inlined into it.
#[inline(always)]
pub fn widely<T>(task: impl FnOnce() -> T) -> T {
    task()
}
