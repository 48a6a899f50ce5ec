//! What the careful scanner keeps between tokens. None of it changes which tokens are found.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::memo::Memo;
use super::rereading::Rereading;
use super::walk::{Walk, conclude};
use super::{Generation, Histories, Scanned, Stop, Window};
use crate::format::{Automaton, ModeId, Register};

/// Takes the place of the cells, for a lexer that has none.
pub trait Engine: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Readies a scan from `start`. It may use what it has learnt in this `generation`.
    fn begin(&mut self, mode: ModeId, start: usize, generation: Option<Generation>);

    /// Goes on with the scan, with its accepts in `registers`, until it stops or the window ends.
    fn advance(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> Option<Stop>;
}

/// Makes an [`Engine`]. A lexer that does not name one does not link one.
pub type NewEngine = fn(&Automaton<'_>) -> Box<dyn Engine>;

/// The careful scanner, for one automaton and one input.
#[derive(Default)]
pub struct Scanner {
    /// The start and the mode of a scan that waits for more input.
    paused: Option<(usize, ModeId)>,
    /// That scan's registers.
    registers: Vec<usize>,
    walk: Walk,
    histories: Histories,
    rereading: Rereading,
    memo: Memo,
    engine: Option<Box<dyn Engine>>,
}

impl Scanner {
    /// Whether the next token should come here too, and not go to the quick scanner.
    pub fn is_busy(&self) -> bool {
        self.paused.is_some() || self.rereading.generation.is_some()
    }

    /// If the records are of no use for a token at `start`, a scanner that goes on without them.
    pub fn successor(&self, start: usize) -> Option<Self> {
        self.rereading.successor(start).map(|rereading| Self { rereading, ..Self::default() })
    }

    /// Forgets all positions, since the window has moved.
    pub fn restart(&mut self) {
        *self = Self { engine: self.engine.take(), ..Self::default() };
    }

    /// Finds the token at `start`. See [`Histories::positions`] for `lists`.
    #[allow(clippy::too_many_arguments, reason = "a structure for them would have one use")]
    pub fn scan(
        &mut self,
        automaton: &Automaton<'_>,
        new_engine: Option<NewEngine>,
        mode: ModeId,
        window: Window<'_>,
        start: usize,
        registers: &mut [usize],
        lists: &mut Vec<usize>,
    ) -> Scanned {
        let registers = &mut registers[..automaton.registers];
        if self.paused.take() == Some((start, mode)) {
            registers.copy_from_slice(&self.registers);
        } else {
            registers.fill(Register::UNSET);
            self.begin(automaton, new_engine, mode, window, start);
        }
        let Some(stop) = self.advance(automaton, window, registers) else {
            self.paused = Some((start, mode));
            self.registers.clear();
            self.registers.extend_from_slice(registers);
            return Scanned::Starved;
        };
        let scanned = conclude(automaton, mode, window, start, stop, registers);
        let mut next = start;
        if let Scanned::Token { end, .. } = scanned {
            let tags = &mut registers[Register::RULE.index()..][..automaton.results];
            self.histories.write_out(tags, lists);
            next = end;
        }
        // A keyword that overhangs its name ends past where the automaton stopped.
        self.rereading.note_step_back(next, stop.position.max(next));
        scanned
    }

    fn begin(
        &mut self,
        automaton: &Automaton<'_>,
        new_engine: Option<NewEngine>,
        mode: ModeId,
        window: Window<'_>,
        start: usize,
    ) {
        if let Some(successor) = self.successor(start) {
            *self = Self { engine: self.engine.take(), ..successor };
        }
        self.histories.clear();
        if let Some(new_engine) = new_engine {
            let engine = self.engine.get_or_insert_with(|| new_engine(automaton));
            return engine.begin(mode, start, self.rereading.generation);
        }
        self.walk = Walk::new(automaton, mode, window.bytes, start);
        self.memo.begin(automaton, &mut self.histories);
    }

    fn advance(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        registers: &mut [usize],
    ) -> Option<Stop> {
        let Self { walk, histories, memo, .. } = self;
        let last = match (&mut self.engine, self.rereading.generation) {
            (Some(engine), _) => return engine.advance(automaton, window, registers, histories),
            (None, Some(Generation { first, .. })) => {
                memo.walk(first, walk, automaton, window, registers, histories)
            }
            (None, None) => {
                let append = &mut |list, position| histories.append(list, position);
                walk.until(usize::MAX, automaton, window, registers, append)
            }
        }?;
        Some(Stop { position: walk.position, expected: automaton.expected(last) })
    }
}
