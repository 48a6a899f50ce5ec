//! All that is not an ordinary token: the careful scanner, the end of the input, and the queue.

use super::cursor::{CAREFUL, ENDED, KEPT, QUEUED};
use super::{Cursor, Ending, Item, Rules, Slots};
use crate::format::{Outcome, Register};
use crate::input::sealed::Input;
use crate::scan::{Scanned, Window};
use crate::{Error, ErrorKind, Mismatch};

impl<S, Q, M: Slots> Cursor<S, Q, M> {
    #[inline(always)]
    pub(super) fn unqueue<'src, L: Rules<'src, Queued = Q>>(
        &mut self,
        copy: Option<fn(&Q) -> Q>,
    ) -> Option<Item<'src, L>> {
        let (offset, token, has_more) = self.queue.pop(copy)?;
        if !has_more {
            self.marks.flags &= !QUEUED;
        }
        Some(Ok((offset, L::unqueue(token)?, offset)))
    }

    /// The match at the position, and its end. If there is none, there may be an `error` item.
    /// The text comes in parts, so that no token has to store them for this call.
    #[inline(never)]
    pub(super) fn detour<'src, L: Rules<'src, State = S>>(
        &mut self,
        text: &L::Input,
        base: usize,
        ending: Ending,
        registers: &mut [usize],
        error: &mut Option<Item<'src, L>>,
    ) -> Option<(Outcome, usize)> {
        let (automaton, window, start) = (
            L::automaton(&self.state),
            Window { bytes: text.raw(), complete: ending != Ending::Open },
            self.position,
        );
        if start >= window.bytes.len() {
            return (ending == Ending::Final).then(|| self.finish::<L>(base, error))?;
        }
        // A lexer without tags brings no registers.
        let own = &mut [0; Register::END.index() + 1];
        let registers = if registers.is_empty() { own } else { registers };
        let (mode, engine) = (self.mode(), L::engine(&self.state));
        let (scanned, is_busy) = self.rare.scan(automaton, engine, mode, window, start, registers);
        self.marks.flags = self.marks.flags & !CAREFUL | if is_busy { CAREFUL } else { 0 };
        match scanned {
            Scanned::Token { outcome, end, .. } => return Some((outcome, end)),
            // The stream reports a token that invalid bytes have cut short together with them.
            Scanned::NoMatch(stop)
                if ending != Ending::Barrier || stop.position < window.bytes.len() =>
            {
                let (rest, offset) = (&window.bytes[start..], base + start);
                let utf8 = automaton.alphabet.utf8;
                let mismatch =
                    Mismatch::new(rest, utf8, offset, stop.position - start, stop.expected);
                self.pass_error::<L>(mismatch.width());
                *error = Some(Err(Error::new(
                    ErrorKind::NoMatch(mismatch),
                    offset..offset + mismatch.width(),
                )));
            }
            Scanned::NoMatch(_) | Scanned::Starved => {}
        }
        None
    }

    /// The input has ended. Gives the `eof` rule, if that is still to run.
    fn finish<'src, L: Rules<'src, State = S>>(
        &mut self,
        base: usize,
        error: &mut Option<Item<'src, L>>,
    ) -> Option<(Outcome, usize)> {
        let (flags, end) = (self.marks.flags, self.position);
        let eof_rule =
            L::automaton(&self.state).eof_rule(self.mode()).filter(|_| flags & ENDED == 0);
        self.marks.flags = flags & !KEPT | ENDED;
        if eof_rule.is_none() && flags & (KEPT | ENDED) == KEPT && self.start < end {
            *error = Some(Err(Error::new(ErrorKind::Unfinished, base + self.start..base + end)));
        } else {
            self.start = end;
        }
        Some((eof_rule?, end))
    }
}
