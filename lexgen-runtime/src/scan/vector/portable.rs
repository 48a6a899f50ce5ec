//! The loops for any processor.

use super::{Batch, CHUNK};
use crate::format::Mark;
use crate::scan::queue::CAPACITY;
use crate::scan::replay;

pub(super) fn translate(table: &[u8; 256], input: &[u8], output: &mut [u8]) -> bool {
    for (class, &byte) in output.iter_mut().zip(input) {
        *class = table[usize::from(byte)];
    }
    input.is_ascii()
}

pub(super) fn find(wanted: u8, bytes: &[u8], places: &mut [u8; 256 + 64]) -> usize {
    let mut count = 0;
    if bytes.iter().fold(false, |any, &byte| any | (byte == wanted)) {
        for (place, &byte) in bytes.iter().enumerate() {
            places[count % 256] = place as u8;
            count += usize::from(byte == wanted);
        }
    }
    count
}

pub(super) fn extract(batch: &mut Batch, marks: &[u16], mut offset: usize) -> usize {
    let mut count = batch.count;
    for chunk in marks[offset..].as_chunks().0 {
        if !Batch::has_room(count) {
            break;
        }
        let mut bits = top_bits(chunk, |word| word);
        while bits != 0 {
            let bit = bits.trailing_zeros() as usize % CHUNK;
            bits &= bits - 1;
            // A skipped token is written too, and overwritten: there is no branch to guess.
            batch.ends[count % CAPACITY] = (offset + bit) as u16;
            batch.kinds[count % CAPACITY] = chunk[bit] & Mark::INDEX;
            count += usize::from(chunk[bit] & Mark::KEPT != 0);
            batch.starts[count % CAPACITY] = (offset + bit) as u16;
        }
        offset += CHUNK;
    }
    batch.count = count;
    offset
}

pub(super) fn gather(marks: &[u16], offsets: &mut [u16]) -> usize {
    const LOW: u64 = 0x7FFF_7FFF_7FFF_7FFF;
    replay::gather(marks, offsets, |chunk| top_bits(chunk, |word| ((word & LOW) + LOW) & !word))
}

/// The top bit of each mark, after `test` has seen them four at a time.
#[inline(always)]
fn top_bits(chunk: &[u16; CHUNK], test: impl Fn(u64) -> u64) -> u32 {
    let mut bits = 0;
    for (index, four) in chunk.as_chunks::<4>().0.iter().enumerate() {
        let word = four.iter().rev().fold(0, |word, &mark| word << 16 | u64::from(mark));
        // The multiplication moves the four top bits next to each other.
        let tops = (test(word) & 0x8000_8000_8000_8000).wrapping_mul(0x0000_2000_4000_8001) >> 60;
        bits |= (tops as u32) << (4 * index);
    }
    bits
}
