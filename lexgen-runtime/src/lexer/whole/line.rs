//! A lexer over one line of a longer text.
//!
//! The tables take the edges of the input for those of the text. Where that matters, each token of a line goes to
//! the careful scanner with other tables. It gets there by a pointer, so that no other program links any of it.
//! Without an allocator a lexer has no room for that pointer, and its flags lead there.

use crate::format::{Automaton, Behind, Neighbor};
use crate::lexer::{Flags, Lexer, Rules};
use crate::scan::{Memory, Scanned, Task};

/// Takes the place of [`Memory::scan`].
pub(crate) type LineScan = fn(Memory<'_>, Task<'_>, &mut [usize]) -> Scanned;

impl<'src, L: Rules<'src>> Lexer<'src, L> {
    /// Makes the input the line at `index`. With `has_end`, a rule has `\z`.
    #[doc(hidden)]
    pub fn into_line(mut self, index: usize, has_end: bool) -> Self {
        let cursor = &mut self.cursor;
        cursor.marks.flags.set(Flags::LINE, true);
        cursor.marks.flags.set(Flags::LATER_LINE, index > 0);
        if let Some(_scan) = pick::<L>(cursor.marks.flags, &cursor.state, has_end) {
            #[cfg(feature = "alloc")]
            cursor.heap.set_line(_scan);
            cursor.marks.flags.set(Flags::CAREFUL, true);
        }
        self
    }
}

/// The scan for a lexer with these flags, unless the usual one will do.
#[inline(always)]
pub(crate) fn pick<'src, L: Rules<'src>>(
    flags: Flags,
    state: &Option<L::State>,
    has_end: bool,
) -> Option<LineScan> {
    let automaton = L::automaton(state);
    let differs = has_end || automaton.behind != Behind::Never || automaton.cells.is_empty();
    let scan = if flags.has(Flags::LATER_LINE) { scan::<L, true> } else { scan::<L, false> };
    (differs && flags.has(Flags::LINE)).then_some(scan)
}

fn scan<'src, L: Rules<'src>, const IS_LATER: bool>(
    memory: Memory<'_>,
    task: Task<'_>,
    registers: &mut [usize],
) -> Scanned {
    let mut automaton: Automaton<'_> = *L::LINE_AUTOMATON.unwrap_or(task.automaton);
    if IS_LATER {
        (automaton.alphabet.before_start, automaton.alphabet.ignores_bom) =
            (Neighbor::LineFeed, false);
    }
    scan_with_any_tables(memory, Task { automaton: &automaton, ..task }, registers)
}

#[inline(never)]
fn scan_with_any_tables(memory: Memory<'_>, task: Task<'_>, registers: &mut [usize]) -> Scanned {
    memory.scan(task, registers)
}
