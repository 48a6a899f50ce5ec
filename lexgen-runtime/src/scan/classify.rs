//! The first pass over a block: a class for each byte.

use super::vector::Vectors;
use crate::format::{Alphabet, Class};

/// Fills `classes` for the bytes from `start` on.
pub(super) fn classify(
    vectors: Vectors,
    alphabet: &Alphabet<'_>,
    bytes: &[u8],
    start: usize,
    classes: &mut [u8],
) {
    let input = &bytes[start..start + classes.len()];
    let done = vectors.translate(alphabet.bytes, input, classes);
    for (class, &byte) in classes[done..].iter_mut().zip(&input[done..]) {
        *class = alphabet.bytes[usize::from(byte)];
    }
    if alphabet.decodes {
        for (index, chunk) in classes.chunks_mut(256).enumerate() {
            decode(alphabet, bytes, start + index * 256, chunk);
        }
    }
}

fn decode(alphabet: &Alphabet<'_>, bytes: &[u8], start: usize, classes: &mut [u8]) {
    const DECODE: u8 = Class::DECODE.0 as u8;
    if !classes.iter().fold(false, |any, &class| any | (class == DECODE)) {
        return;
    }
    // Gathered first, since a branch for each byte would be mispredicted in mixed text.
    let mut places = [0u8; 256];
    let mut count = 0;
    for (place, &class) in classes.iter().enumerate() {
        places[count & 255] = place as u8;
        count += usize::from(class == DECODE);
    }
    for &place in &places[..count] {
        let place = usize::from(place);
        classes[place] = alphabet.decode(bytes, start + place).0 as u8;
    }
}
