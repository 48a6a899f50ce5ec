//! Finds a hash that gives each key a slot of its own.

use lexgen_runtime::windows::Windows;

/// How many multipliers are tried for each size of the table.
const TRIES: usize = 600;
/// A hash without displacements is quicker, but needs many more slots than keys. It gets this many.
const MOST_PLAIN_SLOTS: usize = 512;

/// The fields of [`Windows`] describe these.
pub(super) struct Hash {
    pub multiplier: u64,
    pub slots: usize,
    pub displacements: Vec<u32>,
}

impl Hash {
    pub(super) fn new(keys: &[u64]) -> Self {
        // Any odd numbers will do. These are the same at each build.
        let mut multiplier: u64 = 0x9E37_79B9_7F4A_7C15;
        let fewest = (keys.len() + keys.len() / 4).next_power_of_two().max(4);
        let plain = (0..).map(|it| fewest << it).take_while(|&slots| slots <= MOST_PLAIN_SLOTS);
        // With more keys than this, hardly any multiplier will do.
        let plain = plain.filter(|slots| keys.len().pow(2) <= 12 * slots).map(|slots| (slots, 0));
        let sizes = plain.chain((0..).map(|it| (fewest << it, fewest << it >> 1)));
        let tries = |size: (usize, usize)| {
            std::iter::repeat_n(size, if size.1 == 0 { TRIES } else { TRIES / 30 })
        };
        let found = sizes.flat_map(tries).find_map(|(slots, buckets)| {
            multiplier = (multiplier ^ multiplier >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9) | 1;
            let mut hash = Self { multiplier, slots, displacements: vec![0; buckets] };
            let works = if buckets == 0 { hash.separates(keys) } else { hash.displace(keys) };
            works.then_some(hash)
        });
        found.expect("the sizes never end")
    }

    pub(super) fn slot(&self, key: u64) -> usize {
        let hash = key.wrapping_mul(self.multiplier);
        match self.displacements.len() {
            0 => Windows::pick(hash, self.slots),
            buckets => Windows::displace(
                hash,
                self.displacements[Windows::pick(hash, buckets)],
                self.slots,
            ),
        }
    }

    fn separates(&self, keys: &[u64]) -> bool {
        let mut is_taken = vec![false; self.slots];
        keys.iter().all(|&key| !std::mem::replace(&mut is_taken[self.slot(key)], true))
    }

    /// Each bucket, the largest first, gets the first displacement that moves its keys to free slots.
    fn displace(&mut self, keys: &[u64]) -> bool {
        let buckets = self.displacements.len();
        let mut groups: Vec<_> = (0..buckets).map(|bucket| (bucket, Vec::new())).collect();
        for &key in keys {
            let group = &mut groups[Windows::pick(key.wrapping_mul(self.multiplier), buckets)].1;
            if group.contains(&self.slot(key)) {
                return false;
            }
            group.push(self.slot(key));
        }
        groups.sort_by_key(|(_, group)| std::cmp::Reverse(group.len()));
        let mut is_taken = vec![false; self.slots];
        for (bucket, group) in groups {
            let is_free = |by: &usize| group.iter().all(|slot| !is_taken[slot ^ by]);
            let Some(by) = (0..self.slots).find(is_free) else { return false };
            self.displacements[bucket] = by as u32;
            group.iter().for_each(|slot| is_taken[slot ^ by] = true);
        }
        true
    }
}
