//! What the careful scanner keeps between tokens. None of it changes which tokens are found.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::memo::{Memo, append, copy};
use super::outlook::is_certain;
use super::rereading::Rereading;
use super::stretch::Stretch;
use super::walk::{Walk, conclude};
use super::{Engine, Histories, Outlook, Quick, Scanned, Stop, Task, Window};
use crate::format::{Alphabet, Automaton, Cell, ModeId, Outcome, Register, RuleId};

/// Looks for the closers that have patterns. Only a lexer with such a closer links it.
pub trait Closing: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Readies a search for the closer of `rule`, which has this text between its patterns.
    fn begin(&mut self, rule: RuleId, middle: Vec<u8>, has_lines: bool);

    /// Goes on with it in a window that starts at the offset `base`, for a tail at `start`. Gives where the closer stands.
    fn find(
        &mut self,
        alphabet: &Alphabet<'_>,
        window: Window<'_>,
        base: usize,
        start: usize,
    ) -> Option<Range<usize>>;

    /// The position before which the closer does not start, and that of the last symbol looked at.
    fn extent(&self) -> Range<usize>;
}

/// The careful scanner, for one automaton and one input.
///
/// Its methods are inlined into one cold function for each lexer. The tables are constants there, so
/// a program links only the parts that its rules need.
#[derive(Default)]
pub struct Scanner {
    /// The start and the mode of a scan that waits for more input.
    paused: Option<(usize, ModeId)>,
    /// Whether that scan is inside a token whose start is gone, since it is skipped or too long.
    /// It then goes on in any mode.
    is_skipping: bool,
    /// That scan's registers.
    registers: Vec<usize>,
    walk: Walk,
    histories: Histories,
    rereading: Rereading,
    memo: Memo,
    /// By mode.
    stretches: Vec<Stretch>,
    engine: Option<Box<dyn Engine>>,
    /// Between one tail and the next.
    pub(crate) closing: Option<Box<dyn Closing>>,
}

impl Scanner {
    /// Whether the next token should come here too, and not go to the quick scanner.
    #[inline(always)]
    pub fn is_busy(&self) -> bool {
        self.paused.is_some() || self.rereading.generation.is_some()
    }

    /// Does for an engine what the quick scanner does for cells. Nothing if there has been no careful scan to make one.
    #[inline(always)]
    pub fn find(&mut self, task: &Task<'_>, registers: &mut [usize]) -> Option<Quick> {
        // A clone may have made it busy.
        if self.is_busy() {
            return None;
        } else if task.automaton.has_histories {
            self.histories.clear();
        }
        let mut quick = self.engine.as_mut()?.find(task, registers, &mut self.histories);
        if task.automaton.has_histories && self.histories.has_new() {
            quick.outcome = None;
        }
        Some(quick)
    }

    /// A stream has no more text at hand.
    #[inline]
    pub fn rest(&mut self) {
        self.engine.iter_mut().for_each(|engine| engine.rest());
    }

    /// Whether a token at `start` would make it drop its records.
    #[inline(always)]
    pub fn is_stale(&self, start: usize) -> bool {
        self.rereading.is_stale(start)
    }

    /// The text from `start` to `end` has been given back, to be read again.
    pub fn note_step_back(&mut self, start: usize, end: usize) {
        self.rereading.note_step_back(start, end);
    }

    /// Forgets all positions, since the window has lost its first `length` bytes. Only a scan that is skipping
    /// could not start again.
    pub fn shift(&mut self, length: usize) {
        let old = core::mem::take(self);
        self.engine = old.engine;
        if let Some((start, mode)) = old.paused.filter(|it| old.is_skipping && it.0 >= length) {
            (self.paused, self.is_skipping) = (Some((start - length, mode)), true);
            (self.registers, self.walk) = (old.registers, old.walk);
            self.shift_paused(length);
        } else if let Some(engine) = &mut self.engine {
            engine.forget();
        }
    }

    /// Gives the paused scan's position.
    #[inline]
    fn shift_paused(&mut self, length: usize) -> usize {
        let (rule, tags) = self.registers.split_at_mut(Register::END.index());
        Histories::shift(rule, 0);
        Histories::shift(tags, length);
        if let Some(engine) = &mut self.engine {
            return engine.shift(length);
        }
        self.walk.position -= length;
        self.walk.position
    }

    /// The character at the next token's start has become invalid bytes. No record is for a post that near.
    #[inline]
    pub fn note_change(&mut self) {
        self.paused = None;
        self.stretches.clear();
        self.closing = None;
        if let Some(engine) = &mut self.engine {
            engine.forget();
            self.rereading = Rereading::default();
        }
    }

    /// The token at `start` has starved, and is too long. Gives where it may go on from, which is `margin` bytes
    /// before the scan, and whether that is in the middle of a match. A stretch of `_` keeps one symbol.
    #[inline]
    pub fn abandon(
        &mut self,
        mode: ModeId,
        start: usize,
        margin: usize,
        text: &(impl crate::Input + ?Sized),
    ) -> Option<(usize, bool)> {
        let boundary = |position: usize| (0..=position).rfind(|&it| text.can_cut_at(it));
        let end = self.stretches.get(mode.index()).and_then(|it| it.end_after(start));
        if let Some(end) = end.filter(|&end| end - start >= text.raw().len() - end) {
            return Some((boundary(end - 1)?, false));
        }
        let first = self.paused.filter(|it| it.0 == end.unwrap_or(start))?.0;
        (self.rereading, self.memo) = Default::default();
        let position = boundary(self.shift_paused(0).saturating_sub(margin))?.max(first);
        (self.paused, self.is_skipping) = (Some((position, mode)), true);
        Some((position, true))
    }

    /// The token at `start` has starved. If it is sure to be skipped, this gives where it may go on from, and whether
    /// it is a stretch of `_`.
    #[inline]
    pub fn pass_skipped(
        &mut self,
        automaton: &Automaton<'_>,
        mode: ModeId,
        start: usize,
    ) -> Option<(usize, bool)> {
        let stretch = self.stretches.get(mode.index()).and_then(|it| it.end_after(start));
        if let Some(end) = stretch {
            return automaton
                .fallback_rule(mode)
                .is_some_and(|it| it.is(Outcome::DROPPED))
                .then_some((end, true));
        }
        self.paused.filter(|it| it.0 == start && (it.1 == mode || self.is_skipping))?;
        let position = match &mut self.engine {
            Some(engine) => engine.is_certain(automaton, Outlook::Skips).then(|| engine.shift(0)),
            None => {
                is_certain(automaton, self.walk.row, Outlook::Skips).then_some(self.walk.position)
            }
        }?;
        (self.paused, self.is_skipping) = (Some((position, mode)), true);
        (self.rereading, self.memo) = Default::default();
        self.registers.fill(Register::UNSET);
        Some((position, false))
    }

    /// Whether the scan that has paused is sure to match.
    #[inline]
    fn will_match(&mut self, automaton: &Automaton<'_>) -> bool {
        match &mut self.engine {
            // Only the choice between a name and a keyword is open.
            _ if self.paused.is_none()
                || self.registers[Register::RULE.index()] != Register::UNSET =>
            {
                true
            }
            Some(engine) => engine.is_certain(automaton, Outlook::Matches),
            None => is_certain(automaton, self.walk.row, Outlook::Matches),
        }
    }

    /// Finds the token that `task` asks for. See [`Histories::positions`] for `lists`.
    #[inline(always)]
    pub fn scan(
        &mut self,
        task: Task<'_>,
        registers: &mut [usize],
        lists: &mut Vec<usize>,
    ) -> Scanned {
        let (modes, mode) = (task.automaton.fallback_rules.len(), task.mode.index());
        let mut stretch = Stretch::default();
        if modes > 0 {
            self.stretches.resize(modes, stretch);
            stretch = self.stretches[mode];
        }
        let registers = &mut registers[..task.automaton.registers];
        let is_skipping =
            task.may_pause && self.is_skipping && self.paused.is_some_and(|it| it.0 == task.start);
        let mut start = if is_skipping { Some(task.start) } else { stretch.begin(task) };
        let scanned = loop {
            let mut scanned = None;
            if let Some(start) = start {
                scanned = Some(self.attempt(Task { start, ..task }, registers, lists));
            }
            match scanned {
                Some(scanned) if is_skipping => break scanned,
                // The stretch ends where another rule is sure to match.
                Some(Scanned::Starved)
                    if modes > 0
                        && task.may_pause
                        && start > Some(task.start)
                        && self.will_match(task.automaton) =>
                {
                    break stretch.end(task);
                }
                _ => {}
            }
            match stretch.go_on(task, scanned) {
                ControlFlow::Continue(next) => start = next,
                ControlFlow::Break(scanned) => break scanned,
            }
        };
        if modes > 0 {
            self.stretches[mode] = stretch;
        }
        scanned
    }

    /// Tries all rules but `_`.
    #[inline(always)]
    fn attempt(
        &mut self,
        task: Task<'_>,
        registers: &mut [usize],
        lists: &mut Vec<usize>,
    ) -> Scanned {
        let Task { automaton, mode, start, .. } = task;
        let paused = if task.may_pause { self.paused.take() } else { None };
        if paused.is_some_and(|it| it.0 == start && (it.1 == mode || self.is_skipping)) {
            copy(registers, &self.registers);
        } else {
            self.is_skipping = false;
            registers.fill(Register::UNSET);
            self.begin(task);
        }
        let stop = match (task.engine, &mut self.engine) {
            (Some(_), Some(engine)) => {
                engine.advance(automaton, task.window, registers, &mut self.histories)
            }
            _ => self.walk(task, registers),
        };
        let Some(stop) = stop else {
            if task.may_pause {
                self.paused = Some((start, mode));
                self.registers.clear();
                append(&mut self.registers, registers);
            }
            return Scanned::Starved;
        };
        if task.may_pause && self.is_skipping {
            end_headless(registers, start, stop.position);
        }
        let scanned = conclude(task, stop, registers);
        let mut next = start;
        if let Scanned::Token { end, .. } = scanned {
            if automaton.has_histories {
                let tags = &mut registers[Register::RULE.index()..][..automaton.results];
                self.histories.write_out(tags, lists);
            }
            next = end;
        }
        // A keyword that overhangs its name ends past where the automaton stopped.
        self.rereading.note_step_back(next, stop.position.max(next));
        scanned
    }

    #[inline(always)]
    fn begin(&mut self, task: Task<'_>) {
        let is_stale = self.is_stale(task.start);
        if is_stale {
            self.rereading.renew(task.start);
            self.memo.clear();
        }
        let has_dropped = self.memo.begin(task.automaton) || is_stale;
        if task.automaton.has_histories {
            if has_dropped {
                self.histories.keep_none();
            }
            self.histories.clear();
        }
        match task.engine {
            None => self.walk = Walk::new(task),
            Some(engines) => {
                let engine = self.engine.get_or_insert_with(|| engines.make());
                engine.begin(task.mode, task.start, self.rereading.generation);
            }
        }
    }

    /// Goes through the cells from post to post, if there are posts. Nothing if the window ends first.
    #[inline(always)]
    fn walk(&mut self, task: Task<'_>, registers: &mut [usize]) -> Option<Stop> {
        // A result has no other use for these two.
        const STOP: usize = Register::POSITION.index();
        const LAST_CELL: usize = Register::ZERO.index();
        let Self { walk, memo, .. } = self;
        let mut histories = task.automaton.has_histories.then_some(&mut self.histories);
        let spacing = memo.spacing(task.automaton);
        loop {
            let (post, limit) = self.rereading.generation.map_or((0, usize::MAX), |it| {
                // The first is past the character in which the scan starts: see `note_change`.
                let post = (walk.position + 3 - it.first) >> spacing;
                (post, it.first + ((post + 1) << spacing))
            });
            let append = |list, position| Some(histories.as_mut()?.append(list, position));
            if let Some(last) = walk.until(limit, task, registers, append) {
                (registers[STOP], registers[LAST_CELL]) = (walk.position, last.0 as usize);
                break;
            }
            if walk.position < limit {
                return None;
            }
            if memo.pass(post, walk.row, registers, histories.as_deref_mut()) {
                break;
            }
        }
        memo.finish(registers, histories);
        let expected = task.automaton.expected(Cell(registers[LAST_CELL] as u32));
        Some(Stop { position: registers[STOP], reach: registers[STOP], expected })
    }
}

/// A token whose start is gone is no keyword. If it has no end from `start` on, all up to `stop` is dropped.
#[inline]
fn end_headless(registers: &mut [usize], start: usize, stop: usize) {
    let [rule, end, ..] = &mut registers[Register::RULE.index()..] else { return };
    if *rule == Register::UNSET || !(start..=stop).contains(end) {
        (*rule, *end) = (Outcome::DROPPED as usize, stop);
    } else if *rule & Outcome::NAME as usize != 0 {
        *rule &= !(Outcome::OVERHANG as usize);
    }
}
