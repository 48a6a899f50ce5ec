//! Which records get a copy of the modes and the state, from which lexing can start again.
//!
//! A state that grows, such as an interner, would take quadratic time and memory if all did. Its size cannot be seen,
//! but it has a bound, its *weight*: how many records it takes to get there from the first state. A state that repeats
//! comes back to a copy, and so stays light. A heavy one is only compared and copied after half its weight in records,
//! which costs a constant for each. So the copies of a state that never repeats lie twice as far apart each time.

use alloc::collections::VecDeque;

use super::record::{Start, Weighed};
use crate::Streams;
use crate::lexer::{Cursor, Frozen};

/// Up to this weight, every record has a start.
const LIGHT: usize = 24;
/// How many copies a record can share.
const KNOWN: usize = 64;
/// The same for a state whose copy costs no more than a look.
const KNOWN_IF_FLAT: usize = 8;

/// The copies that later records may share. A list keeps the light ones between edits, or weights would only rise.
pub(super) struct Starts<L: Streams> {
    /// The last that was used is first.
    known: VecDeque<Start<L>>,
    /// That of the cursor's state.
    weight: usize,
    /// The records since a heavy state was last compared.
    unseen: usize,
}

impl<L: Streams> Clone for Starts<L> {
    fn clone(&self) -> Self {
        Self { known: self.known.clone(), ..*self }
    }
}

impl<L: Streams<State: Clone + PartialEq>> Starts<L> {
    const IS_FLAT: bool = L::COPY_STATE.is_some() && size_of::<L::State>() <= 1024;

    pub(super) fn new() -> Self {
        Self { known: VecDeque::new(), weight: 0, unseen: 0 }
    }

    /// Lexing goes on from `start`.
    pub(super) fn go_to(&mut self, start: &Start<L>) {
        (self.weight, self.unseen) = (start.weight, 0);
        self.known.retain(|other| !Frozen::ptr_eq(other, start));
        self.remember(start.clone());
    }

    pub(super) fn drop_heavy(&mut self) {
        self.known.retain(|start| start.weight <= LIGHT);
    }

    /// The start for the next record, if it gets one.
    #[inline(always)]
    pub(super) fn next(
        &mut self,
        cursor: &Cursor<L::State, L::Queued, L::Slots>,
    ) -> Option<&Start<L>> {
        match self.known.front() {
            Some(first)
                if (Self::IS_FLAT || first.weight <= LIGHT) && cursor.has(&first.setting) =>
            {
                self.weight = first.weight
            }
            _ => self.bring_forward(cursor)?,
        }
        self.known.front()
    }

    #[inline(never)]
    fn bring_forward(&mut self, cursor: &Cursor<L::State, L::Queued, L::Slots>) -> Option<()> {
        self.weight += usize::from(!Self::IS_FLAT);
        self.unseen += 1;
        let is_due = 2 * self.unseen >= self.weight;
        let is_it =
            |start: &Start<L>| (is_due || start.weight <= LIGHT) && cursor.has(&start.setting);
        match self.known.iter().position(is_it).and_then(|place| self.known.remove(place)) {
            Some(start) => {
                self.weight = start.weight;
                self.known.push_front(start);
            }
            None if is_due || self.weight <= LIGHT => {
                self.remember(Frozen::new(Weighed {
                    setting: cursor.setting(),
                    weight: self.weight,
                }));
            }
            None => return None,
        }
        self.unseen = 0;
        Some(())
    }

    /// Of the half that was used longest ago, the heaviest gives way.
    fn remember(&mut self, start: Start<L>) {
        let most = if Self::IS_FLAT { KNOWN_IF_FLAT } else { KNOWN };
        if self.known.len() == most {
            let heaviest = (most / 2..most).max_by_key(|&place| self.known[place].weight);
            self.known.remove(heaviest.unwrap_or(0));
        }
        self.known.push_front(start);
    }
}
