//! What is certain about a scan that has paused, whatever input comes.

use alloc::vec;
use alloc::vec::Vec;

use super::config::Config;
use super::states::States;
use super::walk::{Course, Place};
use crate::format::{Alphabet, Neighbor, Outcome};
use crate::scan::Outlook;
use crate::threads::{Debt, Judge, Node, Stepper, Thread, Tnfa, survivors};

/// Where some input can lead.
#[derive(Clone, PartialEq)]
struct Prospect {
    threads: Vec<Thread>,
    behind: Neighbor,
    has_accepted: bool,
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
pub fn is_certain(
    tnfa: &Tnfa,
    alphabet: &Alphabet<'_>,
    stepper: &mut Stepper,
    now: Config,
    outlook: Outlook,
) -> bool {
    let now = Prospect { threads: now.threads, behind: now.behind, has_accepted: false };
    let (mut prospects, mut next) = (vec![now], 0);
    while let Some(prospect) = prospects.get(next).cloned() {
        next += 1;
        for class in alphabet.classes_and_end() {
            let around = Neighbor::pair(prospect.behind, alphabet.seen_from_before(class));
            let mut doubt = Doubt(false);
            stepper.close(tnfa, &prospect.threads, around, &mut doubt);
            match stepper.accepts.first().map(|path| &tnfa.rules[path.rule.index()]) {
                Some(_) if outlook == Outlook::Matches => continue,
                Some(rule) if rule.flags != Outcome::DROPPED || rule.end_distance != Some(0) => {
                    return false;
                }
                _ if doubt.0 => return false,
                _ => {}
            }
            let reads = |&index: &u32| tnfa.contains(stepper.reached[index as usize].set, class);
            let chosen: Vec<u32> = (0..stepper.reached.len() as u32).filter(reads).collect();
            let mut later = Prospect {
                threads: Vec::new(),
                has_accepted: prospect.has_accepted || !stepper.accepts.is_empty(),
                behind: alphabet.seen_from_after(class),
            };
            survivors(&stepper.reached, &chosen, &mut later.threads);
            if !later.threads.is_empty() {
                prospects.extend((!prospects.contains(&later)).then_some(later));
            } else if !later.has_accepted {
                return false;
            }
        }
        if prospects.len() > Outlook::MOST_STATES {
            return false;
        }
    }
    true
}

impl Course<'_> {
    /// Whether no thread can read on and the same accept wins whatever comes next. The window ends at `place`.
    #[cold]
    #[inline]
    pub fn is_decided(&mut self, place: Place) -> bool {
        self.turn_to(place.position);
        self.states.load(place.row);
        let (text, States { config, stepper, .. }) = (self.text, &mut *self.states);
        let mut outcomes = text.alphabet.classes_and_end().map(|class| {
            let around = Neighbor::pair(config.behind, text.alphabet.seen_from_before(class));
            let mut hearing = self.oracle.at(text, place.position);
            stepper.close(text.tnfa, &config.threads, around, &mut hearing);
            let (path, mut effects) = (*stepper.accepts.first()?, Vec::new());
            stepper.effects(path, &mut effects);
            let stops = stepper.reached.is_empty() && !hearing.is_starved;
            stops.then_some((path.rule, path.origin, effects))
        });
        let first = outcomes.next().flatten();
        first.is_some() && outcomes.all(|outcome| outcome == first)
    }
}
