//! The second pass over a block: a mark for each class, from the fused table.
//!
//! One walk waits for each load before it can start the next, so the block is cut into lanes that
//! step together. Each lane but the first guesses that a token starts where it does. The true
//! state is then carried over each seam until both walks end a token in the same way at the same
//! byte, after which they agree. A bad guess costs time, never a token.

use crate::format::{Fused, Mark};

const LANES: usize = 8;

/// Declares the lane lengths. Each is compiled apart, which makes the lanes' addresses constant.
/// The long ones are no powers of two, or the lanes would compete for the same cache sets.
macro_rules! lane_lengths {
    ($($length:literal)*) => {
        const LANE_LENGTHS: &[usize] = &[$($length),*];

        fn walk_lanes<const SCALED: bool>(
            fused: &Fused<'_>,
            classes: &[u8],
            marks: &mut [u16],
            rows: &mut [usize; LANES],
        ) {
            match classes.len() / LANES {
                $($length => walk_lanes_of::<$length, SCALED>(fused, classes, marks, rows),)*
                _ => unreachable!("blocks are padded to a known length"),
            }
        }
    };
}

#[cfg(feature = "alloc")]
lane_lengths!(24 40 68 132 196 264 528 1056);
#[cfg(not(feature = "alloc"))]
lane_lengths!(24 40 68 132);

/// The most classes that one walk takes.
pub(super) const LONGEST: usize = LANES * LANE_LENGTHS[LANE_LENGTHS.len() - 1];

/// The length to which a block of `length` classes is padded.
pub(super) fn padded(length: usize) -> usize {
    LANE_LENGTHS.iter().map(|lane| lane * LANES).find(|&padded| padded >= length).unwrap_or(LONGEST)
}

/// Fills the first `length` marks, starting from the row at offset `start`.
pub(super) fn walk(
    fused: &Fused<'_>,
    start: usize,
    classes: &[u8],
    marks: &mut [u16],
    length: usize,
) {
    let mut rows = [start; LANES];
    if fused.scale == 1 {
        walk_lanes::<false>(fused, classes, marks, &mut rows);
    } else {
        walk_lanes::<true>(fused, classes, marks, &mut rows);
    }
    let lane_length = classes.len() / LANES;
    for lane in 1..LANES {
        let range = (lane * lane_length).min(length)..((lane + 1) * lane_length).min(length);
        if let Some(row) = repair(fused, rows[lane - 1], &classes[range.clone()], &mut marks[range])
        {
            rows[lane] = row;
        }
    }
}

#[inline(never)]
fn walk_lanes_of<const LENGTH: usize, const SCALED: bool>(
    fused: &Fused<'_>,
    classes: &[u8],
    marks: &mut [u16],
    ends: &mut [usize; LANES],
) {
    let (classes, marks) = (&classes[..LANES * LENGTH], &mut marks[..LANES * LENGTH]);
    let (steps, scale) = (fused.steps, if SCALED { fused.scale } else { 1 });
    let mut rows = *ends;
    for index in 0..LENGTH {
        for (lane, row) in rows.iter_mut().enumerate() {
            let step = steps.get(*row + usize::from(classes[lane * LENGTH + index]));
            marks[lane * LENGTH + index] = step as u16;
            *row = (step >> 16) as usize * scale;
        }
    }
    *ends = rows;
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
