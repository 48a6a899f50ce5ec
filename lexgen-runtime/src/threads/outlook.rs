//! What is certain about a simulation that has paused, whatever input comes.

use alloc::vec;
use alloc::vec::Vec;

use super::{Claim, Pending, Stepper, Thread, Tnfa, survivors};
use crate::format::{Alphabet, Neighbor};
use crate::scan::Outlook;

/// Where some input can lead.
#[derive(Clone, PartialEq)]
pub(super) struct Future {
    pub threads: Vec<Thread>,
    pub pending: Vec<Pending>,
    pub behind: Neighbor,
    pub has_accepted: bool,
}

/// Whether `outlook` holds on every path from `now`.
#[inline]
pub(super) fn is_certain(
    tnfa: &Tnfa,
    alphabet: &Alphabet<'_>,
    stepper: &mut Stepper,
    now: Future,
    outlook: Outlook,
) -> bool {
    let (mut futures, mut next) = (vec![now], 0);
    while let Some(future) = futures.get(next).cloned() {
        next += 1;
        for class in alphabet.classes_and_end() {
            let around = Neighbor::pair(future.behind, alphabet.seen_from_before(class));
            stepper.close(tnfa, &future.threads, around);
            let decision = stepper.decide(tnfa, &future.pending, around, class);
            if let Some((rule, claim)) = decision.winner {
                let rule = &tnfa.rules[rule.index()];
                if outlook == Outlook::Matches {
                    continue;
                } else if !(rule.is_dropped
                    && rule.end_distance == Some(0)
                    && matches!(claim, Claim::Fresh(_)))
                {
                    return false;
                }
            }
            let reads = |&index: &u32| tnfa.contains(stepper.reached[index as usize].set, class);
            let chosen: Vec<u32> = (0..stepper.reached.len() as u32).filter(reads).collect();
            let mut later = Future {
                threads: Vec::new(),
                has_accepted: future.has_accepted || decision.winner.is_some(),
                pending: decision.pending.into_iter().map(|(pending, _)| pending).collect(),
                behind: alphabet.seen_from_after(class),
            };
            survivors(&stepper.reached, &chosen, &mut later.threads);
            if !later.threads.is_empty() || !later.pending.is_empty() {
                futures.extend((!futures.contains(&later)).then_some(later));
            } else if !later.has_accepted {
                return false;
            }
        }
        if futures.len() > Outlook::MOST_STATES {
            return false;
        }
    }
    true
}
