//! From a stretch to its rule.

use super::{Entry, Text, WINDOW, Windows, processor};

/// The entry of the stretch from `start` through `last`, unless it is hard.
#[inline(always)]
pub(super) fn look_up(
    windows: &Windows<'_>,
    part: u16,
    text: &Text,
    start: usize,
    last: usize,
) -> Option<Entry> {
    let (doubts, rest) = windows.bytes.split_at(256);
    let (marks, rest) = rest.split_at(8 * WINDOW);
    let (displacements, rest) = rest.split_at(4 * windows.buckets);
    let (keys, parts) = rest.split_at(8 * windows.slots);
    let size = 4 * (256 + windows.slots);
    let part = if parts.len() == size { 0 } else { usize::from(part).min(parts.len() / size - 1) };
    let entries = &parts[part * size..][..size];

    let word = u64::from_le_bytes(item(&text[start..], 0));
    let other = u32::from_le_bytes(item(entries, usize::from(word as u8)));
    let raised = doubts[usize::from(text[last + 1])];
    if windows.has_rare_keys {
        if other as u8 & raised == 0 {
            return Some(Entry(other));
        }
        crate::seldom();
    }
    let mark = u64::from_le_bytes(item(marks, last.wrapping_sub(start) % WINDOW));
    let key = Windows::key(word, mark, windows.folds);
    let hash = key.wrapping_mul(windows.multiplier);
    let slot = if windows.buckets == 0 {
        Windows::pick(hash, windows.slots)
    } else {
        let displacement = item(displacements, Windows::pick(hash, windows.buckets));
        Windows::displace(hash, u32::from_le_bytes(displacement), windows.slots)
    };
    let known = u32::from_le_bytes(item(entries, 256 + slot));
    let entry = processor::if_equal(key, u64::from_le_bytes(item(keys, slot)), known, other);
    (entry as u8 & raised == 0).then_some(Entry(entry))
}

#[inline(always)]
fn item<const SIZE: usize>(table: &[u8], index: usize) -> [u8; SIZE] {
    let Some(&bytes) = table[SIZE * index..].first_chunk() else { crate::impossible() };
    bytes
}
