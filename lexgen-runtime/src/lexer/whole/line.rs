//! A lexer over one line of a longer text.
//!
//! The tables take the edges of the input for those of the text. Where that matters, each token of a line goes to
//! the careful scanner with other tables. It gets there by a pointer, so that no other program links any of it.
//! Without an allocator a lexer has no room for that pointer, and its flags lead there.

use crate::format::{Automaton, Behind, ModeId, Neighbor};
use crate::lexer::{Cursor, Flags, Lexer, Rules};
use crate::scan::{Memory, NewEngine, Scanned, Task};

/// Takes the place of [`Memory::scan`].
pub(crate) type LineScan = fn(Memory<'_>, LineTask<'_>, &mut [usize]) -> Scanned;

/// What such a scan needs. If it were given the usual [`Task`], the optimizer would no longer take the tables in
/// that for constants, and a lexer would grow by 8 KB.
pub(crate) struct LineTask<'a> {
    /// Only for a lexer that is built at run time.
    pub tables: Option<(&'a Automaton<'a>, Option<NewEngine<'a>>)>,
    pub mode: ModeId,
    pub bytes: &'a [u8],
    pub start: usize,
}

impl<'src, L: Rules<'src>> Lexer<'src, L> {
    /// Makes the input the line at `index`.
    #[doc(hidden)]
    pub fn into_line(mut self, index: usize) -> Self {
        let cursor = &mut self.cursor;
        cursor.marks.flags.set(Flags::LINE, true);
        cursor.marks.flags.set(Flags::LATER_LINE, index > 0);
        if L::LINE_AUTOMATON.is_some() || looks_behind::<L>(&cursor.state) {
            #[cfg(feature = "alloc")]
            cursor.heap.set_line(pick::<L>(cursor.marks.flags));
            cursor.marks.flags.set(Flags::CAREFUL, true);
        }
        self
    }
}

impl<S, Q, M> Cursor<S, Q, M> {
    /// The scan for this line, unless the usual one will do. For most lexers the optimizer sees that it always will.
    #[inline(always)]
    pub(crate) fn line_scan<'src, L: Rules<'src, State = S>>(&self) -> Option<LineScan> {
        if L::LINE_AUTOMATON.is_none() && !looks_behind::<L>(&self.state)
            || !self.marks.flags.has(Flags::LINE)
        {
            return None;
        }
        #[cfg(feature = "alloc")]
        return self.heap.line();
        #[cfg(not(feature = "alloc"))]
        Some(pick::<L>(self.marks.flags))
    }
}

/// A lexer without cells may.
#[inline(always)]
fn looks_behind<'src, L: Rules<'src>>(state: &Option<L::State>) -> bool {
    let automaton = L::automaton(state);
    automaton.behind != Behind::Never || automaton.cells.is_empty()
}

fn pick<'src, L: Rules<'src>>(flags: Flags) -> LineScan {
    if flags.has(Flags::LATER_LINE) { scan::<L, true> } else { scan::<L, false> }
}

fn scan<'src, L: Rules<'src>, const IS_LATER: bool>(
    memory: Memory<'_>,
    LineTask { tables, mode, bytes, start }: LineTask<'_>,
    registers: &mut [usize],
) -> Scanned {
    let stateless = None;
    let (usual, engine) =
        tables.unwrap_or_else(|| (L::automaton(&stateless), L::engine(&stateless)));
    let (&(mut automaton), engine) =
        L::LINE_AUTOMATON.map_or((usual, engine), |it| (it, L::line_engine()));
    if IS_LATER {
        (automaton.alphabet.before_start, automaton.alphabet.ignores_bom) =
            (Neighbor::LineFeed, false);
    }
    scan_with_any_tables(memory, Task::in_whole(&automaton, engine, mode, bytes, start), registers)
}

#[inline(never)]
fn scan_with_any_tables(memory: Memory<'_>, task: Task<'_>, registers: &mut [usize]) -> Scanned {
    memory.scan(task, registers)
}
