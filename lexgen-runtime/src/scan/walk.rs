//! The second pass over a block: a mark for each class, from the fused table.
//!
//! One walk waits for each load before it can start the next, so the block is cut into lanes that
//! step together. Each lane but the first guesses that a token starts where it does. The true
//! state is then carried over each seam until both walks end a token in the same way at the same
//! byte, after which they agree. A bad guess costs time, never a token.

use super::Window;
use super::classify::classify;
use super::vector::{CHUNK, Vectors};
use crate::format::{Automaton, Class, Fused, Mark, ModeId};

/// Each seam costs about as much as 20 bytes of one lane, so short blocks have fewer.
const TWO_LANES: usize = 128;
const FOUR_LANES: usize = 640;

/// Declares the lengths that eight lanes can have. Each is compiled apart, since that many lanes
/// only fit the processor's registers if their addresses are constant. None is a power of two, or
/// the lanes would compete for the same cache sets.
macro_rules! lane_lengths {
    ($($length:literal)*) => {
        const LANE_LENGTHS: &[usize] = &[$($length),*];

        fn walk_lanes<const SCALED: bool>(fused: &Fused<'_>, row: usize, classes: &[u8], marks: &mut [u16], length: usize) {
            match classes.len() {
                ..=TWO_LANES => walk_and_join::<2, 0, SCALED>(fused, row, classes, marks, length),
                ..=FOUR_LANES => walk_and_join::<4, 0, SCALED>(fused, row, classes, marks, length),
                $(padded if padded == 8 * $length => walk_and_join::<8, $length, SCALED>(fused, row, classes, marks, length),)*
                _ => unreachable!("blocks are padded to a known length"),
            }
        }
    };
}

#[cfg(feature = "alloc")]
lane_lengths!(100 132 196 272 400 560 784 1056);
#[cfg(not(feature = "alloc"))]
lane_lengths!(100 132);

/// The most classes that one walk takes.
pub(super) const LONGEST: usize = 8 * LANE_LENGTHS[LANE_LENGTHS.len() - 1];

/// The length to which a block of `length` classes is padded.
#[inline]
pub(super) fn padded(length: usize) -> usize {
    match length {
        ..=FOUR_LANES => length.next_multiple_of(4),
        _ => LANE_LENGTHS
            .iter()
            .map(|lane| 8 * lane)
            .find(|&padded| padded >= length)
            .unwrap_or(LONGEST),
    }
}

/// Fills `length` marks for the input from `position` on, and a chunk of zeros after them. If the
/// window has one byte less, the last mark is for the end of the input. `classes` is padded.
#[allow(
    clippy::too_many_arguments,
    reason = "the two callers keep the buffers in different places"
)]
#[inline]
pub(super) fn walk(
    vectors: Vectors,
    automaton: &Automaton<'_>,
    window: Window<'_>,
    position: usize,
    mode: ModeId,
    classes: &mut [u8],
    marks: &mut [u16],
    length: usize,
) {
    let (fused, first) = (&automaton.fused, position - window.base);
    let (symbols, padding) = classes.split_at_mut(length.min(window.bytes.len() - first));
    classify(vectors, &automaton.alphabet, window.bytes, first, symbols);
    padding.fill(Class::END.0 as u8);
    let row = fused.starts.get(automaton.start_index(mode, window.bytes, first)) as usize;
    if fused.scale == 1 {
        walk_lanes::<false>(fused, row, classes, marks, length);
    } else {
        walk_lanes::<true>(fused, row, classes, marks, length);
    }
    marks[length..length + CHUNK].fill(0);
    // The mark at a token's first byte is never read as that token's.
    if Mark(marks[0]) == Mark::SLOW {
        marks[1] = Mark::SLOW.0;
    }
}

/// A `LENGTH` of 0 means that it follows from `classes`.
#[inline(never)]
fn walk_and_join<const LANES: usize, const LENGTH: usize, const SCALED: bool>(
    fused: &Fused<'_>,
    row: usize,
    classes: &[u8],
    marks: &mut [u16],
    length: usize,
) {
    let lane_length = if LENGTH == 0 { classes.len() / LANES } else { LENGTH };
    let (steps, scale, mut rows) =
        (fused.steps, if SCALED { fused.scale } else { 1 }, [row; LANES]);
    let (mut rest_of_classes, mut rest_of_marks) = (classes, &mut *marks);
    let mut lanes: [(&[u8], &mut [u16]); LANES] = core::array::from_fn(|_| {
        let (lane_classes, lane_marks);
        (lane_classes, rest_of_classes) = rest_of_classes.split_at(lane_length);
        (lane_marks, rest_of_marks) = core::mem::take(&mut rest_of_marks).split_at_mut(lane_length);
        (lane_classes, lane_marks)
    });
    for index in 0..lane_length {
        for (row, (classes, marks)) in rows.iter_mut().zip(&mut lanes) {
            let step = steps.get(*row + usize::from(classes[index]));
            marks[index] = step as u16;
            *row = (step >> 16) as usize * scale;
        }
    }
    join(fused, &mut { rows }, lane_length, &classes[..length], marks);
}

#[inline(never)]
fn join(
    fused: &Fused<'_>,
    rows: &mut [usize],
    lane_length: usize,
    classes: &[u8],
    marks: &mut [u16],
) {
    for lane in 1..rows.len() {
        let range =
            (lane * lane_length).min(classes.len())..((lane + 1) * lane_length).min(classes.len());
        if let Some(row) = repair(fused, rows[lane - 1], &classes[range.clone()], &mut marks[range])
        {
            rows[lane] = row;
        }
    }
}

/// Walks a lane again from its true first row. Gives the true last row if the walks never meet.
fn repair(fused: &Fused<'_>, mut row: usize, classes: &[u8], marks: &mut [u16]) -> Option<usize> {
    let (steps, marks) = (fused.steps, &mut marks[..classes.len()]);
    let mut index = 0;
    while index < classes.len() {
        let step = steps.get(row + usize::from(classes[index]));
        let mark = step as u16;
        if marks[index] == mark && Mark(mark).boundary().is_some() {
            return None;
        }
        marks[index] = mark;
        index += 1;
        let next = (step >> 16) as usize * fused.scale;
        if next == row && mark == 0 {
            // In a comment or a string the row stays the same, so these loads need not wait.
            while index < classes.len() && steps.get(row + usize::from(classes[index])) == step {
                marks[index] = 0;
                index += 1;
            }
        }
        row = next;
    }
    Some(row)
}
