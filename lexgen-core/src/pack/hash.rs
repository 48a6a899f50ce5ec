//! The keywords' perfect hash table.

use std::collections::HashMap;

use lexgen_tables::{Keywords, Outcome, Spelling};

use super::keywords::Keyword;
use crate::order;
use crate::perfect_hash::{Multipliers, displace};
use crate::tdfa::StateId;

/// How many multipliers are tried before the table is doubled.
const TRIES: usize = 64;

/// The owner of what [`Keywords`] borrows, whose fields describe these.
#[derive(Clone, Debug, Default)]
pub struct Table {
    groups: Vec<u16>,
    overhang: usize,
    shift: u32,
    multiplier: u64,
    folding: u64,
    displacements: Vec<u16>,
    bits: u32,
    slots: Vec<[u64; 3]>,
    spellings: Vec<[u32; 3]>,
    text: Vec<u8>,
}

/// One of [`Keywords::slots`], before it is packed.
#[derive(Clone, Copy, Default)]
struct Slot {
    word: u64,
    folds: u64,
    /// 0 if the slot is free.
    tag: u32,
    outcome: u32,
}

impl Table {
    /// `openings` has the state of each, and `outcomes` is by rule.
    pub(super) fn new(keywords: &[Keyword], openings: &[StateId], outcomes: &[Outcome]) -> Self {
        let mut table = Self::default();
        if keywords.is_empty() {
            return table;
        }
        if keywords.iter().any(|keyword| keyword.folds.iter().any(|&fold| fold != 0)) {
            table.folding = Keywords::CASE;
        }
        let lengths = keywords.iter().filter(|keyword| keyword.overhangs).map(|it| it.bytes.len());
        table.overhang = lengths.max().unwrap_or(0);
        // The spellings that the hash cannot tell apart.
        let mut alike = Vec::new();
        for spelling in table.group(keywords, openings, outcomes) {
            let word = Keywords::word(spelling.bytes) | table.folding;
            let tag = Keywords::tag(spelling.group, spelling.bytes.len());
            alike.push(((tag, word), spelling));
        }
        let (mut slots, mut in_full) = (Vec::new(), Vec::new());
        for ((tag, word), spellings) in order::grouped(alike) {
            slots.push(match spellings[..] {
                [only]
                    if only.bytes.len() <= 8 && (table.overhang == 0 || only.bytes.is_ascii()) =>
                {
                    let [word, folds] = [only.bytes, only.folds].map(Keywords::word);
                    Slot { word, folds, tag, outcome: only.outcome.0 }
                }
                _ => {
                    in_full.extend(spellings);
                    Slot { word, folds: table.folding, tag, outcome: Outcome::NAME }
                }
            });
        }
        order::sort_by(&mut in_full, |one, other| one.order(other.group, other.bytes));
        for Spelling { group, outcome, bytes, folds } in in_full {
            let sizes = u32::from(group) << 8 | bytes.len() as u32;
            table.spellings.push([sizes, outcome.0, table.text.len() as u32]);
            table.text.extend(bytes.iter().chain(folds));
        }
        table.arrange(&slots);
        table
    }

    /// Gives the openings that have the same keywords one group, and spells each group's once.
    fn group<'k>(
        &mut self,
        keywords: &'k [Keyword],
        openings: &[StateId],
        outcomes: &[Outcome],
    ) -> Vec<Spelling<'k>> {
        let mut by_start = HashMap::<StateId, Vec<_>>::new();
        for Keyword { start, bytes, folds, rule, .. } in keywords {
            by_start.entry(*start).or_default().push((&bytes[..], &folds[..], *rule));
        }
        by_start.values_mut().for_each(|list| order::sort_by(list, Ord::cmp));
        let (mut groups, mut spellings) = (HashMap::new(), Vec::new());
        for start in openings {
            let (list, next) =
                (by_start.get(start).map_or(&[][..], |list| list), groups.len() as u16);
            let group = *groups.entry(list).or_insert(next);
            self.groups.push(group);
            spellings.extend(list.iter().filter(|_| group == next).map(|&(bytes, folds, rule)| {
                // A keyword's own rule may be a name elsewhere, but this text has been looked up.
                let outcome = Outcome(outcomes[rule.index()].0 & !Outcome::NAME);
                Spelling { group, outcome, bytes, folds }
            }));
        }
        if groups.len() == 1 {
            self.groups.clear();
        }
        spellings
    }

    /// Finds multipliers and displacements that give each of `slots` a place of its own.
    fn arrange(&mut self, slots: &[Slot]) {
        let mut multipliers = Multipliers::new();
        let fewest_bits = (slots.len() + slots.len() / 16).next_power_of_two().ilog2().max(2) - 1;
        for attempt in 0.. {
            (self.bits, self.multiplier) =
                (fewest_bits + (attempt / TRIES) as u32, multipliers.draw());
            // No multiplier parts two keys that the tag makes equal, but another shift does.
            self.shift = attempt as u32 / 8 % 40;
            if self.displace(slots).is_some() {
                return;
            }
        }
    }

    fn displace(&mut self, slots: &[Slot]) -> Option<()> {
        let count = 2 << self.bits;
        let hashes = slots.iter().map(|slot| self.view().hash(slot.word, slot.tag));
        let keys: Vec<_> = hashes.map(|(bucket, place)| (bucket, place % count)).collect();
        self.displacements = displace(&keys, count / 2, count)?;
        // A free slot has the tag of an empty token, and so must not have its bytes too.
        let mut table = vec![Slot { word: 1, ..Slot::default() }; count];
        for (&(bucket, place), slot) in keys.iter().zip(slots) {
            table[place ^ usize::from(self.displacements[bucket])] = *slot;
        }
        self.slots = table
            .iter()
            .map(|it| [it.word, it.folds, u64::from(it.tag) | u64::from(it.outcome) << 32])
            .collect();
        Some(())
    }

    pub(super) fn view(&self) -> Keywords<'_> {
        Keywords {
            groups: &self.groups,
            overhang: self.overhang,
            shift: self.shift,
            multiplier: self.multiplier,
            folding: self.folding,
            displacements: &self.displacements,
            bits: self.bits,
            slots: &self.slots,
            spellings: &self.spellings,
            text: &self.text,
        }
    }
}
