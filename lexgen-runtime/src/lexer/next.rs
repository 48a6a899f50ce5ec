//! The path of an ordinary token, from bytes to an item.
//!
//! [`scan`] walks the tables for one token, and passes over runs many bytes at a time.
//! [`Cursor::next`] makes an item of what it finds. Both are inlined into the user's loop, where
//! the tables are constants, so a lexer keeps only the code for what its rules use. All that is
//! rare goes to the careful scanner, which starts the token again.
//!
//! Each rare path is marked `seldom`, since a taken jump costs as much as several instructions.
//! This also runs in users' debug builds, where each call, even of `?` or `min`, takes longer than a
//! step. That is why it is written with plain operators.

use super::cursor::{CAREFUL, DISPLACED, ENDED, KEPT, PEEKED, QUEUED};
use super::decode::decode;
use super::modes::Stalls;
use super::{Cursor, Driver, Item, Registers, Rules, Slots, Source, Step};
use crate::format::{Automaton, Behind, Cell, Class, ModeId, NONE, Opening, Outcome, Register};
use crate::input::sealed::Input;
use crate::scan::SHORT_STEP_BACK;
use crate::vector::Loads;
use crate::{Error, ErrorKind, Mismatch, seldom, work};

/// A position past any text. A scan from there leaves at once, so it needs no other test to tell it.
pub const NOWHERE: usize = usize::MAX;

/// What comes after any skipped text. It has only numbers, which stay in the processor's registers.
pub struct Found {
    /// Its kind.
    pub what: What,
    /// Where it starts.
    pub start: usize,
    /// A match's end, or how far a failed scan got.
    pub end: usize,
    /// A match's [`Outcome`], or the cell at which a scan failed.
    pub cell: u32,
}

/// The kinds of [`Found`].
pub enum What {
    /// A plain token of one byte.
    Sign,
    /// A plain token that took this shortcut.
    Shortcut(u8),
    /// Any other match with an action.
    Match,
    /// A match of a rule that only skips.
    Dropped,
    /// No rule matches. The scan was short, and began and stopped at ASCII.
    Failure,
    /// The end of the text at hand, or a token that is left to the careful scanner.
    Other,
}

/// Finds the first token after any blanks at `position`.
#[inline(always)]
pub fn scan(
    automaton: &Automaton<'_>,
    mode: ModeId,
    bytes: &[u8],
    is_whole: bool,
    mut position: usize,
    registers: &mut [usize],
) -> Found {
    let mut start = position;
    macro_rules! leave {
        () => {{
            seldom();
            return Found { what: What::Other, start, end: start, cell: 0 };
        }};
    }
    if position >= bytes.len() {
        leave!();
    }
    let Some(loads) = Loads::over(bytes) else { leave!() };
    let mut opening = automaton.opening(mode, bytes, position);
    let mut block = automaton.block(opening);
    macro_rules! first_cell {
        () => {{
            start = position;
            if position >= bytes.len() {
                leave!();
            }
            automaton.cell(block + Automaton::FIRST_BYTES + bytes[position] as usize).0
        }};
    }
    let mut cell = first_cell!();
    if cell == Cell::BLANK.0 {
        // One blank is the most common gap, and a look at the next byte is quicker than a run.
        position += 1;
        cell = first_cell!();
        if cell == Cell::BLANK.0 {
            position = automaton.pass_run(block, bytes, Some(loads), position);
            cell = first_cell!();
        }
        let behind_matters = matches!(automaton.behind, Behind::Always);
        if behind_matters || opening.0 != mode.0 {
            if !behind_matters {
                seldom();
            }
            opening = automaton.opening(mode, bytes, position);
            block = automaton.block(opening);
            cell = first_cell!();
        }
    }
    if cell & Cell::NO_SIGN == 0 {
        work::count(1);
        return Found { what: What::Sign, start, end: start + 1, cell };
    }

    // Whether the token ends with the run of a `LAST_RUN` that has been passed over.
    macro_rules! has_ended {
        () => {
            if position < bytes.len() {
                !automaton.has_open_runs || bytes[position] < 0x80
            } else {
                is_whole
            }
        };
    }
    macro_rules! next_cell {
        ($row:expr) => {{
            let class = if position < bytes.len() {
                Class(automaton.alphabet.bytes[bytes[position] as usize] as u16)
            } else if is_whole {
                seldom();
                Class::END
            } else {
                work::count(position - start);
                leave!();
            };
            automaton.column($row, class).0
        }};
    }
    // Names, numbers and strings, each with its own copy of the code.
    'shortcuts: {
        macro_rules! shortcuts {
            ($($index:literal)*) => {$(
                let [first, last] = automaton.shortcuts[$index];
                if cell == first {
                    let row = (first & !Cell::KIND) as usize;
                    position = match first & Cell::PASSES {
                        0 => position + 1,
                        _ => automaton.pass_run(row, bytes, Some(loads), position),
                    };
                    if first & Cell::GOES_ON != 0 || !has_ended!() {
                        cell = next_cell!(row);
                        if cell != last {
                            seldom();
                            break 'shortcuts;
                        }
                    }
                    let end = position + (last & Cell::STAYS == 0) as usize;
                    if last & Outcome::FLAGS == 0 {
                        work::count(end - start + 1);
                        return Found { what: What::Shortcut($index), start, end, cell: last };
                    }
                    // For `conclude` this would be a rare case.
                    if last & Outcome::OVERHANG == Outcome::DROPPED {
                        work::count(end - start + 1);
                        return Found { what: What::Dropped, start, end, cell: last };
                    }
                    return conclude(automaton, Outcome(last), opening, bytes, start, end);
                }
            )*};
        }
        shortcuts!(0 1 2);
    }
    // Any other token, and the rest of one that did not end as its shortcut does.
    let outcome = 'token: {
        // The last accept, to step back to, in one word. Its upper half is one more than the token's
        // length, unless there are tags: the end is then in a register.
        let mut accepted = 0u64;
        while cell & (Cell::GOES_ON | Cell::PASSES) != 0 {
            let row = (cell & automaton.row_bits) as usize;
            if cell & Cell::STAYS != 0 {
                if !automaton.has_tags {
                    seldom();
                }
                if !matches!(automaton.edges, []) && cell & 2 == 0 {
                    let edge = automaton.edge(Cell(cell));
                    if !automaton.has_tags && position - start < u32::MAX as usize {
                        accepted = ((position - start + 1) as u64) << 32 | edge.accepts as u64;
                    } else if automaton.has_tags
                        && automaton.execute(edge, position, registers, |_| None).is_some()
                    {
                        accepted = if edge.accepts == NONE {
                            accepted
                        } else {
                            1 << 32 | edge.accepts as u64
                        };
                    } else {
                        leave!();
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
                }
                if cell & Cell::KIND == Cell::DECODE {
                    seldom();
                    (cell, position) = decode(automaton, row, bytes, position);
                    continue;
                }
                if accepted != 0 {
                    let end = if automaton.has_tags {
                        registers[Register::END.0 as usize]
                    } else {
                        start + (accepted >> 32) as usize - 1
                    };
                    work::count(position - end);
                    if position - end > SHORT_STEP_BACK && cfg!(feature = "alloc") {
                        leave!();
                    }
                    position = end;
                    break 'token accepted as u32;
                }
                seldom();
                work::count(position - start + 1);
                if matches!(automaton.fallback_rules, [])
                    && position < bytes.len()
                    && position - start <= SHORT_STEP_BACK
                    && bytes[start] | bytes[position] < 0x80
                {
                    return Found { what: What::Failure, start, end: position, cell };
                }
                leave!();
            }
            if cell & Cell::PASSES == 0 {
                position += 1;
            } else {
                position = automaton.pass_run(row, bytes, Some(loads), position);
                if cell & Cell::GOES_ON == 0 && has_ended!() {
                    break 'token automaton.column(row, Class::END).0;
                }
            }
            cell = next_cell!(row);
            // In fixed text each step is to the next row, whose cell can then be loaded without waiting.
            let mut row = row;
            while automaton.stride != 0 && cell == (row + automaton.stride) as u32 | Cell::STEP {
                (row, position) = (row + automaton.stride, position + 1);
                cell = next_cell!(row & automaton.row_bits as usize);
            }
        }
        if cell & Cell::STAYS == 0 {
            // This keeps the branch, so that the next token need not wait for the cell.
            core::hint::black_box(());
            position += 1;
        }
        cell
    };
    conclude(automaton, Outcome(outcome), opening, bytes, start, position)
}

/// What a token is, once the automaton has ended it.
#[inline(always)]
fn conclude(
    automaton: &Automaton<'_>,
    Outcome(mut outcome): Outcome,
    opening: Opening,
    bytes: &[u8],
    start: usize,
    end: usize,
) -> Found {
    work::count(end - start + 1);
    if automaton.keywords.bits != 0 && outcome & Outcome::NAME != 0 {
        if automaton.keywords.overhang != 0 && outcome & Outcome::DROPPED != 0 {
            seldom();
            return Found { what: What::Other, start, end: start, cell: 0 };
        }
        outcome = automaton.keywords.resolve(Outcome(outcome), opening, bytes, start, end).0;
    } else if outcome & Outcome::DROPPED & automaton.flags != 0 {
        seldom();
        return Found { what: What::Dropped, start, end, cell: outcome };
    }
    Found { what: What::Match, start, end, cell: outcome }
}

impl<S, Q, M: Slots> Cursor<S, Q, M> {
    /// The next item in the text at hand.
    #[inline(always)]
    pub(crate) fn next<'src, L, D: Driver<'src, L>>(
        &mut self,
        source: Source<'src, L::Input>,
        driver: &mut D,
    ) -> Option<Item<'src, L>>
    where
        L: Rules<'src, State = S, Queued = Q, Slots = M>,
    {
        let (bytes, base) = (source.text.raw(), source.base);
        let detours = if L::QUEUES { CAREFUL | QUEUED | DISPLACED } else { CAREFUL };
        if L::ignores_bom(&self.state) && self.position == 0 {
            seldom();
            if !self.pass_byte_order_mark(bytes, source.ending) {
                return None;
            }
        }
        let mut from = self.position;
        if self.marks.flags & (detours | PEEKED) != 0 || D::WATCHES || !L::is_quick(&self.state) {
            seldom();
            if self.marks.flags & PEEKED != 0 {
                self.marks.flags &= !PEEKED;
                return driver.peeked();
            }
            from = NOWHERE;
        }
        // An item of a known kind leaves by `return`, and goes straight to the caller's arm for that
        // kind without being built. One that comes from memory must not share that way: it breaks.
        'scans: loop {
            let automaton = L::automaton(&self.state);
            let mut registers = L::Registers::new(automaton.registers);
            let registers = registers.values();
            let Found { what, mut start, mut end, cell } =
                scan(automaton, self.mode(), bytes, D::IS_WHOLE, from, registers);
            let mut outcome = Outcome(cell);
            'acts: {
                macro_rules! text_if_plain {
                    ($($flags:expr)?) => {
                        if !L::PLAIN $(|| outcome.0 & Outcome::ACTS & $flags != 0)? {
                            break 'acts;
                        } else if L::automaton(&self.state).has_text {
                            source.text.part(start..end)
                        } else {
                            L::Input::EMPTY
                        }
                    };
                }
                macro_rules! give {
                    ($outcome:expr, $text:expr) => {{
                        let (rule, text) = (Outcome::rule($outcome), $text);
                        let start = self.pass_token::<L>(start, end);
                        // Through a pointer it is simplified before it is inlined, to a look-up.
                        let plain: fn(_, _) -> _ = L::plain;
                        return Some(Ok((base + start, plain(rule, text).1, base + end)));
                    }};
                }
                let known = |index: usize| Outcome(L::automaton(&self.state).shortcuts[index][1]);
                let text = match what {
                    // A known rule must not come to the look-up, or that is split into jumps.
                    What::Shortcut(0) => give!(known(0), text_if_plain!()),
                    What::Shortcut(1) => give!(known(1), text_if_plain!()),
                    What::Shortcut(_) => give!(known(2), text_if_plain!()),
                    What::Sign if L::PLAIN && !automaton.signs_have_text => L::Input::EMPTY,
                    What::Sign => text_if_plain!(),
                    What::Match => text_if_plain!(automaton.flags),
                    What::Dropped => {
                        self.skip_to::<L>(end);
                        if !driver.goes_on() {
                            return None;
                        }
                        from = end;
                        continue 'scans;
                    }
                    What::Failure => {
                        // Its details are a copy from a table, if the caller keeps them at all.
                        let stopper = if end > start { Some(bytes[end]) } else { None };
                        let expected = automaton.expected(Cell(cell));
                        let mismatch =
                            Mismatch::in_ascii(bytes[start], stopper, base + end, expected);
                        let width =
                            if automaton.has_long_errors && end > start { end - start } else { 1 };
                        self.skip_to::<L>(start);
                        self.pass_error::<L>(width);
                        let span = base + start..base + start + width;
                        return Some(Err(Error::new(ErrorKind::NoMatch(mismatch), span)));
                    }
                    What::Other => {
                        if L::QUEUES && self.marks.flags & QUEUED != 0 {
                            break 'scans self.unqueue::<L>(base, D::COPY);
                        }
                        if start == NOWHERE {
                            start = self.position;
                        }
                        self.skip_to::<L>(start);
                        let has_duties = (L::KEEPS || L::QUEUES)
                            && self.marks.flags & (KEPT | CAREFUL | DISPLACED) != 0;
                        if start >= bytes.len()
                            && D::IS_WHOLE
                            && !has_duties
                            && matches!(L::automaton(&self.state).eof_rules, [])
                        {
                            self.start = start;
                            return None;
                        }
                        seldom();
                        let (text, rest, mut other) = (source.text, (base, source.ending), None);
                        let reading = driver.reading();
                        let found =
                            match D::IS_WHOLE {
                                true => self
                                    .detour::<L, true>(text, rest, registers, reading, &mut other),
                                false => self
                                    .detour::<L, false>(text, rest, registers, reading, &mut other),
                            };
                        let Some(found) = found else { break 'scans other };
                        // It is empty, which the optimizer cannot see.
                        core::mem::forget(other);
                        (outcome, end) = found;
                        text_if_plain!(Outcome::ACTS)
                    }
                };
                give!(outcome, text);
            }

            if !driver.may_act(&self.state, outcome, end) {
                self.skip_to::<L>(start);
                return None;
            }
            let mut before = (Stalls { count: 0, rise: 0 }, 0);
            if L::MOST_STALLS > 0 {
                self.skip_to::<L>(start);
                before = (self.marks.slots.stalls(), self.depth());
            }
            self.pass_token::<L>(start, end);
            let (mut fault, rule, reading) = (None, outcome.rule(), driver.reading());
            let step =
                Step { cursor: self, source, rule, start, registers, reading, fault: &mut fault };
            let given = L::act(step);
            if L::MOST_STALLS > 0 && self.position == start && self.marks.flags & ENDED == 0 {
                seldom();
                fault = self.stall::<L>(source, end, before, fault);
            }
            let (start, end) = (base + self.start, base + self.position);
            match (fault, given) {
                (None, Ok(Some(token))) => return Some(Ok((start, token, end))),
                (None, Ok(None)) if !driver.goes_on() => return None,
                (None, Ok(None)) => {
                    let is_quick =
                        self.marks.flags & detours == 0 && !D::WATCHES && L::is_quick(&self.state);
                    from = if is_quick { self.position } else { NOWHERE };
                }
                (Some(fault), _) => {
                    seldom();
                    return Some(Err(self.error(fault, start..end)));
                }
                (None, Err(error)) => {
                    seldom();
                    return Some(Err(Error::new(ErrorKind::Action(error), start..end)));
                }
            }
        }
    }
}
