//! Writes the tables.

use lexgen_tables::windows::{Entry, WINDOW, Windows};
use lexgen_tables::{ModeId, Outcome, RuleId};

use super::graph::Verdict;
use super::hash::Hash;
use super::listing::verdict_of_key;
use super::steps::{AnyBytes, members};
use super::{Chosen, Plan};
use crate::Compiled;
use crate::order;
use crate::syntax::Change;

pub(super) fn write(compiled: &Compiled, chosen: &[Chosen]) -> Plan {
    let folds = super::folds(compiled);
    let mut plan = Plan { folds, ..Plan::default() };
    if chosen.is_empty() {
        return plan;
    }
    let mut texts = Vec::new();
    for text in chosen.iter().flat_map(|mode| &mode.listing.listed) {
        let first_bytes = std::array::from_fn(|index| text.get(index).copied().unwrap_or(0));
        let (word, mark) = (u64::from_le_bytes(first_bytes), Windows::mark(text.len()));
        texts.push((Windows::key(word, mark, plan.folds), &text[..]));
    }
    let texts = order::grouped(texts);
    plan.has_rare_keys = chosen.iter().all(|Chosen { listing, .. }| {
        let is_rare = |first: u8| {
            first.is_ascii_control() && listing.firsts[usize::from(first)] == Verdict::Hard
        };
        listing.listed.iter().all(|text| is_rare(text[0]))
    });
    let hash = Hash::new(&texts.iter().map(|it| it.0).collect::<Vec<_>>());
    (plan.multiplier, plan.slots, plan.buckets) =
        (hash.multiplier, hash.slots, hash.displacements.len());
    let mut keys = vec![0; hash.slots];
    texts.iter().for_each(|&(key, _)| keys[hash.slot(key)] = key);
    plan.modes = vec![[Windows::NO_ROLES, 0]; compiled.grammar.modes.len()];
    let (mut doubts, mut parts) = (Vec::new(), Vec::new());
    let has_gotos =
        (0..compiled.grammar.rules.len()).any(|it| goto(compiled, RuleId::new(it)).is_some());
    for Chosen { mode, cutter, graph, listing } in chosen {
        // A window only goes on in a mode that cuts as this one does.
        let next_part = |rule: RuleId| {
            let next = goto(compiled, rule).unwrap_or(*mode);
            let index = chosen.iter().position(|it| it.mode == next && it.cutter == *cutter)?;
            Some(if has_gotos { index as u16 } else { 0 })
        };
        let mut entry = |verdict: Verdict| plan.entry(compiled, verdict, next_part, &mut doubts).0;
        let firsts = listing.firsts.into_iter().chain([Verdict::Hard; 128]);
        let mut part: Vec<u32> = firsts.map(&mut entry).collect();
        part.resize(256 + hash.slots, Entry::HARD.0);
        for &(key, ref alike) in &texts {
            part[256 + hash.slot(key)] =
                entry(verdict_of_key(graph, alike[alike.len() - 1], folds));
        }
        let index = if has_gotos { parts.len() as u16 } else { place(&mut parts, part.clone()) };
        parts.extend(has_gotos.then_some(part));
        plan.modes[mode.index()] = [place(&mut plan.roles, cutter.pack()), index];
    }
    plan.bytes = vec![Entry::HARD.0 as u8; 256];
    for (index, AnyBytes { ascii, beyond }) in doubts.into_iter().enumerate() {
        for byte in members(ascii).chain((128..=255).filter(|_| beyond)) {
            plan.bytes[usize::from(byte)] |= 2 << index;
        }
    }
    plan.bytes.extend((1..=WINDOW).flat_map(|length| Windows::mark(length).to_le_bytes()));
    plan.bytes.extend(hash.displacements.iter().flat_map(|it| it.to_le_bytes()));
    plan.bytes.extend(keys.iter().flat_map(|it| it.to_le_bytes()));
    plan.bytes.extend(parts.concat().iter().flat_map(|it| it.to_le_bytes()));
    plan
}

/// The mode that a plain token of `rule` goes to.
fn goto(compiled: &Compiled, rule: RuleId) -> Option<ModeId> {
    let Some(Change::Goto(mode)) = compiled.grammar.rules[rule.index()].change else { return None };
    compiled.is_plain(rule).then_some(mode)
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
        next_part: impl Fn(RuleId) -> Option<u16>,
        doubts: &mut Vec<AnyBytes>,
    ) -> Entry {
        let Verdict::Easy(rule, bytes) = verdict else { return Entry::HARD };
        let Some(next_part) = next_part(rule) else { return Entry::HARD };
        let flags = match compiled.grammar.rules[rule.index()].is_dropped() {
            true => Outcome::DROPPED,
            false if compiled.is_plain(rule) => 0,
            false => Outcome::ACTS,
        };
        self.flags |= flags;
        Entry::new(Outcome::new(rule, flags), next_part, bits_for(bytes, doubts))
    }
}
