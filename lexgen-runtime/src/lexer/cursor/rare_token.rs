//! All that is not an ordinary token: the careful scanner, the two ends of the input, the queue, and
//! matches that leave the lexer where it was.

use crate::format::{BYTE_ORDER_MARK, Outcome};
use crate::input::sealed::Input;
use crate::input::{is_invalid_at, last_character_start};
use crate::lexer::Copier;
use crate::lexer::Fault;
use crate::lexer::Stalls;
use crate::lexer::{Cursor, Ending, Flags, Item, LineTask, Reading, Rules, Slots, Source};
use crate::scan::{SHORT_STEP_BACK, Scanned, Task, Window};
use crate::{Error, ErrorKind, Mismatch};

impl<S, Q, M: Slots> Cursor<S, Q, M> {
    /// The next queued token, which stands at the position.
    #[inline(always)]
    pub(crate) fn unqueue<'src, L: Rules<'src, State = S, Queued = Q>>(
        &mut self,
        base: usize,
        copy: Option<Copier<Q>>,
    ) -> Option<Item<'src, L>> {
        let (token, has_more) = self.queue.pop(copy)?;
        self.token_start = self.position;
        self.marks.flags.set(Flags::QUEUED, has_more);
        let end = base + self.position;
        Some(Ok((self.span_start::<L>(end), L::unqueue(token)?, end)))
    }

    /// Gives `false` if a stream has to wait to see whether its input starts with a mark.
    #[inline(always)]
    fn pass_byte_order_mark<'src, L: Rules<'src, State = S>>(
        &mut self,
        source: Source<'_, L::Input>,
    ) -> bool {
        if !L::ignores_bom(&self.state)
            || self.position != 0
            || source.base != 0
            || self.marks.flags.has(Flags::LATER_LINE)
        {
            return true;
        }
        crate::seldom();
        if source.text.raw().starts_with(BYTE_ORDER_MARK) {
            (self.token_start, self.position) = (BYTE_ORDER_MARK.len(), BYTE_ORDER_MARK.len());
            self.marks.flags.set(Flags::MARK, L::spans_bom(&self.state));
            return true;
        }
        source.ending != Ending::Open || !BYTE_ORDER_MARK.starts_with(source.text.raw())
    }

    /// Whether the end of the input only ends the items.
    #[inline(always)]
    pub(crate) fn may_just_end<'src, L: Rules<'src, State = S>>(&self) -> bool {
        !(L::KEEPS && self.marks.flags.has(Flags::KEEPING))
            && matches!(L::automaton(&self.state).eof_rules, [])
    }

    /// The match at the position, and its end. If there is none, there may be an error. `bytes` are those of the text,
    /// with a stand-in for any that is invalid.
    #[inline(always)]
    pub(crate) fn scan_carefully<'src, L: Rules<'src, State = S>>(
        &mut self,
        source: Source<'_, L::Input>,
        bytes: &[u8],
        may_pause: bool,
        registers: &mut [usize],
        reading: Option<&mut Reading>,
    ) -> Result<(Outcome, usize), Option<Error<L::Error>>> {
        let Source { base, ending, .. } = source;
        if !self.pass_byte_order_mark::<L>(source) {
            return Err(None);
        }
        let (automaton, start) = (L::automaton(&self.state), self.position);
        if start >= bytes.len() {
            return if ending == Ending::Final { self.finish::<L>(base) } else { Err(None) };
        }
        let (mode, engine) = (self.mode(), L::engine(&self.state));
        let window = Window { bytes, complete: ending != Ending::Open };
        let task = Task { automaton, engine, mode, window, may_pause, start };
        let (scanned, is_busy) = if let Some(scan) = self.line_scan::<L>() {
            let tables = (size_of::<L::Tables>() > 0).then_some((automaton, engine));
            let task = LineTask { tables, mode, bytes, start };
            (
                self.heap
                    .scan_with::<L::Registers>(start, registers, |memory, tags| {
                        scan(memory, task, tags)
                    })
                    .0,
                true,
            )
        } else {
            self.heap.scan::<L::Registers>(task, registers)
        };
        self.marks.flags.set(Flags::CAREFUL, is_busy);
        if let (Some(reading), Some(reach)) = (reading, scanned.reach()) {
            reading.extend_to(reach);
        }
        match scanned {
            Scanned::Token { outcome, end, .. } => Ok((outcome, end)),
            Scanned::NoMatch(stop) => {
                let end = automaton.error_end(bytes, start, stop.position, stop.expected);
                let (offset, width) = (base + start, end - start);
                let (utf8, length) = (automaton.alphabet.utf8, stop.position - start);
                let mut mismatch =
                    Mismatch::new(&bytes[start..], utf8, offset, length, stop.expected);
                if automaton.alphabet.expects_utf8 {
                    if let Some(at) = find_invalid(window, start, stop.position).ok_or(None)? {
                        mismatch = mismatch.at_invalid(base + at, bytes[at], true);
                    }
                }
                self.pass_error::<L>(width);
                Err(Some(Error::new(ErrorKind::NoMatch(mismatch), offset..offset + width)))
            }
            Scanned::Starved => Err(None),
        }
    }

    /// The input has ended. Gives the `eof` rule, if that is still to run.
    #[inline(always)]
    fn finish<'src, L: Rules<'src, State = S>>(
        &mut self,
        base: usize,
    ) -> Result<(Outcome, usize), Option<Error<L::Error>>> {
        let (flags, start, end) = (self.marks.flags, self.token_start, self.position);
        let eof_rule = L::automaton(&self.state)
            .eof_rule(self.mode())
            .filter(|_| !flags.has(Flags::ENDED | Flags::LINE));
        self.marks.flags.set(Flags::KEEPING, false);
        self.marks.flags.set(Flags::ENDED, true);
        if L::KEEPS && eof_rule.is_none() && flags.has(Flags::KEEPING) && start < end {
            return Err(Some(Error::new(ErrorKind::Unfinished, base + start..base + end)));
        }
        self.token_start = end;
        Ok((eof_rule.ok_or(None)?, end))
    }

    /// A match that reached to `end` has left the lexer where it was. Before it, there were these
    /// `stalls` and `depth` modes. If it closes a circle, or has a `fault` that it would have again,
    /// this passes over a symbol and gives the fault to report.
    #[inline(never)]
    pub(crate) fn stall<'src, L: Rules<'src, State = S>>(
        &mut self,
        source: Source<'src, L::Input>,
        end: usize,
        (stalls, depth): (Stalls, usize),
        fault: Option<Fault>,
    ) -> Option<Fault> {
        if end - self.position > SHORT_STEP_BACK && self.heap.note_step_back(self.position, end) {
            self.marks.flags.set(Flags::CAREFUL, true);
        }
        let next = match (usize::from(stalls.rise) + self.depth()).checked_sub(depth) {
            None => Some(Stalls::default()),
            Some(rise) => (stalls.count < L::most_stalls(&self.state))
                .then(|| Stalls { count: stalls.count + 1, rise: rise.min(u8::MAX.into()) as u8 }),
        };
        if let (Some(next), None) = (next, fault) {
            self.marks.slots.set_stalls(next);
            return None;
        }
        let (alphabet, bytes) = (&L::automaton(&self.state).alphabet, source.text.raw());
        self.marks.flags.set(Flags::KEEPING, false);
        match self.position < bytes.len() {
            true => self.position += alphabet.error_width(bytes, self.position),
            false => self.marks.flags.set(Flags::ENDED, true),
        }
        fault.or(Some(Fault::Circle))
    }
}

/// Where a scan from `start` to `stop` has come to bytes that are not UTF-8, if it has. Nothing if it is too soon to tell.
#[inline(never)]
fn find_invalid(window: Window<'_>, start: usize, stop: usize) -> Option<Option<usize>> {
    let last = start + last_character_start(&window.bytes[start..stop]);
    for index in [last, stop].into_iter().filter(|&index| index < window.bytes.len()) {
        if is_invalid_at(window.bytes, index).or(window.complete.then_some(true))? {
            return Some(Some(index));
        }
    }
    Some(None)
}
