//! Writes the tables.

use std::collections::BTreeMap;

use lexgen_runtime::format::Outcome;
use lexgen_runtime::windows::{Entry, Windows};

use super::graph::Verdict;
use super::listing::verdict_of_key;
use super::steps::{AnyBytes, members};
use super::{Chosen, Plan};
use crate::Compiled;

/// How many multipliers are tried for each size of the table.
const TRIES: usize = 600;
/// A hash without displacements is quicker, but needs many more slots than keys. It gets this many.
const MOST_PLAIN_SLOTS: usize = 512;

pub(super) fn write(compiled: &Compiled, chosen: &[Chosen]) -> Plan {
    let mut plan = Plan { folds: super::folds(compiled), ..Plan::default() };
    if chosen.is_empty() {
        return plan;
    }
    let mut texts = BTreeMap::new();
    for text in chosen.iter().flat_map(|mode| &mode.listing.listed) {
        let first_bytes = std::array::from_fn(|index| text.get(index).copied().unwrap_or(0));
        texts.insert(Windows::key(first_bytes, text.len(), plan.folds), &text[..]);
    }
    plan.arrange(&texts.keys().copied().collect::<Vec<_>>());
    plan.modes = vec![[Windows::NO_ROLES, 0]; compiled.grammar.modes.len()];
    let (mut doubts, mut parts) = (Vec::new(), Vec::new());
    for Chosen { mode, cutter, graph, listing } in chosen {
        let firsts = listing.firsts.into_iter().chain([Verdict::Hard; 128]);
        let mut part: Vec<u32> = firsts.map(|it| plan.entry(compiled, it, &mut doubts).0).collect();
        part.resize(256 + plan.keys.len(), Entry::HARD.0);
        for (&key, text) in &texts {
            let slot = Windows::slot(key, plan.multiplier, plan.keys.len(), &plan.displacements);
            part[256 + slot] =
                plan.entry(compiled, verdict_of_key(graph, text, plan.folds), &mut doubts).0;
        }
        plan.modes[mode.index()] = [place(&mut plan.roles, cutter.pack()), place(&mut parts, part)];
    }
    plan.entries = parts.concat();
    plan.doubts = vec![Entry::HARD.0 as u8; 256];
    for (index, AnyBytes { ascii, beyond }) in doubts.into_iter().enumerate() {
        for byte in members(ascii).chain((128..=255).filter(|_| beyond)) {
            plan.doubts[usize::from(byte)] |= 2 << index;
        }
    }
    plan
}

/// Where `value` stands in `list`, to which it is added if it is new.
fn place<T: PartialEq>(list: &mut Vec<T>, value: T) -> u16 {
    let index = list.iter().position(|known| *known == value).unwrap_or(list.len());
    list.extend((index == list.len()).then_some(value));
    index as u16
}

/// The bits for `bytes`, among the sets of `doubts`. There is room for seven.
fn bits_for(bytes: AnyBytes, doubts: &mut Vec<AnyBytes>) -> u8 {
    let (mut bits, mut covered) = (0, AnyBytes::default());
    for (index, set) in doubts.iter().enumerate() {
        if set.ascii & !bytes.ascii == 0 && set.beyond <= bytes.beyond {
            bits |= 2 << index;
            covered.add(*set);
        }
    }
    let rest =
        AnyBytes { ascii: bytes.ascii & !covered.ascii, beyond: bytes.beyond && !covered.beyond };
    if rest == AnyBytes::default() {
        return bits;
    } else if doubts.len() < 7 {
        doubts.push(AnyBytes::default());
    }
    // The first are those of words, which are the most common stretches. So only the last grows.
    let last = doubts.len() - 1;
    doubts[last].add(rest);
    bits | 2 << last
}

impl Plan {
    fn entry(
        &mut self,
        compiled: &Compiled,
        verdict: Verdict,
        doubts: &mut Vec<AnyBytes>,
    ) -> Entry {
        let Verdict::Easy(rule, bytes) = verdict else { return Entry::HARD };
        let flags = match compiled.grammar.rules[rule.index()].is_dropped() {
            true => Outcome::DROPPED,
            false if compiled.is_plain(rule) => 0,
            false => Outcome::ACTS,
        };
        self.flags |= flags;
        Entry::new(Outcome::new(rule, flags), bits_for(bytes, doubts))
    }

    /// Finds a hash that gives each of `keys` a slot of its own.
    fn arrange(&mut self, keys: &[u64]) {
        // Any odd numbers will do. These are the same at each build.
        self.multiplier = 0x9E37_79B9_7F4A_7C15;
        let fewest = (keys.len() + keys.len() / 4).next_power_of_two().max(4);
        let plain = (0..).map(|it| fewest << it).take_while(|&slots| slots <= MOST_PLAIN_SLOTS);
        // With more keys than this, hardly any multiplier will do.
        let plain = plain.filter(|slots| keys.len().pow(2) <= 12 * slots).map(|slots| (slots, 0));
        for (slots, buckets) in plain.chain((0..).map(|it| (fewest << it, fewest << it >> 1))) {
            for _ in 0..if buckets == 0 { TRIES } else { TRIES / 30 } {
                let mixed = self.multiplier ^ self.multiplier >> 31;
                self.multiplier = mixed.wrapping_mul(0xBF58_476D_1CE4_E5B9) | 1;
                if self.fill(keys, slots, buckets).is_some() {
                    return;
                }
            }
        }
    }

    /// Each bucket, the largest first, gets the first displacement that moves its keys to free slots.
    fn fill(&mut self, keys: &[u64], slots: usize, buckets: usize) -> Option<()> {
        let mut is_taken = vec![false; slots];
        let mut groups: Vec<_> = (0..buckets).map(|index| (index, Vec::new())).collect();
        for &key in keys {
            let slot = Windows::slot(key, self.multiplier, slots, &[]);
            let is_new = if buckets == 0 {
                !std::mem::replace(&mut is_taken[slot], true)
            } else {
                let group =
                    &mut groups[Windows::bucket(key.wrapping_mul(self.multiplier), buckets)].1;
                let is_new = !group.contains(&slot);
                group.push(slot);
                is_new
            };
            is_new.then_some(())?;
        }
        groups.sort_by_key(|(_, group)| std::cmp::Reverse(group.len()));
        self.displacements = vec![0; buckets];
        for (index, group) in groups {
            let by =
                (0..slots.min(1 << 16)).find(|by| group.iter().all(|slot| !is_taken[slot ^ by]))?;
            self.displacements[index] = by as u16;
            group.iter().for_each(|slot| is_taken[slot ^ by] = true);
        }
        self.keys = vec![0; slots];
        for &key in keys {
            self.keys[Windows::slot(key, self.multiplier, slots, &self.displacements)] = key;
        }
        Some(())
    }
}
