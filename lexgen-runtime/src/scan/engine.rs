//! How the scanners see the lazy engine. A lexer that does not name it does not link it.

use alloc::boxed::Box;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::{Generation, Histories, Outlook, Quick, Stop, Task, Window};
use crate::format::{Automaton, ModeId};

/// What a lexer names.
pub type NewEngine<'a> = &'a dyn Engines;

/// Makes the engines for one automaton.
pub trait Engines: Sync + RefUnwindSafe {
    /// One for a new input.
    fn make(&self) -> Box<dyn Engine>;
}

/// Takes the place of the cells, for a lexer that has none.
pub trait Engine: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Finds the first token that is not skipped, if that needs no care. No scan may have paused.
    fn find(
        &mut self,
        task: &Task<'_>,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> Quick;

    /// Readies a scan from `start`, with the rules of `mode`. It may use what it has learnt in this `generation`.
    fn begin(&mut self, mode: ModeId, start: usize, generation: Option<Generation>);

    /// Goes on with the scan, with its accepts in `registers`, until it stops or the window ends.
    fn advance(
        &mut self,
        automaton: &Automaton<'_>,
        window: Window<'_>,
        registers: &mut [usize],
        histories: &mut Histories,
    ) -> Option<Stop>;

    /// Whether that is certain for the scan, which has paused.
    fn is_certain(&mut self, automaton: &Automaton<'_>, outlook: Outlook) -> bool;

    /// The window has lost its first `length` bytes, and the paused scan keeps only positions. Gives its position.
    fn shift(&mut self, length: usize) -> usize;

    /// The text has moved or changed.
    fn forget(&mut self);

    /// It may not be used for a long time.
    fn rest(&mut self);
}
