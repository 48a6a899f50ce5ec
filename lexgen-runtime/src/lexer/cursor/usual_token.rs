//! A cursor as the [`Host`] of the token path: how `lexer!` moves, and makes its items.

use crate::format::{Cell, ModeId, Outcome};
use crate::input::sealed::Input;
use crate::lexer::Fault;
use crate::lexer::Stalls;
use crate::lexer::{Driver, Flags, Given, Item, Rules, Slots, Source, Step};
use crate::token::{Host, Match, Next};
use crate::{Error, ErrorKind, Mismatch, seldom};

impl<'src, L: Rules<'src>, D: Driver<'src, Rules = L>> Host<'src> for D {
    type Input = L::Input;
    type Item = Item<'src, L>;
    type Tables = L::Tables;
    type Registers = L::Registers;
    const HAS_PLAIN: bool = L::PLAIN;
    const WATCHES: bool = D::WATCHES;

    #[inline(always)]
    fn tables(&self) -> &L::Tables {
        self.own_tables()
    }

    #[inline(always)]
    fn text(&self) -> &'src L::Input {
        self.source().text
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
    fn quick_start(&mut self) -> Option<usize> {
        #[cfg(feature = "self-check")]
        self.cursor().check_invariants(self.source().text);
        let cursor = self.cursor();
        if cursor.marks.flags.has(Flags::UNUSUAL) || !L::is_quick(&cursor.state) {
            return None;
        } else if !L::ignores_bom(&cursor.state) {
            return Some(cursor.position);
        }
        let (source, cursor) = (self.source(), self.cursor_mut());
        if cursor.pass_byte_order_mark::<L>(source) { Some(cursor.position) } else { None }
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
    fn plain(&mut self, found: Match, text: &'src L::Input) -> Self::Item {
        let start = self.cursor_mut().pass_token::<L>(found.start, found.end);
        let base = if D::IS_WHOLE && !D::WATCHES { 0 } else { self.source().base };
        Ok((base + start, L::plain(found.outcome.rule(), text).1, base + found.end))
    }

    #[inline(always)]
    fn act(
        &mut self,
        Match { outcome, start, end }: Match,
        registers: &[usize],
    ) -> Next<Self::Item> {
        let (source, may_act) = (self.source(), self.may_act(outcome, end));
        let (cursor, reading, waiting) = self.parts();
        if !may_act {
            cursor.skip_to::<L>(start);
            return Next::Give(None);
        }
        let mut before = (Stalls { count: 0, rise: 0 }, 0);
        if L::MOST_STALLS > 0 || L::HAS_TAILS {
            cursor.skip_to::<L>(start);
            before = (cursor.marks.slots.stalls(), cursor.depth());
        }
        let unpassed = (cursor.token_start, cursor.marks);
        cursor.pass_token::<L>(start, end);
        let (mut fault, rule) = (None, outcome.rule());
        let given = L::act(Step {
            cursor,
            source,
            rule,
            start,
            registers,
            reading,
            waiting,
            fault: &mut fault,
        });
        if let (true, Some(Fault::Starved)) = (L::HAS_TAILS && !D::IS_WHOLE, fault) {
            (cursor.position, cursor.token_start, cursor.marks) = (start, unpassed.0, unpassed.1);
            return Next::Give(None);
        }
        if L::MOST_STALLS > 0 && cursor.position == start && !cursor.marks.flags.has(Flags::ENDED) {
            seldom();
            fault = cursor.stall::<L>(source, end, before, fault);
        }
        item_of(self, given, fault)
    }

    #[inline(always)]
    fn fail(&mut self, cell: Cell, start: usize, stop: usize) -> Self::Item {
        // Its details are a copy from a table, if the caller keeps them at all.
        let (automaton, Source { text, base, .. }) =
            (L::automaton(&self.cursor().state), self.source());
        let bytes = text.raw();
        let stopper = if stop > start { Some(bytes[stop]) } else { None };
        let mismatch =
            Mismatch::in_ascii(bytes[start], stopper, base + stop, automaton.expected(cell));
        let width = if automaton.has_long_errors && stop > start { stop - start } else { 1 };
        self.cursor_mut().skip_to::<L>(start);
        self.cursor_mut().pass_error::<L>(width);
        Err(Error::new(ErrorKind::NoMatch(mismatch), base + start..base + start + width))
    }

    #[inline(always)]
    fn unusual(
        &mut self,
        start: Option<usize>,
        tags: &mut [usize],
        found: &mut Match,
    ) -> Next<Self::Item> {
        let (source, cursor) = (self.source(), self.cursor_mut());
        if let Some(start) = start {
            cursor.skip_to::<L>(start);
        } else if cursor.marks.flags.has(Flags::PEEKED) {
            return Next::Give(self.take_peeked());
        } else if L::QUEUES && cursor.marks.flags.has(Flags::QUEUED) {
            return Next::Give(cursor.unqueue::<L>(source.base, D::COPY));
        }
        if D::IS_WHOLE && cursor.position >= source.text.raw().len() && cursor.may_just_end::<L>() {
            cursor.token_start = cursor.position;
            return Next::Give(None);
        }
        let mut error = None;
        match (scan_carefully(self, tags, &mut error), error) {
            (Some((outcome, end)), None) => {
                *found = Match { outcome, start: self.cursor().position, end };
                Next::GoOn
            }
            (_, error) => Next::Give(error),
        }
    }
}

/// The match at the position, and its end. If there is none, there may be an `error` item.
#[inline(never)]
fn scan_carefully<'src, D: Driver<'src>>(
    driver: &mut D,
    tags: &mut [usize],
    error: &mut Option<Item<'src, D::Rules>>,
) -> Option<(Outcome, usize)> {
    let (source, (cursor, reading, _)) = (driver.source(), driver.parts());
    let found = cursor.scan_carefully::<D::Rules>(source, !D::IS_WHOLE, tags, reading);
    found.map_err(|it| *error = it.map(Err)).ok()
}

/// The item for what an action has `given`, and for any request of it that could not be met.
#[inline(always)]
fn item_of<'src, D: Driver<'src>>(
    driver: &D,
    given: Given<'src, D::Rules>,
    fault: Option<Fault>,
) -> Next<Item<'src, D::Rules>> {
    let (cursor, base) = (driver.cursor(), driver.source().base);
    let (start, end) = (base + cursor.token_start, base + cursor.position);
    match (fault, given) {
        (None, Ok(Some(token))) => Next::Give(Some(Ok((start, token, end)))),
        (None, Ok(None)) => Next::GoOn,
        (Some(fault), _) => {
            seldom();
            Next::Give(Some(Err(cursor.error(fault, start..end))))
        }
        (None, Err(error)) => {
            seldom();
            Next::Give(Some(Err(Error::new(ErrorKind::Action(error), start..end))))
        }
    }
}
