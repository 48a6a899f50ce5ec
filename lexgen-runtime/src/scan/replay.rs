//! Captures on the fast path. The walk marks the few bytes at which the TDFA has register
//! operations, so running just those gives the tags without reading the token again.

use super::block::Block;
use super::buffer::Buffer;
use super::registers::{Histories, execute};
use super::vector::{CHUNK, Vectors};
use super::walk::LONGEST;
use super::{Match, Window};
use crate::format::{Automaton, Entry, Mark, ModeId, Register, Row, Tdfa};

/// The offsets of a block's marks that lie inside tokens.
#[derive(Clone, Debug)]
pub(super) struct Events {
    offsets: Buffer<u16, { LONGEST + CHUNK }>,
    count: usize,
    /// Where the last replay stopped, which is mostly where the next one starts.
    next: usize,
}

impl Events {
    #[inline]
    pub(super) fn new() -> Self {
        Self { offsets: Buffer::new(), count: 0, next: 0 }
    }

    pub(super) fn gather(&mut self, vectors: Vectors, marks: &[u16], length: usize) {
        let offsets = self.offsets.first(length + CHUNK);
        self.count = vectors.gather(&marks[..length + CHUNK - 1], offsets);
        self.next = 0;
    }
}

/// Writes the offsets of the marks for which `events` gives a bit, and counts them.
#[inline(always)]
pub(super) fn gather(
    marks: &[u16],
    offsets: &mut [u16],
    events: impl Fn(&[u16; CHUNK]) -> u32,
) -> usize {
    let mut count = 0;
    for (index, chunk) in marks.as_chunks().0.iter().enumerate() {
        let mut bits = events(chunk);
        while bits != 0 {
            offsets[count] = (index * CHUNK) as u16 + bits.trailing_zeros() as u16;
            count += 1;
            bits &= bits - 1;
        }
    }
    count
}

impl Block {
    /// Fills the registers for a token of this block, unless the TDFA read on after its end.
    #[inline]
    pub(super) fn replay(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        found: Match,
        mode: ModeId,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> bool {
        let (tdfa, marks) = (&automaton.tdfa, &self.marks.all()[..self.length]);
        let (start, end) = (found.start - self.base, found.end - self.base);
        let Some(last) =
            marks.get(end).and_then(|mark| automaton.fused.boundary(mark & Mark::INDEX).last)
        else {
            return false;
        };

        // With this, most operations that unset a tag need no mark.
        registers[Register::END.index()..].fill(Register::UNSET);
        if automaton.fused.starts_with_tags {
            let index = found.start - window.base;
            let row = Row(tdfa.starts.get(automaton.start_index(mode, window.bytes, index)));
            if let Entry::Edge(edge) =
                tdfa.entry(row, automaton.alphabet.class_at(window.bytes, index))
            {
                execute(tdfa.edge(edge), found.start, registers, histories);
            }
        }

        let offsets = &self.events.offsets.all()[..self.events.count];
        let mut next = self.events.next;
        while next > 0 && usize::from(offsets[next - 1]) > start {
            next -= 1;
        }
        while offsets.get(next).is_some_and(|&offset| usize::from(offset) <= start) {
            next += 1;
        }
        for offset in offsets[next..]
            .iter()
            .map(|&offset| usize::from(offset))
            .take_while(|&offset| offset < end)
        {
            apply(tdfa, Mark(marks[offset]), self.base + offset, registers, histories);
            next += 1;
        }
        self.events.next = next;
        apply(tdfa, last, found.end, registers, histories);
        true
    }
}

#[inline(always)]
fn apply(
    tdfa: &Tdfa<'_>,
    mark: Mark,
    position: usize,
    registers: &mut [usize],
    histories: &mut Histories,
) {
    #[inline(never)]
    fn run_edge(
        tdfa: &Tdfa<'_>,
        mark: Mark,
        position: usize,
        registers: &mut [usize],
        histories: &mut Histories,
    ) {
        execute(tdfa.edge((mark.0 & Mark::INDEX).into()), position, registers, histories);
    }
    match mark.sets() {
        Some([one, other]) => {
            (registers[one.index()], registers[other.index()]) = (position, position)
        }
        None => run_edge(tdfa, mark, position, registers, histories),
    }
}
