//! Finds a hash that gives each key a slot of its own.

use lexgen_tables::windows::Windows;

use crate::perfect_hash::{Multipliers, displace};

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
        let mut multipliers = Multipliers::new();
        let fewest = (keys.len() + keys.len() / 4).next_power_of_two().max(4);
        let plain = (0..).map(|it| fewest << it).take_while(|&slots| slots <= MOST_PLAIN_SLOTS);
        // With more keys than this, hardly any multiplier will do.
        let plain = plain.filter(|slots| keys.len().pow(2) <= 12 * slots).map(|slots| (slots, 0));
        let sizes = plain.chain((0..).map(|it| (fewest << it, fewest << it >> 1)));
        let tries = |size: (usize, usize)| {
            std::iter::repeat_n(size, if size.1 == 0 { TRIES } else { TRIES / 30 })
        };
        let found = sizes.flat_map(tries).find_map(|(slots, buckets)| {
            let multiplier = multipliers.draw();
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

    fn displace(&mut self, keys: &[u64]) -> bool {
        let buckets = self.displacements.len();
        let place = |&key: &u64| {
            (Windows::pick(key.wrapping_mul(self.multiplier), buckets), self.slot(key))
        };
        let found = displace(&Vec::from_iter(keys.iter().map(place)), buckets, self.slots);
        found.map(|all| self.displacements = all.into_iter().map(u32::from).collect()).is_some()
    }
}
