//! The third pass over a block: from marks to a small batch of tokens, without the skipped ones.

use super::block::Block;
use super::vector::{CHUNK, Vectors};
use super::{Match, Window, short};
use crate::format::{Automaton, Class, Mark, ModeId, RuleId};

pub(super) const CAPACITY: usize = 256;
/// How far an undecided token's context is followed before the exact scanner gets it.
const LONGEST_GLANCE: usize = 32;

/// Tokens, as offsets in their block.
#[derive(Clone, Debug)]
pub(super) struct Batch {
    /// `starts[count]` is where the token after the last one starts.
    pub(super) starts: [u16; CAPACITY],
    pub(super) ends: [u16; CAPACITY],
    /// Boundary indexes, each replaced by its rule before it is handed out.
    pub(super) kinds: [u16; CAPACITY],
    pub(super) count: usize,
}

impl Batch {
    /// Whether the tokens of one more chunk of marks are sure to fit.
    #[inline(always)]
    pub(super) fn has_room(count: usize) -> bool {
        count < CAPACITY - CHUNK
    }
}

/// How far a closed queue was ready.
pub(crate) struct Suspension(usize);

#[derive(Clone, Debug)]
pub(super) struct Queue {
    /// The tokens from `next` up to `ready` can be handed out as they are.
    next: usize,
    ready: usize,
    /// The tokens before this have their rules, from `next` on.
    resolved: usize,
    /// The batch holds the tokens that start from `from` on and end before `until`.
    from: usize,
    until: usize,
    batch: Batch,
}

impl Queue {
    #[inline]
    pub(super) fn new() -> Self {
        let batch =
            Batch { starts: [0; CAPACITY], ends: [0; CAPACITY], kinds: [0; CAPACITY], count: 0 };
        Self { next: 0, ready: 0, resolved: 0, from: 0, until: 0, batch }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self, base: usize) -> Option<Match> {
        if self.next >= self.ready {
            return None;
        }
        let index = self.next % CAPACITY;
        self.next += 1;
        Some(Match {
            rule: RuleId(self.batch.kinds[index]),
            start: base + usize::from(self.batch.starts[index]),
            end: base + usize::from(self.batch.ends[index]),
        })
    }

    #[inline]
    pub(super) fn close(&mut self) -> Suspension {
        Suspension(core::mem::take(&mut self.ready))
    }

    #[inline]
    pub(super) fn reopen(&mut self, suspension: Suspension) {
        self.ready = suspension.0;
    }

    /// Empties the batch, to go on from the token at `offset`.
    #[inline]
    pub(super) fn restart(&mut self, offset: usize) {
        (self.next, self.ready, self.resolved, self.batch.count) = (0, 0, 0, 0);
        (self.from, self.until) = (offset, offset + 1);
        self.batch.starts[0] = offset as u16;
    }

    /// Readies the tokens from `position` on, where the walk started a token. If there are none,
    /// it moves `position` over the skipped ones to the token that the walk did not cut.
    #[inline(never)]
    pub(super) fn open(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        block: &Block,
        position: &mut usize,
    ) -> bool {
        self.seek(*position - block.base);
        while self.next == self.batch.count && self.until < block.length {
            let until = self.until;
            self.restart(self.batch.starts[self.next].into());
            let marks = &block.marks.all()[..block.length + CHUNK - 1];
            self.until = block.vectors().extract(&mut self.batch, marks, until);
        }
        self.resolve(automaton, window, block.base);
        if self.next >= self.ready {
            *position = block.base + usize::from(self.batch.starts[self.next]);
        }
        self.next < self.ready
    }

    /// Readies the tokens from `position` to the window's end, which is near. Gives the steps taken.
    #[inline(never)]
    pub(super) fn walk_short(
        &mut self,
        vectors: Vectors,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        position: usize,
        mode: ModeId,
    ) -> usize {
        self.restart(0);
        let steps = short::fill(vectors, automaton, window, position, mode, &mut self.batch);
        self.resolve(automaton, window, position);
        steps
    }

    fn seek(&mut self, offset: usize) {
        if offset < self.from || offset >= self.until {
            return self.restart(offset);
        }
        while self.next > 0 && usize::from(self.batch.starts[self.next - 1]) >= offset {
            self.next -= 1;
            self.resolved = 0;
        }
        while usize::from(self.batch.starts[self.next]) < offset {
            self.next += 1;
        }
    }

    /// Turns boundaries into rules, up to the first token that needs the exact scanner.
    fn resolve(&mut self, automaton: &Automaton<'_>, window: Window<'_>, base: usize) {
        let (first, count) = (self.next.max(self.resolved), self.batch.count);
        let rules = automaton.rules as u16;
        let kinds = &self.batch.kinds[first..count];
        self.ready = count;
        // In whole chunks, which need no loop for the rest. A stale kind only costs the search below.
        let chunks = &self.batch.kinds.as_chunks::<CHUNK>().0[first / CHUNK..count.div_ceil(CHUNK)];
        if chunks.iter().any(|chunk| chunk.iter().fold(false, |any, &kind| any | (kind >= rules))) {
            // Gathered first, since a branch for each token would be mispredicted.
            let mut places = [0u8; CAPACITY];
            let mut found = 0;
            for (place, &kind) in (first..).zip(kinds) {
                places[found % CAPACITY] = place as u8;
                found += usize::from(kind >= rules);
                if kind == Mark::INDEX {
                    break;
                }
            }
            for place in places[..found].iter().map(|&place| usize::from(place)) {
                let end = base + usize::from(self.batch.ends[place]);
                match rule_of(automaton, window, self.batch.kinds[place], end) {
                    Some(rule) => self.batch.kinds[place] = rule.0,
                    None => {
                        self.ready = place;
                        break;
                    }
                }
            }
        }
        self.resolved = self.ready;
    }
}

/// The rule of a token that ends at `end` with the boundary `kind`.
#[inline]
fn rule_of(automaton: &Automaton<'_>, window: Window<'_>, kind: u16, end: usize) -> Option<RuleId> {
    if kind == Mark::INDEX {
        return None;
    }
    let boundary = automaton.fused.boundary(kind);
    let (mut rule, Some(mut row)) = (boundary.rule, boundary.undecided) else {
        return boundary.rule;
    };
    let after = end - window.base + 1;
    for index in after..after + LONGEST_GLANCE {
        let class = match index < window.bytes.len() {
            true => automaton.alphabet.class_at(window.bytes, index),
            false if window.complete => Class::END,
            false => return None,
        };
        let (next, accepted) = automaton.tdfa.step(row, class);
        rule = accepted.or(rule);
        match next {
            Some(next) => row = next,
            None => return rule,
        }
    }
    None
}
