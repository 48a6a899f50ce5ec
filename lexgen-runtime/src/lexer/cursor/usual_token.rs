//! A cursor as the [`Host`] of the token path: how `lexer!` moves, and makes its items.

use crate::format::{Cell, ModeId};
use crate::input::sealed::Input;
use crate::lexer::Fault;
use crate::lexer::{Driver, Flags, Given, Item, Rules, Slots, Source, Step};
#[cfg(feature = "alloc")]
use crate::lexer::{Entry, Reports};
use crate::token::{Host, Match, Next};
use crate::{Error, ErrorKind, Mismatch, seldom};
#[cfg(feature = "alloc")]
use crate::{quick::Reached, scan::Quick, scan::Task};

impl<'src, L: Rules<'src>, D: Driver<'src, Rules = L>> Host<'src> for D {
    type Input = L::Input;
    type Item = Item<'src, L>;
    type Tables = L::Tables;
    type Registers = L::Registers;
    const HAS_PLAIN: bool = L::PLAIN;
    const HAS_PLAIN_GOTOS: bool = !L::GOTOS.is_empty();
    const WATCHES: bool = D::WATCHES;

    #[inline(always)]
    fn tables(&self) -> &L::Tables {
        self.own_tables()
    }

    #[inline(always)]
    fn text(&self) -> &'src L::Input {
        self.own_text()
    }

    #[inline(always)]
    fn is_complete(&self) -> bool {
        D::IS_WHOLE
    }

    #[inline(always)]
    fn mode(&self) -> ModeId {
        self.cursor().mode()
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.cursor().position
    }

    #[inline(always)]
    fn is_usual(&mut self) -> bool {
        #[cfg(feature = "self-check")]
        self.cursor().check_invariants(self.source().text);
        let cursor = self.cursor();
        !cursor.marks.flags.has(Flags::UNUSUAL) && L::is_quick(&cursor.state)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn scan_lazily(&mut self, tags: &mut [usize], found: &mut Match) -> Reached {
        let (bytes, cursor) = (self.own_text().raw(), self.cursor_mut());
        let mut task = Task::in_whole(
            L::automaton(&cursor.state),
            None,
            cursor.mode(),
            bytes,
            cursor.position,
        );
        task.window.complete = D::IS_WHOLE;
        let Some(Quick { outcome, start, end, reach }) = cursor.heap.find(&task, tags) else {
            found.start = cursor.position;
            return Reached::Unsure;
        };
        *found = Match { outcome: outcome.unwrap_or(found.outcome), start, end };
        self.note_reach(reach);
        if outcome.is_some() {
            return Reached::Match;
        }
        self.skip_to(start);
        Reached::Unsure
    }

    #[inline(always)]
    fn note_reach(&mut self, position: usize) {
        self.parts().1.into_iter().for_each(|reading| reading.extend_to(position));
    }

    #[inline(always)]
    fn skip_to(&mut self, end: usize) {
        self.cursor_mut().skip_to::<L>(end);
    }

    #[inline(always)]
    fn plain(&mut self, found: &Match, text: &'src L::Input) -> Option<Self::Item> {
        let start = self.cursor_mut().pass_token::<L>(found.start, found.end);
        if Self::HAS_PLAIN_GOTOS {
            let (cursor, target) = (self.cursor_mut(), L::GOTOS.get(found.outcome.rule().index()));
            cursor
                .goto(target.filter(|&&it| it != u16::MAX).map_or(cursor.mode(), |&it| ModeId(it)));
        }
        let token = L::plain(found.outcome.rule(), text).1;
        // With nothing after it, that `match` would end in the caller's code, and could not become a look-up.
        self.cursor_mut().token_start = start;
        let (mut start, end) = (self.offset_of(start), self.offset_of(found.end));
        if L::spans_bom(&self.cursor().state) {
            start = self.cursor_mut().span_start::<L>(start);
        }
        Some(Ok((start, token, end)))
    }

    #[inline(always)]
    fn act(&mut self, found: &Match, registers: &[usize]) -> Next<Self::Item> {
        let &Match { outcome, start, end } = found;
        if !self.may_act(outcome, end) {
            self.cursor_mut().skip_to::<L>(start);
            return Next::Give(None);
        }
        let (source, rule) = (self.source(), outcome.rule());
        let is_void = !D::IS_WHOLE && self.is_void(rule, end);
        let (cursor, reading, waiting) = self.parts();
        #[cfg(feature = "alloc")]
        if D::JOURNALS {
            cursor.queue.note(Entry::Start { rule, start, end });
        }
        let mut before = None;
        if L::MOST_STALLS > 0 || L::HAS_TAILS {
            cursor.skip_to::<L>(start);
            before = Some((cursor.token_start, cursor.marks, cursor.depth()));
        }
        cursor.token_start = cursor.pass_token::<L>(start, end);
        let mut fault = if is_void { Some(Fault::Void) } else { None };
        #[cfg(feature = "alloc")]
        let mut reports = None;
        let step = Step {
            cursor,
            source,
            rule,
            start,
            registers,
            reading,
            waiting,
            fault: &mut fault,
            #[cfg(feature = "alloc")]
            reports: &mut reports,
            #[cfg(feature = "alloc")]
            journals: D::JOURNALS,
        };
        let given = if is_void { Ok(None) } else { L::act(step) };
        if !D::IS_WHOLE && matches!(fault, Some(Fault::Void)) {
            seldom();
            cursor.change_as::<L>(rule);
            fault = None;
        }
        if let Some((token_start, marks, depth)) = before {
            if L::HAS_TAILS && !D::IS_WHOLE && matches!(fault, Some(Fault::Starved)) {
                (cursor.position, cursor.token_start, cursor.marks) = (start, token_start, marks);
                return Next::Give(None);
            }
            if L::MOST_STALLS > 0
                && cursor.position == start
                && !cursor.marks.flags.has(Flags::ENDED)
            {
                seldom();
                fault = cursor.stall::<L>(source, end, (marks.slots.stalls(), depth), fault);
            }
        }
        if !D::IS_WHOLE {
            if let Some(next) = self.replace_flawed(rule) {
                return next;
            }
        }
        #[cfg(feature = "alloc")]
        if D::JOURNALS || L::REPORTS {
            let next = item_of(self, given, fault);
            return with_reports(self, next, reports);
        }
        item_of(self, given, fault)
    }

    #[inline(always)]
    fn fail(&mut self, cell: Cell, start: usize, stop: usize) -> Self::Item {
        // Its details are a copy from a table, if the caller keeps them at all.
        let (automaton, Source { text, base, .. }) =
            (L::automaton(&self.cursor().state), self.source());
        let bytes = text.raw();
        let (Some(&first), Some(&last)) = (bytes.get(start), bytes.get(stop)) else {
            crate::impossible()
        };
        let stopper = if stop > start { Some(last) } else { None };
        let mismatch = Mismatch::in_ascii(first, stopper, base + stop, automaton.expected(cell));
        let width = if automaton.has_long_errors && stop > start { stop - start } else { 1 };
        self.cursor_mut().skip_to::<L>(start);
        self.cursor_mut().pass_error::<L>(width);
        let span = self.cursor_mut().span_start::<L>(base + start)..base + start + width;
        Err(Error::new(ErrorKind::NoMatch(mismatch), span))
    }

    #[inline(always)]
    fn unusual(
        &mut self,
        start: Option<usize>,
        tags: &mut [usize],
        found: &mut Match,
    ) -> Next<Self::Item> {
        if start.is_none() && self.cursor().marks.flags.has(Flags::AHEAD) {
            if let Next::Give(item) = self.take_ahead() {
                return Next::Give(item);
            }
        }
        let (source, cursor) = (self.source(), self.cursor_mut());
        if let Some(start) = start {
            // In a stream, the blanks may be the start of a token with invalid bytes.
            if D::IS_WHOLE {
                cursor.skip_to::<L>(start);
            }
        } else if L::QUEUES && cursor.marks.flags.has(Flags::QUEUED) {
            return Next::Give(cursor.unqueue::<L>(source.base, D::COPY));
        }
        if D::IS_WHOLE && cursor.position >= source.text.raw().len() && cursor.may_just_end::<L>() {
            cursor.token_start = cursor.position;
            return Next::Give(None);
        }
        let mut error = None;
        match (self.scan_carefully(tags, &mut error), error) {
            (Some((outcome, end)), None) => {
                *found = Match { outcome, start: self.cursor().position, end };
                Next::GoOn
            }
            (_, Some(Err(error))) if L::spans_bom(&self.cursor().state) => {
                let start = self.cursor_mut().span_start::<L>(error.span().start);
                Next::Give(Some(Err(error.starting_at(start))))
            }
            (_, error) => Next::Give(error),
        }
    }
}

/// The item for what an action has `given`, and for any request of it that could not be met.
#[inline(always)]
fn item_of<'src, D: Driver<'src>>(
    driver: &mut D,
    given: Given<'src, D::Rules>,
    fault: Option<Fault>,
) -> Next<Item<'src, D::Rules>> {
    let mut start = driver.offset_of(driver.cursor().token_start);
    let (end, cursor) = (driver.offset_of(driver.cursor().position), driver.cursor_mut());
    if D::Rules::spans_bom(&cursor.state) && !matches!((&given, fault), (Ok(None), None)) {
        start = cursor.span_start::<D::Rules>(start);
    }
    if let Some(fault) = fault {
        seldom();
        return Next::Give(Some(Err(cursor.error(fault, start..end))));
    }
    match given {
        Ok(Some(token)) => Next::Give(Some(Ok((start, token, end)))),
        Ok(None) => Next::GoOn,
        Err(error) => {
            seldom();
            let error = Error::new(ErrorKind::Action(error), start..end);
            Next::Give(Some(Err(error.with_source(D::Rules::cause))))
        }
    }
}

/// Puts an action's `reports` before its own item, and ends its entries in the journal.
#[cfg(feature = "alloc")]
#[inline(always)]
fn with_reports<'src, D: Driver<'src>>(
    driver: &mut D,
    next: Next<Item<'src, D::Rules>>,
    reports: Option<Reports<<D::Rules as Rules<'src>>::Reported>>,
) -> Next<Item<'src, D::Rules>> {
    if D::JOURNALS {
        let cursor = driver.cursor_mut();
        let (position, token_start, flags) =
            (cursor.position, cursor.token_start, cursor.marks.flags);
        let is_last =
            matches!(next, Next::Give(_)) || reports.is_some() || flags.has(Flags::QUEUED);
        cursor.queue.note(Entry::End { position, token_start, flags, is_last });
    }
    let Some(reports) = reports.filter(|_| D::Rules::REPORTS) else { return next };
    seldom();
    Next::Give(driver.hold(reports, if let Next::Give(item) = next { item } else { None }))
}
