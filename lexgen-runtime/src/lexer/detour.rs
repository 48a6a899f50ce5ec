//! All that is not an ordinary token: the careful scanner, the two ends of the input, the queue, and
//! matches that leave the lexer where it was.

use super::cursor::{BEREFT, CAREFUL, DISPLACED, ENDED, Fault, KEPT, QUEUED};
use super::driver::Copier;
use super::modes::Stalls;
use super::{Cursor, Ending, Item, Reading, Rules, Slots, Source};
use crate::format::{BYTE_ORDER_MARK, Outcome, Register};
use crate::input::sealed::Input;
use crate::scan::{SHORT_STEP_BACK, Scanned, Task, Window};
use crate::{Error, ErrorKind, Mismatch};

impl<S, Q, M: Slots> Cursor<S, Q, M> {
    #[inline(always)]
    pub(super) fn unqueue<'src, L: Rules<'src, Queued = Q>>(
        &mut self,
        base: usize,
        copy: Option<Copier<Q>>,
    ) -> Option<Item<'src, L>> {
        let (offset, token, has_more) = self.queue.pop(copy)?;
        self.start = offset.saturating_sub(base);
        self.marks.flags &= if has_more { !DISPLACED } else { !(DISPLACED | QUEUED) };
        self.marks.flags |= if self.start == self.position { 0 } else { DISPLACED };
        Some(Ok((offset, L::unqueue(token)?, offset)))
    }

    /// At the start of the input. Gives `false` if a stream has to wait to see whether it has a mark.
    #[inline]
    pub(super) fn pass_byte_order_mark(&mut self, bytes: &[u8], ending: Ending) -> bool {
        if bytes.starts_with(BYTE_ORDER_MARK) {
            (self.start, self.position) = (BYTE_ORDER_MARK.len(), BYTE_ORDER_MARK.len());
            return true;
        }
        ending != Ending::Open || !BYTE_ORDER_MARK.starts_with(bytes)
    }

    /// The match at the position, and its end. If there is none, there may be an `error` item.
    /// The text comes in parts, so that no token has to store them for this call.
    #[inline(never)]
    pub(super) fn detour<'src, L: Rules<'src, State = S>, const IS_WHOLE: bool>(
        &mut self,
        text: &L::Input,
        (base, ending): (usize, Ending),
        registers: &mut [usize],
        reading: Option<&mut Reading>,
        error: &mut Option<Item<'src, L>>,
    ) -> Option<(Outcome, usize)> {
        let (base, ending) = if IS_WHOLE { (0, Ending::Final) } else { (base, ending) };
        let (automaton, bytes, start) = (L::automaton(&self.state), text.raw(), self.position);
        if L::QUEUES {
            self.marks.flags &= !DISPLACED;
        }
        if L::KEEPS && self.marks.flags & BEREFT != 0 {
            self.marks.flags &= !BEREFT;
            *error = Some(Err(Error::new(ErrorKind::Unfinished, start..start)));
            return None;
        }
        if start >= bytes.len() {
            return (ending == Ending::Final).then(|| self.finish::<L>(base, error))?;
        }
        // A lexer without tags brings no registers.
        let own = &mut [0; Register::END.index() + 1];
        let registers = if size_of::<L::Registers>() == 0 { own } else { registers };
        let (mode, engine) = (self.mode(), L::engine(&self.state));
        let window = Window { bytes, complete: ending != Ending::Open };
        let task = Task { automaton, engine, mode, window, may_pause: !IS_WHOLE, start };
        let (scanned, is_busy) = self.rare.scan(task, registers);
        self.marks.flags = self.marks.flags & !CAREFUL | if is_busy { CAREFUL } else { 0 };
        if let (Some(reading), Some(reach)) = (reading, scanned.reach()) {
            reading.extend_to(reach);
        }
        match scanned {
            Scanned::Token { outcome, end, .. } => return Some((outcome, end)),
            // The stream reports a token that invalid bytes have cut short together with them.
            Scanned::NoMatch(stop) if ending != Ending::Barrier || stop.position < bytes.len() => {
                let end = automaton.error_end(bytes, start, stop.position, stop.expected);
                let (offset, width) = (base + start, end - start);
                let (utf8, length) = (automaton.alphabet.utf8, stop.position - start);
                let mismatch = Mismatch::new(&bytes[start..], utf8, offset, length, stop.expected);
                self.pass_error::<L>(width);
                let item = Err(Error::new(ErrorKind::NoMatch(mismatch), offset..offset + width));
                // What it replaces is nothing, which the optimizer cannot see.
                core::mem::forget(error.replace(item));
            }
            Scanned::NoMatch(_) | Scanned::Starved => {}
        }
        None
    }

    /// The input has ended. Gives the `eof` rule, if that is still to run.
    #[inline(always)]
    fn finish<'src, L: Rules<'src, State = S>>(
        &mut self,
        base: usize,
        error: &mut Option<Item<'src, L>>,
    ) -> Option<(Outcome, usize)> {
        let (flags, end) = (self.marks.flags, self.position);
        let eof_rule =
            L::automaton(&self.state).eof_rule(self.mode()).filter(|_| flags & ENDED == 0);
        self.marks.flags = flags & !KEPT | ENDED;
        if L::KEEPS && eof_rule.is_none() && flags & (KEPT | ENDED) == KEPT && self.start < end {
            *error = Some(Err(Error::new(ErrorKind::Unfinished, base + self.start..base + end)));
        } else {
            self.start = end;
        }
        Some((eof_rule?, end))
    }

    /// A match that reached to `end` has left the lexer where it was. Before it, there were these
    /// `stalls` and `depth` modes. If it closes a circle, or has a `fault` that it would have again,
    /// this passes over a symbol and gives the fault to report.
    #[inline(never)]
    pub(super) fn stall<'src, L: Rules<'src, State = S>>(
        &mut self,
        source: Source<'src, L::Input>,
        end: usize,
        (stalls, depth): (Stalls, usize),
        fault: Option<Fault>,
    ) -> Option<Fault> {
        if end - self.position > SHORT_STEP_BACK && self.rare.note_step_back(self.position, end) {
            self.marks.flags |= CAREFUL;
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
        self.marks.flags &= !KEPT;
        match self.position < bytes.len() {
            true => self.position += alphabet.error_width(bytes, self.position),
            false => self.marks.flags |= ENDED,
        }
        fault.or(Some(Fault::Circle))
    }
}
