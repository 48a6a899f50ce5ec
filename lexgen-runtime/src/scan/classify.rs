//! The first pass over a block: a class for each byte.

use super::vector::Vectors;
use crate::format::{Alphabet, Class};

/// Fills `classes` for the bytes from `start` on.
#[inline]
pub(super) fn classify(
    vectors: Vectors,
    alphabet: &Alphabet<'_>,
    bytes: &[u8],
    start: usize,
    classes: &mut [u8],
) {
    let is_ascii = vectors.translate(alphabet.bytes, &bytes[start..start + classes.len()], classes);
    if alphabet.decodes && !(is_ascii && alphabet.reads_characters()) {
        decode(vectors, alphabet, bytes, start, classes);
    }
}

#[inline(never)]
fn decode(
    vectors: Vectors,
    alphabet: &Alphabet<'_>,
    bytes: &[u8],
    start: usize,
    classes: &mut [u8],
) {
    let mut places = [0; 256 + 64];
    for (start, chunk) in (start..).step_by(256).zip(classes.chunks_mut(256)) {
        // Gathered first, since a branch for each byte would be mispredicted in mixed text.
        let count = vectors.find(Class::DECODE.0 as u8, chunk, &mut places);
        for &place in &places[..count] {
            chunk[usize::from(place)] = alphabet.decode(bytes, start + usize::from(place)).0 as u8;
        }
    }
}
