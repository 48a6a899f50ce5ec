//! The fast scanner for a few bytes. Its marks stay on the stack and fill one batch, so nothing is
//! allocated. The exact scanner takes over for good at the first token that they do not settle.

use super::Window;
use super::queue::{Batch, CAPACITY};
use super::vector::{CHUNK, Vectors};
use super::walk::{padded, walk};
use crate::format::{Automaton, ModeId};

/// Fewer bytes than this always fit one batch.
pub(super) const LONGEST: usize = CAPACITY - CHUNK - 8;

/// Fills an empty batch, and gives the steps taken.
#[inline(always)]
pub(super) fn fill(
    vectors: Vectors,
    automaton: &Automaton<'_>,
    window: Window<'_>,
    position: usize,
    mode: ModeId,
    batch: &mut Batch,
) -> usize {
    let (mut classes, mut marks) = ([0; CAPACITY], [0; CAPACITY]);
    let length = window.end() - position + usize::from(window.complete);
    // Captures would need the marks later.
    if automaton.fused.has_tags || length < 2 {
        return 0;
    }
    walk(
        vectors,
        automaton,
        window,
        position,
        mode,
        &mut classes[..padded(length)],
        &mut marks,
        length,
    );
    vectors.extract(batch, &marks[..length + CHUNK - 1], 1);
    length
}
