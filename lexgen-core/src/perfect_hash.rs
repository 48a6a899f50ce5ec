//! Hash and displace: keys fall into small buckets, and each bucket, the largest first, gets the first displacement that moves
//! its keys to free slots.

use std::cmp::Reverse;

use crate::order;

/// Odd numbers to try as a hash's multiplier. They are the same at each build.
pub(crate) struct Multipliers(u64);

impl Multipliers {
    pub(crate) fn new() -> Self {
        Self(0x9E37_79B9_7F4A_7C15)
    }

    pub(crate) fn draw(&mut self) -> u64 {
        self.0 = (self.0 ^ self.0 >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9).wrapping_add(1);
        self.0 | 1
    }
}

/// For each bucket, the bits to flip in the slots of its keys so that no two share one. `keys` has the bucket and the slot of each.
pub(crate) fn displace(keys: &[(usize, usize)], buckets: usize, slots: usize) -> Option<Vec<u16>> {
    let mut groups: Vec<(usize, Vec<usize>)> = (0..buckets).map(|it| (it, Vec::new())).collect();
    for &(bucket, slot) in keys {
        if groups[bucket].1.contains(&slot) {
            return None;
        }
        groups[bucket].1.push(slot);
    }
    order::sort_by_key(&mut groups, |(_, group)| Reverse(group.len()));
    let (mut displacements, mut is_taken) = (vec![0; buckets], vec![false; slots]);
    for (bucket, group) in groups {
        let by =
            (0..slots.min(1 << 16)).find(|by| group.iter().all(|slot| !is_taken[slot ^ by]))?;
        displacements[bucket] = by as u16;
        group.iter().for_each(|slot| is_taken[slot ^ by] = true);
    }
    Some(displacements)
}
