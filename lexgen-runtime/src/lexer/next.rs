//! The path of an ordinary token, from bytes to an item.
//!
//! [`scan`] walks the tables for one token, and passes over runs many bytes at a time.
//! [`Cursor::next`] makes an item of what it finds. Both are inlined into the user's loop, where
//! the tables are constants, so a lexer keeps only the code for what its rules use. All that is
//! rare goes to the careful scanner, which starts the token again.
//!
//! This also runs in users' debug builds, where each call, even of `?` or `min`, takes longer than a
//! step. That is why it is written with plain operators.

use super::cursor::{CAREFUL, KEPT, PEEKED, QUEUED};
use super::{Cursor, Item, Registers, Rules, Slots, Source, Step};
use crate::format::{Automaton, Behind, Cell, Class, ModeId, NONE, Outcome, Register};
use crate::input::sealed::Input;
use crate::scan::SHORT_STEP_BACK;
use crate::vector::Vectors;
use crate::{Error, ErrorKind, Mismatch, seldom, work};

/// What comes after any skipped text. It has only numbers, which stay in the processor's registers.
struct Found {
    what: What,
    start: usize,
    /// A match's end, or how far a failed scan got.
    end: usize,
    /// A match's [`Outcome`], or the cell at which a scan failed.
    cell: u32,
}

enum What {
    /// A match whose action is plain, and any other.
    Plain,
    Match,
    /// No rule matches. The scan was short, and began and stopped at ASCII.
    Failure,
    /// The end of the text at hand, or a token that is left to the careful scanner.
    Other,
}

/// A cell that has only [`Cell::LAST`] of these bits is a plain token of one byte.
const SIGN_BITS: u32 = Cell::KIND | Outcome::DROPPED | Outcome::NAME | Outcome::ACTS;

/// Finds the next token from `position` on that is not skipped.
#[inline(always)]
fn scan(
    automaton: &Automaton<'_>,
    mode: ModeId,
    bytes: &[u8],
    vectors: Vectors,
    is_whole: bool,
    mut position: usize,
    registers: &mut [usize],
) -> Found {
    macro_rules! leave {
        ($start:expr) => {
            return Found { what: What::Other, start: $start, end: $start, cell: 0 }
        };
    }
    let loads = vectors.over(bytes);
    loop {
        if position >= bytes.len() {
            leave!(position);
        }
        let opening = automaton.opening(mode, bytes, position);
        let block = automaton.blocks + opening.0 as usize * Automaton::BLOCK;
        let mut cell = automaton.cell(block + Automaton::FIRST_BYTES + bytes[position] as usize).0;
        if cell & SIGN_BITS == Cell::LAST {
            work::count(1);
            return Found { what: What::Plain, start: position, end: position + 1, cell };
        }
        if cell == Cell::BLANK.0 {
            // One blank is the most common gap, and a look at the next byte is quicker than a run.
            position += 1;
            if position >= bytes.len() {
                leave!(position);
            }
            cell = automaton.cell(block + Automaton::FIRST_BYTES + bytes[position] as usize).0;
            if cell == Cell::BLANK.0 {
                position = automaton.pass_run(block, bytes, loads, position);
                continue;
            }
            if opening.0 != mode.0 || matches!(automaton.behind, Behind::Always) {
                continue;
            }
            if cell & SIGN_BITS == Cell::LAST {
                work::count(2);
                return Found { what: What::Plain, start: position, end: position + 1, cell };
            }
        }

        let start = position;
        // The last accept, to step back to, in one word. Its upper half is one more than the token's
        // length, unless there are tags: the end is then in a register.
        let mut accepted = 0u64;
        let outcome = loop {
            let row = (cell & automaton.row_bits) as usize;
            if cell & (Cell::STAYS | Cell::RUN) == 0 {
                position += 1;
                if cell & Cell::LAST != 0 {
                    break cell;
                }
            } else if cell & Cell::STAYS == 0 {
                position = automaton.pass_run(row, bytes, loads, position);
                let has_ended = match position < bytes.len() {
                    true => !automaton.has_open_runs || bytes[position] < 0x80,
                    false => is_whole,
                };
                if cell & Cell::LAST != 0 && has_ended {
                    break automaton.column(row, Class::END).0;
                }
            } else if cell & Cell::KIND == Cell::DONE {
                break cell;
            } else if !matches!(automaton.edges, []) && cell & 2 == 0 {
                let edge = automaton.edge(Cell(cell));
                if !automaton.has_tags && position - start < u32::MAX as usize {
                    accepted = ((position - start + 1) as u64) << 32 | edge.accepts as u64;
                } else if automaton.has_tags
                    && automaton.execute(edge, position, registers, |_| None).is_some()
                {
                    accepted =
                        if edge.accepts == NONE { accepted } else { 1 << 32 | edge.accepts as u64 };
                } else {
                    leave!(start);
                }
                cell = edge.then.0;
                if cell & Cell::STAYS == 0
                    && automaton.alphabet.reads_characters
                    && bytes[position] >= 0x80
                {
                    seldom();
                    position += bytes[position].leading_ones() as usize - 1;
                }
                continue;
            } else if cell & Cell::KIND == Cell::DECODE {
                seldom();
                (cell, position) = decode(automaton, row, bytes, position);
                continue;
            } else if accepted != 0 {
                let end = if automaton.has_tags {
                    registers[Register::END.0 as usize]
                } else {
                    start + (accepted >> 32) as usize - 1
                };
                work::count(position - end);
                if position - end > SHORT_STEP_BACK && cfg!(feature = "alloc") {
                    seldom();
                    leave!(start);
                }
                position = end;
                break accepted as u32;
            } else {
                seldom();
                work::count(position - start + 1);
                if position < bytes.len()
                    && position - start <= SHORT_STEP_BACK
                    && bytes[start] | bytes[position] < 0x80
                {
                    return Found { what: What::Failure, start, end: position, cell };
                }
                leave!(start);
            }
            let class = if position < bytes.len() {
                Class(automaton.alphabet.bytes[bytes[position] as usize] as u16)
            } else if is_whole {
                seldom();
                Class::END
            } else {
                seldom();
                work::count(position - start);
                leave!(start);
            };
            cell = automaton.column(row, class).0;
        };
        work::count(position - start + 1);

        if outcome & (Outcome::DROPPED | Outcome::NAME | Outcome::ACTS) == 0 {
            return Found { what: What::Plain, start, end: position, cell: outcome };
        }
        if automaton.keywords.overhang != 0 && outcome & Outcome::OVERHANG == Outcome::OVERHANG {
            seldom();
            leave!(start);
        }
        if outcome & Outcome::DROPPED == 0 {
            let Outcome(outcome) = match automaton.keywords.bits != 0
                && outcome & Outcome::NAME != 0
            {
                true => {
                    automaton.keywords.resolve(Outcome(outcome), opening, bytes, start, position)
                }
                false => Outcome(outcome),
            };
            let what = if outcome & Outcome::ACTS == 0 { What::Plain } else { What::Match };
            return Found { what, start, end: position, cell: outcome };
        }
    }
}

/// The cell of `row` for a symbol that its first byte does not classify, and for as many more such
/// symbols as the state stays put on. If the cell reads one, the position is at its last byte.
#[inline(always)]
fn decode(
    automaton: &Automaton<'_>,
    row: usize,
    bytes: &[u8],
    mut position: usize,
) -> (u32, usize) {
    loop {
        let (class, width) = automaton.alphabet.decode(bytes, position);
        let Cell(cell) = automaton.column(row, class);
        if cell & Cell::STAYS != 0 {
            return (cell, position);
        }
        position += width;
        let stays = cell & Cell::KIND != Cell::LAST && (cell & !Cell::KIND) as usize == row;
        if !stays || position >= bytes.len() || bytes[position] < 0x80 {
            return (cell, position - 1);
        }
    }
}

impl<S, Q, M: Slots> Cursor<S, Q, M> {
    /// The next item in the text at hand.
    ///
    /// `may_act` is called with each match that is not plain, and its end, before the action runs.
    /// If it says no, the match is left for later. After a peek, `peeked` gives the item. Queued
    /// tokens are copied if there is a `copy`.
    #[inline(always)]
    pub(crate) fn next<'src, L>(
        &mut self,
        source: Source<'src, L::Input>,
        is_whole: bool,
        copy: Option<fn(&Q) -> Q>,
        mut peeked: impl FnMut() -> Option<Item<'src, L>>,
        mut may_act: impl FnMut(&Self, Outcome, usize) -> bool,
    ) -> Option<Item<'src, L>>
    where
        L: Rules<'src, State = S, Queued = Q, Slots = M>,
    {
        let (bytes, base) = (source.text.raw(), source.base);
        // An item of a known kind leaves by `return`, and goes straight to the caller's arm for that
        // kind without being built. One that comes from memory must not share that way: it breaks.
        loop {
            let automaton = L::automaton(&self.state);
            let mut registers = L::Registers::new(automaton.registers);
            let registers = registers.values();
            let detours = if L::QUEUES { CAREFUL | PEEKED | QUEUED } else { CAREFUL | PEEKED };
            let Found { what, start, mut end, cell } =
                if self.marks.flags & detours == 0 && L::is_quick(&self.state) {
                    scan(
                        automaton,
                        self.mode(),
                        bytes,
                        source.vectors,
                        is_whole,
                        self.position,
                        registers,
                    )
                } else if self.marks.flags & PEEKED != 0 {
                    self.marks.flags &= !PEEKED;
                    break peeked();
                } else if L::QUEUES && self.marks.flags & QUEUED != 0 {
                    break self.unqueue::<L>(copy);
                } else {
                    seldom();
                    Found { what: What::Other, start: self.position, end: self.position, cell: 0 }
                };
            // Skipped text takes the kept text with it.
            if L::KEEPS && self.marks.flags & KEPT != 0 && start != self.position {
                self.marks.flags &= !KEPT;
            }
            let (outcome, is_plain) = match what {
                What::Plain => (Outcome(cell), L::PLAIN),
                What::Match => (Outcome(cell), false),
                What::Failure => {
                    // Its details are a copy from a table, if the caller keeps them at all.
                    let stopper = if end > start { Some(bytes[end]) } else { None };
                    let expected = automaton.expected(Cell(cell));
                    let mismatch = Mismatch::in_ascii(bytes[start], stopper, base + end, expected);
                    self.advance::<L>(start, start + 1);
                    return Some(Err(Error::new(
                        ErrorKind::NoMatch(mismatch),
                        base + start..base + start + 1,
                    )));
                }
                What::Other => {
                    self.position = start;
                    if start >= bytes.len()
                        && is_whole
                        && !L::KEEPS
                        && matches!(automaton.eof_rules, [])
                    {
                        self.start = start;
                        return None;
                    }
                    seldom();
                    let mut other = None;
                    let Some(found) =
                        self.detour::<L>(source.text, base, source.ending, registers, &mut other)
                    else {
                        break other;
                    };
                    end = found.1;
                    (found.0, L::PLAIN && !found.0.is(Outcome::ACTS))
                }
            };

            if !is_plain && !may_act(self, outcome, end) {
                self.position = start;
                return None;
            }
            self.advance::<L>(start, end);
            if L::KEEPS {
                self.marks.flags &= !KEPT;
            }
            if is_plain {
                // Through a pointer, it is simplified before it is inlined. That makes it a look-up.
                let plain: fn(_, _) -> _ = L::plain;
                let (_, token) = plain(outcome.rule(), source.text.token(start, end));
                return Some(Ok((
                    base + if L::KEEPS { self.start } else { start },
                    token,
                    base + end,
                )));
            }
            let (mut fault, rule) = (None, outcome.rule());
            let given =
                L::act(Step { cursor: self, source, rule, start, registers, fault: &mut fault });
            let (start, end) = (base + self.start, base + self.position);
            match (fault, given) {
                (Some(fault), _) => return Some(Err(self.error(fault, start..end))),
                (None, Ok(Some(token))) => return Some(Ok((start, token, end))),
                (None, Err(error)) => {
                    return Some(Err(Error::new(ErrorKind::Action(error), start..end)));
                }
                (None, Ok(None)) => {}
            }
        }
    }

    /// Moves over an item from `start` to `end`. If text is kept, its start stays.
    #[inline(always)]
    pub(super) fn advance<'src, L: Rules<'src>>(&mut self, start: usize, end: usize) {
        if !L::KEEPS || self.marks.flags & KEPT == 0 {
            self.start = start;
        }
        self.position = end;
    }
}
