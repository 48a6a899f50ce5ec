//! Derives the tables of [`lexgen_runtime::windows`] from the TDFA.
//!
//! | Pass | Gives |
//! |---|---|
//! | `roles` | Each mode's way to cut stretches. It is a guess, and a bad one only makes more stretches hard. |
//! | `graph` | What the TDFA does on every stretch that can be cut so. Exactness comes from here. |
//! | `listing` | From that, a verdict for each first byte, and the stretches that differ from it. |
//! | `layout` | The tables. |
//! | `report` | For `lexgen inspect`, why a rule is hard. |

mod graph;
mod layout;
mod listing;
mod report;
mod roles;
mod steps;

pub use lexgen_runtime::windows::{Roles, Windows};
pub use report::{Report, Taken};

use crate::Compiled;
use crate::grammar::ModeId;
use graph::Graph;
use listing::Listing;
use roles::Cutter;
use steps::Steps;

/// Past this many modes with windows, the others get none. Each takes about 3 KB.
const MOST_MODES: usize = 16;

/// The owner of what [`Windows`] borrows, whose fields describe these.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    modes: Vec<[u16; 2]>,
    roles: Vec<Roles>,
    flags: u32,
    folds: bool,
    multiplier: u64,
    displacements: Vec<u16>,
    keys: Vec<u64>,
    entries: Vec<u32>,
    doubts: Vec<u8>,
}

/// A mode in which windows pay.
struct Chosen {
    mode: ModeId,
    cutter: Cutter,
    graph: Graph,
    listing: Listing,
}

impl Plan {
    pub fn new(compiled: &Compiled) -> Self {
        layout::write(compiled, &choose(compiled))
    }

    pub fn tables(&self) -> Windows<'_> {
        let Some(doubts) = self.doubts.first_chunk() else { return Windows::NONE };
        Windows {
            modes: &self.modes,
            roles: &self.roles,
            flags: self.flags,
            folds: self.folds,
            multiplier: self.multiplier,
            displacements: &self.displacements,
            keys: &self.keys,
            entries: &self.entries,
            doubts,
        }
    }
}

/// Whether keys ignore case.
fn folds(compiled: &Compiled) -> bool {
    compiled.automaton().keywords.folding != 0
}

fn choose(compiled: &Compiled) -> Vec<Chosen> {
    let Some(steps) = Steps::new(compiled) else { return Vec::new() };
    let mut chosen = Vec::new();
    for (mode, cutter) in roles::guess(&steps) {
        let graph = Graph::new(&steps, mode, &cutter);
        let listing = Listing::new(&graph, folds(compiled));
        if listing.pays(&cutter) {
            chosen.push(Chosen { mode, cutter, graph, listing });
        }
    }
    chosen
}
