//! The states that have been made so far, and their transitions.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::config::{Config, Renaming, Source};
use super::failure::Failure;
use crate::format::{Class, ModeId, Neighbor, Outcome, Row};
use crate::threads::{Interner, Node, Stepper, Tnfa};

/// One transition. The top three bits are its kind, and the rest its operand.
///
/// | Kind | Operand | Does |
/// |---|---|---|
/// | below `DONE` | a row | Reads the symbol and goes there. An odd row says that a token could end before the symbol. |
/// | `DONE` | an [`Outcome`] | The token ends before the symbol. |
/// | `EDGE` | an [`Edge`] | Accepts or writes registers, and then does what another cell does. |
/// | `ASK` | an [`Ask`] | Chooses one of two cells. |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(pub u32);

impl Cell {
    pub const DONE: u32 = 4 << 29;
    pub const EDGE: u32 = 5 << 29;
    pub const ASK: u32 = 6 << 29;
    /// No thread reads the symbol.
    pub const STOP: Self = Self(7 << 29);
    /// A glance cannot go on, since it has come to a lookaround of its own.
    pub const UNSURE: Self = Self(Self::STOP.0 + 1);
    /// It has not been made yet.
    pub const MISSING: Self = Self(u32::MAX);

    #[inline(always)]
    pub fn is_step(self) -> bool {
        self.0 < Self::DONE
    }

    #[inline(always)]
    pub fn kind(self) -> u32 {
        self.0 & Self::STOP.0
    }

    #[inline(always)]
    pub fn operand(self) -> usize {
        (self.0 & !Self::STOP.0) as usize
    }
}

/// A transition that needs registers. Its sources are those of the accept's tags, and then those of the new registers.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub then: Cell,
    pub accepts: Option<Outcome>,
    /// See [`RuleInfo::end_distance`](crate::threads::RuleInfo::end_distance).
    pub end_distance: Option<u16>,
    /// Where the two lists start, and where the second ends.
    pub sources: [u32; 3],
}

/// A transition that depends on a lookaround.
#[derive(Clone, Copy, Debug)]
pub struct Ask {
    pub test: Node,
    /// For where it fails, and where it holds.
    pub cells: [Cell; 2],
    /// Where a glance starts, by the neighbor behind.
    pub starts: [Cell; Neighbor::ALL.len()],
}

/// The table, and room for extending it.
#[derive(Debug, Default)]
pub struct States {
    /// A row for each state, with a cell for each class. In place of [`Class::RUN`], an odd row has its outcome.
    pub cells: Vec<Cell>,
    pub edges: Vec<Edge>,
    pub sources: Vec<Source>,
    pub asks: Vec<Ask>,
    /// By state, and by the neighbor ahead.
    pub failures: BTreeMap<(Row, Neighbor), Failure>,
    /// By mode, and by the neighbor behind.
    starts: Vec<Cell>,
    keys: Interner,
    /// By class: a bit for each set that has it.
    pub members: Vec<Vec<u64>>,
    /// From one row to the next. It is even, and leaves room for an odd one.
    stride: usize,
    /// How many bytes the lists may hold.
    capacity: usize,
    pub is_full: bool,
    /// That of the row `loaded`.
    pub config: Config,
    loaded: Option<Row>,
    pub successor: Config,
    pub key: Vec<u32>,
    pub renaming: Renaming,
    pub stepper: Stepper,
    pub chosen: Vec<u32>,
    pub answers: Vec<(Node, bool)>,
}

impl States {
    #[inline]
    pub fn new(tnfa: &Tnfa, columns: usize, capacity: usize) -> Self {
        let starts = alloc::vec![Cell::MISSING; tnfa.modes.len() * Neighbor::ALL.len()];
        let mut members = alloc::vec![alloc::vec![0; tnfa.sets.len().div_ceil(64)]; columns];
        for (set, classes) in tnfa.sets.iter().enumerate() {
            classes.iter().for_each(|class| members[class.index()][set / 64] |= 1 << (set % 64));
        }
        Self { starts, members, stride: (columns + 2) & !1, capacity, ..Self::default() }
    }

    /// The state in which a token starts. No other row stays valid.
    #[inline(always)]
    pub fn start(&mut self, tnfa: &Tnfa, mode: ModeId, behind: Neighbor) -> Row {
        match self.starts[mode.index() * Neighbor::ALL.len() + behind as usize] {
            Cell::MISSING => self.add_start(tnfa, mode, behind),
            Cell(row) => Row(row),
        }
    }

    #[cold]
    #[inline]
    fn add_start(&mut self, tnfa: &Tnfa, mode: ModeId, behind: Neighbor) -> Row {
        self.clear_if_full();
        self.successor.start(tnfa, tnfa.start(mode), 0);
        self.successor.behind = behind;
        let row = self.add_successor(tnfa);
        self.starts[mode.index() * Neighbor::ALL.len() + behind as usize] = Cell(row.0);
        row
    }

    /// The row of `successor`, which becomes the `config`.
    #[inline]
    pub fn add_successor(&mut self, tnfa: &Tnfa) -> Row {
        self.successor.encode(tnfa, &mut self.key);
        core::mem::swap(&mut self.config, &mut self.successor);
        let row = self.add_key(self.config.accepted);
        *self.loaded.insert(row)
    }

    /// The row for `key`, whether it is new or not.
    #[inline]
    pub fn add_key(&mut self, accepted: Option<Outcome>) -> Row {
        let (number, is_new) = self.keys.intern(&self.key);
        let row = number * self.stride + usize::from(accepted.is_some());
        if is_new {
            self.cells.resize((number + 1) * self.stride, Cell::MISSING);
            self.cells[row + Class::RUN.index()] = Cell(accepted.map_or(0, |it| it.0));
            self.note_growth();
        }
        Row::new(row)
    }

    #[inline]
    pub fn note_growth(&mut self) {
        let lists = [
            size_of_val(&*self.cells),
            size_of_val(&*self.edges),
            size_of_val(&*self.sources),
            size_of_val(&*self.asks),
            self.failures.len() * size_of::<((Row, Neighbor), Failure)>(),
            self.keys.bytes(),
        ];
        self.is_full = lists.iter().sum::<usize>() > self.capacity;
    }

    /// What the odd `row` has accepted.
    #[inline(always)]
    pub fn accepted(&self, row: Row) -> Outcome {
        Outcome(self.cells[row.index() + Class::RUN.index()].0)
    }

    #[inline]
    pub fn key_of(&self, row: Row) -> &[u32] {
        self.keys.key(row.index() / self.stride)
    }

    /// Makes `config` that of `row`.
    #[inline]
    pub fn load(&mut self, row: Row) {
        if self.loaded.replace(row) != Some(row) {
            self.config.decode(self.keys.key(row.index() / self.stride));
        }
    }

    /// The row of the state that had this `key`, here or in another table. No other row stays valid.
    #[inline]
    pub fn restore(&mut self, key: &[u32]) -> Row {
        self.clear_if_full();
        self.key.clear();
        self.key.extend_from_slice(key);
        self.add_key(Config::accepted(key))
    }

    /// Drops all states but that of `row`, and gives its new one.
    #[cold]
    #[inline]
    pub fn make_room(&mut self, row: Row) -> Row {
        let key = self.key_of(row).to_vec();
        self.restore(&key)
    }

    #[inline]
    pub fn clear_if_full(&mut self) {
        if self.is_full {
            // Keeping their room would let each list grow to the bound in its turn.
            (self.cells, self.edges, self.sources, self.asks, self.failures) = Default::default();
            (self.keys, self.loaded, self.is_full) = Default::default();
            self.starts.fill(Cell::MISSING);
        }
    }
}
