//! What is certain about a simulation that has paused, whatever input comes.

use alloc::vec;
use alloc::vec::Vec;

use super::{Debt, Judge, Node, Stepper, Thread, Tnfa, survivors};
use crate::format::{Alphabet, Neighbor};
use crate::scan::Outlook;

/// Where some input can lead.
#[derive(Clone, PartialEq)]
pub(super) struct Future {
    pub threads: Vec<Thread>,
    pub behind: Neighbor,
    pub has_accepted: bool,
}

/// The judge of input that has not come. It notes whether it has been asked.
struct Doubt(bool);

impl Judge for Doubt {
    #[inline]
    fn pass(&mut self, _test: Node, _owes: Debt) -> Option<Debt> {
        self.0 = true;
        None
    }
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
            let mut doubt = Doubt(false);
            stepper.close(tnfa, &future.threads, around, &mut doubt);
            match stepper.accepts.first().map(|path| &tnfa.rules[path.rule.index()]) {
                Some(_) if outlook == Outlook::Matches => continue,
                Some(rule) if !rule.is_dropped || rule.end_distance != Some(0) => return false,
                _ if doubt.0 => return false,
                _ => {}
            }
            let reads = |&index: &u32| tnfa.contains(stepper.reached[index as usize].set, class);
            let chosen: Vec<u32> = (0..stepper.reached.len() as u32).filter(reads).collect();
            let mut later = Future {
                threads: Vec::new(),
                has_accepted: future.has_accepted || !stepper.accepts.is_empty(),
                behind: alphabet.seen_from_after(class),
            };
            survivors(&stepper.reached, &chosen, &mut later.threads);
            if !later.threads.is_empty() {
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
