//! A cursor as the [`Host`] of the token path: how `lexer!` moves, and makes its items.

use crate::format::{Cell, ModeId};
use crate::input::sealed::Input;
use crate::lexer::Fault;
use crate::lexer::{Driver, Flags, Given, Item, Rules, Slots, Source, Step};
use crate::token::{Host, Match, Next};
use crate::vector::as_one_store;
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
        if cursor.marks.flags.has(Flags::UNUSUAL) || !L::is_quick(&cursor.state) {
            return false;
        } else if !L::ignores_bom(&cursor.state) {
            return true;
        }
        let (source, cursor) = (self.source(), self.cursor_mut());
        cursor.pass_byte_order_mark::<L>(source)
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
        let token = L::plain(found.outcome.rule(), text).1;
        let (mut start, mut end) = (self.offset_of(start), self.offset_of(found.end));
        // Only here: after actions too, it would cost a loop over a template a third.
        if !cfg!(debug_assertions) {
            [start, end] = as_one_store([start, end]);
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
        let source = self.source();
        let (cursor, reading, waiting) = self.parts();
        let mut before = None;
        if L::MOST_STALLS > 0 || L::HAS_TAILS {
            cursor.skip_to::<L>(start);
            before = Some((cursor.token_start, cursor.marks, cursor.depth()));
        }
        cursor.pass_token::<L>(start, end);
        let rule = outcome.rule();
        let mut fault = None;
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
        item_of(self, given, fault)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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
        Err(Error::new(ErrorKind::NoMatch(mismatch), base + start..base + start + width))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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
        match (self.scan_carefully(tags, &mut error), error) {
            (Some((outcome, end)), None) => {
                *found = Match { outcome, start: self.cursor().position, end };
                Next::GoOn
            }
            (_, error) => Next::Give(error),
        }
    }
}

/// The item for what an action has `given`, and for any request of it that could not be met.
#[inline(always)]
fn item_of<'src, D: Driver<'src>>(
    driver: &D,
    given: Given<'src, D::Rules>,
    fault: Option<Fault>,
) -> Next<Item<'src, D::Rules>> {
    let cursor = driver.cursor();
    let start = driver.offset_of(cursor.token_start);
    let end = driver.offset_of(cursor.position);
    if let Some(fault) = fault {
        seldom();
        return Next::Give(Some(Err(cursor.error(fault, start..end))));
    }
    match given {
        Ok(Some(token)) => Next::Give(Some(Ok((start, token, end)))),
        Ok(None) => Next::GoOn,
        Err(error) => {
            seldom();
            Next::Give(Some(Err(Error::new(ErrorKind::Action(error), start..end))))
        }
    }
}
