//! One lexer's tables.

use crate::{Alphabet, Cell, Class, Keywords, Lineups, Neighbor, Outcome};

crate::indexes! {
    /// A rule, by its place in the file.
    RuleId(u16);
    /// A mode. `Main` is the first.
    ModeId(u16);
    /// A state, as an offset among the cells. There stand the tables of its run, if it has one, and
    /// from [`Automaton::COLUMNS`] on a [`Cell`] for each class. A row without a run overlaps the
    /// one before.
    Row(u32);
    /// A state in which tokens start. Up to the number of modes, it is the mode's usual one.
    Opening(u16);
}

/// Stands for a missing rule or node in a table of words.
pub const NONE: u32 = u32::MAX;

/// How much the opening depends on the symbol before the token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Behind {
    /// Each mode has one opening.
    Never,
    /// Only the start of the input differs, as with `\A`.
    AtStart,
    /// Other symbols differ too, as with `(?m:^)` or `\b`.
    Always,
}

/// One lexer's tables. In a generated lexer this is a constant, so the scanner keeps only the
/// code that these tables need.
#[derive(Clone, Copy, Debug)]
pub struct Automaton<'t> {
    /// Turns input into classes.
    pub alphabet: Alphabet<'t>,
    /// A [`Row`] for each state, and from `blocks` on a block for each [`Opening`].
    pub cells: &'t [u16],
    /// Where the first block starts.
    pub blocks: usize,
    /// Whether a state of the kind [`Cell::LAST_RUN`] can go on after its run, beyond ASCII.
    pub has_open_runs: bool,
    /// The flags that any rule's [`Outcome`] has.
    pub flags: u32,
    /// Whether any plain action takes its token's text.
    pub has_text: bool,
    /// The same for the [signs](Cell::NO_SIGN) alone. Not cutting their text gains 7% on JSON.
    pub signs_have_text: bool,
    /// The upper half of each cell, if `is_wide`.
    pub upper_halves: &'t [u16],
    /// Whether any cell needs more than 16 bits.
    pub is_wide: bool,
    /// The runs again, for where there are no vectors: by byte, a bit for each of eight runs.
    pub members: &'t [[u8; 256]],
    /// Whether the start state depends on what is before the token.
    pub behind: Behind,
    /// What look-behinds see at a token's start.
    pub lineups: Lineups<'t>,
    /// The [`Opening`] for each [lineup](Lineups) and each [`Neighbor`] behind the token.
    pub openings: &'t [u16],
    /// The [`Row`] of each opening.
    pub opening_rows: &'t [u32],
    /// See [`Edge`](crate::Edge).
    pub edges: &'t [[u32; 5]],
    /// See [`Operation`](crate::Operation).
    pub operations: &'t [[u32; 3]],
    /// Whether any edge does more than accept a token that ends at the position, or there are more than the reserved registers.
    pub has_tags: bool,
    /// Whether any rule has a `name[]` capture.
    pub has_histories: bool,
    /// Whether the careful scanner keeps anything between the tokens of a whole input. It need not where no text can be read
    /// again and again.
    pub needs_memory: bool,
    /// How many registers a scan needs, the reserved ones included.
    pub registers: usize,
    /// How many registers, from [`Register::RULE`](crate::Register::RULE) on, hold a scan's result.
    pub results: usize,
    /// The keywords that have no states of their own.
    pub keywords: Keywords<'t>,
    /// See [`Expected`](crate::Expected).
    pub expected: &'t [[u64; 3]],
    /// Whether an error spans all that its scan has read, as with logos, and not one symbol.
    pub has_long_errors: bool,
    /// Each mode's `eof` rule as an [`Outcome`], or [`NONE`]. Empty if no mode has one.
    pub eof_rules: &'t [u32],
    /// The same for each mode's rule `_`.
    pub fallback_rules: &'t [u32],
    /// The TNFA, for the lazy engine. There are no cells then.
    pub tnfa: &'t [u32],
    /// A TNFA with two rules for each closer that has patterns: what stands before its captures, and after them.
    pub closers: &'t [u32],
}

/// What a listing needs and a lexer does not, so that it is only linked where one is made.
#[derive(Clone, Copy, Debug)]
pub struct Legend<'t> {
    /// A line for each rule.
    pub rules: &'t str,
    /// A line for each mode.
    pub modes: &'t str,
    /// Where each row starts, in order.
    pub rows: &'t [u32],
    /// How many states the TDFA has, or else how many nodes the TNFA has.
    pub states: usize,
    /// The size of the tables.
    pub bytes: usize,
}

impl Automaton<'_> {
    /// Where in a row the cell for class 0 stands.
    pub const COLUMNS: usize = crate::RUN_CELLS;
    /// An opening's block starts as a row does, with the run of its blanks. From here on it has a
    /// cell for each first byte, which spares the look-up of its class.
    pub const FIRST_BYTES: usize = Self::COLUMNS + Cell::ROW_ALIGNMENT;
    /// The cells in an opening's block.
    pub const BLOCK: usize = Self::FIRST_BYTES + 256;

    /// For the type that the macro emits beside an error. It is never run.
    pub const STUB: Automaton<'static> = Automaton {
        alphabet: Alphabet::STUB,
        cells: &[],
        blocks: 0,
        has_open_runs: false,
        flags: 0,
        has_text: false,
        signs_have_text: false,
        upper_halves: &[],
        is_wide: false,
        members: &[],
        behind: Behind::Never,
        lineups: Lineups::NONE,
        openings: &[],
        opening_rows: &[],
        edges: &[],
        operations: &[],
        has_tags: false,
        has_histories: false,
        needs_memory: false,
        registers: 0,
        results: 0,
        keywords: Keywords::NONE,
        expected: &[],
        has_long_errors: false,
        eof_rules: &[],
        fallback_rules: &[],
        tnfa: &[],
        closers: &[],
    };

    /// The cell at `index`.
    #[inline(always)]
    pub fn cell(&self, index: usize) -> Cell {
        if self.is_wide {
            Cell(self.cells[index] as u32 | (self.upper_halves[index] as u32) << 16)
        } else {
            Cell(self.cells[index] as u32)
        }
    }

    /// Where the row starts that the bits of a `cell` name. This one check spares those of its run and its columns.
    #[inline(always)]
    pub fn row_of(&self, cell: u32) -> usize {
        let row = (cell & !Cell::KIND) as usize;
        // A block follows the last row, so there is room for a column for any byte.
        if self.cells.len() < Self::BLOCK || row > self.cells.len() - Self::BLOCK {
            crate::impossible()
        }
        row
    }

    /// What the state at `row` does on `class`.
    #[inline(always)]
    pub fn column(&self, row: usize, class: Class) -> Cell {
        self.cell(row + Self::COLUMNS + class.0 as usize)
    }

    /// Where a token at `position` of `bytes` starts.
    #[inline(always)]
    pub fn opening(&self, mode: ModeId, bytes: &[u8], position: usize) -> Opening {
        let behind = match self.behind {
            Behind::Never => return Opening(mode.0),
            Behind::AtStart if !self.alphabet.is_start(bytes, position) => return Opening(mode.0),
            Behind::AtStart => {
                crate::seldom();
                self.alphabet.before_start
            }
            Behind::Always => self.alphabet.behind(bytes, position),
        };
        Opening(
            self.openings[self.lineup(mode, bytes, position).index() * Neighbor::ALL.len()
                + behind as usize],
        )
    }

    /// Where the block of `opening` starts.
    #[inline(always)]
    pub fn block(&self, opening: Opening) -> usize {
        // This one check spares those of the block's cells.
        assert!((opening.0 as usize) < self.opening_rows.len());
        self.blocks + opening.0 as usize * Self::BLOCK
    }

    /// The bits of the cell for a token's first `byte`, in the opening whose block is at `block`.
    #[inline(always)]
    pub fn first_cell(&self, block: usize, byte: u8) -> u32 {
        self.cell(block + Self::FIRST_BYTES + byte as usize).0
    }

    /// The rule that runs when the input ends in `mode`.
    #[inline(always)]
    pub fn eof_rule(&self, mode: ModeId) -> Option<Outcome> {
        rule_of(self.eof_rules, mode)
    }

    /// The rule `_` of `mode`.
    #[inline(always)]
    pub fn fallback_rule(&self, mode: ModeId) -> Option<Outcome> {
        rule_of(self.fallback_rules, mode)
    }
}

#[inline(always)]
fn rule_of(rules: &[u32], mode: ModeId) -> Option<Outcome> {
    match rules.get(mode.index()) {
        None | Some(&NONE) => None,
        Some(&outcome) => Some(Outcome(outcome)),
    }
}
