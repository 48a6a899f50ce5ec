//! The exact scanner: one run of the TDFA for one token. It can pause where the window ends.

use super::Window;
use super::registers::{Histories, execute};
use crate::error::Expected;
use crate::format::{Automaton, Class, Entry, ModeId, Register, Row, RuleId};

/// Past this many bytes, the full scan's loop for unchanging states is the faster.
const LONGEST_PLAIN: usize = 48;

/// Takes the place of the TDFA: goes on with the run, and tells whether it stopped.
pub(crate) type Simulator = fn(&mut Exact, &Automaton<'_>, Window<'_>, &mut [usize]) -> bool;

/// How a scan came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scanned {
    /// A rule matched. Its tags are in the result registers.
    Token {
        /// The rule that won.
        rule: RuleId,
        /// Where its token ends.
        end: usize,
    },
    /// No rule matched.
    NoMatch,
    /// The window ended first. The same call with a longer window goes on from there.
    Starved,
}

/// How far a scan has got.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Run {
    pub(crate) position: usize,
    pub(crate) row: Row,
}

/// The exact scanner's state.
#[derive(Clone, Debug)]
pub struct Exact {
    /// The start and mode of the last scan, while its registers are intact.
    pub(crate) origin: Option<(usize, ModeId)>,
    pub(crate) paused: bool,
    pub(crate) run: Run,
    /// The lists that the registers refer to.
    pub histories: Histories,
    /// What a few rows at which errors stopped could have read.
    pub(crate) expected: [Option<(Row, Expected)>; 4],
    pub(crate) steps: usize,
    #[cfg(feature = "alloc")]
    memo: super::memo::Memo,
    #[cfg(feature = "alloc")]
    pub(crate) simulation: Option<alloc::boxed::Box<crate::tnfa::Simulation>>,
}

impl Default for Exact {
    fn default() -> Self {
        Self::new()
    }
}

impl Exact {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            origin: None,
            paused: false,
            run: Run::default(),
            histories: Histories::default(),
            expected: [None; 4],
            steps: 0,
            #[cfg(feature = "alloc")]
            memo: super::memo::Memo::default(),
            #[cfg(feature = "alloc")]
            simulation: None,
        }
    }

    #[inline]
    pub(super) fn is_paused(&self) -> bool {
        self.paused
    }

    #[inline]
    pub(super) fn has_scanned(&self, start: usize, mode: ModeId) -> bool {
        self.origin == Some((start, mode))
    }

    /// For a caller that is about to overwrite the registers.
    #[inline]
    pub(super) fn lend_histories(&mut self) -> &mut Histories {
        self.origin = None;
        #[cfg(feature = "alloc")]
        if self.memo.is_on() {
            return &mut self.histories;
        }
        self.histories.clear();
        &mut self.histories
    }

    /// The common case of [`scan`](Self::scan) in a few instructions: a short token that needs no
    /// register and no step back. Gives its rule, whether it is dropped, and its end.
    #[inline(always)]
    pub(super) fn scan_plain(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        start: usize,
        mode: ModeId,
    ) -> Option<(RuleId, bool, usize)> {
        let (table, first) = (automaton.tdfa.transitions, start - window.base);
        let mut word = automaton.tdfa.starts.get(automaton.start_index(mode, window.bytes, first));
        for (length, &byte) in window.bytes[first..].iter().take(LONGEST_PLAIN).enumerate() {
            word =
                u32::from_le_bytes(*table.0.get(
                    word as usize + usize::from(automaton.alphabet.bytes[usize::from(byte)]),
                )?);
            if word >= Entry::SPECIAL {
                self.steps += length + 1;
                let Entry::Finish { rule, is_dropped } = Entry::unpack(word) else { return None };
                return Some((rule, is_dropped, start + length));
            }
        }
        self.steps += LONGEST_PLAIN.min(window.end() - start);
        None
    }

    /// Finds the token at `start`.
    #[inline]
    pub fn scan(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        start: usize,
        mode: ModeId,
        registers: &mut [usize],
    ) -> Scanned {
        self.paused &= self.has_scanned(start, mode);
        if !self.paused {
            #[cfg(feature = "alloc")]
            self.memo.begin(start, &mut self.histories);
            self.lend_histories();
            self.origin = Some((start, mode));
            let index = automaton.start_index(mode, window.bytes, start - window.base);
            self.run = Run { position: start, row: Row(automaton.tdfa.starts.get(index)) };
            registers[Register::RULE.index()] = Register::UNSET;
        }
        self.paused = !match automaton.simulator {
            Some(simulate) => simulate(self, automaton, window, registers),
            None => self.run_tdfa(automaton, window, registers),
        };
        if self.paused {
            return Scanned::Starved;
        }
        let (scanned, _end) = match registers[Register::RULE.index()] {
            Register::UNSET => (Scanned::NoMatch, start),
            rule => {
                let end = registers[Register::END.index()];
                (Scanned::Token { rule: RuleId::new(rule), end }, end)
            }
        };
        #[cfg(feature = "alloc")]
        self.memo.note_step_back(_end, self.run.position);
        scanned
    }

    #[inline]
    fn run_tdfa(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        registers: &mut [usize],
    ) -> bool {
        #[cfg(feature = "alloc")]
        if self.memo.is_on() {
            let Self { memo, run, histories, steps, .. } = self;
            return memo.run(automaton, window, run, registers, histories, steps);
        }
        let from = self.run.position;
        let stopped =
            self.run.until(window.end(), automaton, window, registers, &mut self.histories);
        self.steps += self.run.position - from + 1;
        stopped
    }
}

impl Run {
    /// Runs the TDFA up to `limit`, and tells whether it stopped.
    #[inline(always)]
    pub(super) fn until(
        &mut self,
        limit: usize,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> bool {
        let (table, classes) = (automaton.tdfa.transitions, automaton.alphabet.bytes);
        let bytes = &window.bytes[..limit - window.base];
        let look_up =
            |row: u32, byte: u8| table.get(row as usize + classes[byte as usize] as usize);
        let (mut index, mut row) = (self.position - window.base, self.row.0);
        let stopped = loop {
            let word = loop {
                let Some(&byte) = bytes.get(index) else { break None };
                let word = look_up(row, byte);
                if word >= Entry::SPECIAL {
                    break Some(word);
                }
                index += 1;
                row = word;
                // While the row stays the same, one load need not wait for the one before.
                while bytes.get(index).is_some_and(|&byte| look_up(row, byte) == row) {
                    index += 1;
                }
            };
            let entry = match word.map(Entry::unpack) {
                Some(Entry::Decode) => {
                    automaton.tdfa.entry(Row(row), automaton.alphabet.class_at(window.bytes, index))
                }
                Some(entry) => entry,
                None if limit < window.end() => break false,
                None if !window.complete && !is_decided(automaton, Row(row)) => break false,
                None => automaton.tdfa.entry(Row(row), Class::END),
            };
            let next = match entry {
                Entry::Finish { rule, .. } => {
                    registers[Register::END.index()] = window.base + index;
                    registers[Register::RULE.index()] = rule.index();
                    None
                }
                Entry::Edge(edge) => {
                    let edge = automaton.tdfa.edge(edge);
                    execute(edge, window.base + index, registers, histories);
                    edge.next
                }
                Entry::Go(next) => Some(next),
                Entry::Decode => None,
            };
            let Some(next) = next else { break true };
            (index, row) = (index + 1, next.0);
        };
        *self = Self { position: window.base + index, row: Row(row) };
        stopped
    }
}

/// Whether `row` accepts in the same way whatever comes next, so that a stream need not wait.
#[cold]
fn is_decided(automaton: &Automaton<'_>, row: Row) -> bool {
    let at_end = automaton.tdfa.entry(row, Class::END);
    at_end != Entry::STOP
        && (Class::FIRST.index()..automaton.alphabet.columns())
            .all(|class| automaton.tdfa.entry(row, Class::new(class)) == at_end)
}
