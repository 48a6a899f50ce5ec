//! Derives the tables of [`lexgen_tables::windows`] from the TDFA.
//!
//! | Pass | Gives |
//! |---|---|
//! | `roles` | Each mode's way to cut stretches. It is a guess, and a bad one only makes more stretches hard. |
//! | `graph` | What the TDFA does on every stretch that can be cut so. Exactness comes from here. |
//! | `listing` | From that, a verdict for each first byte, and the stretches that differ from it. |
//! | `hash` | A slot for each of those. |
//! | `layout` | The tables. |
//! | `report` | For `lexgen inspect`, why a rule is hard. |

mod graph;
mod hash;
mod layout;
mod listing;
mod report;
mod roles;
mod steps;

pub use lexgen_tables::windows::{Roles, Windows};
pub use report::{Refusal, Taken, report};

use crate::Compiled;
use crate::grammar::ModeId;
use graph::{Graph, Verdict};
use listing::{Listing, verdict_of_key};
use roles::{Cutter, LETTERS, PUNCTUATION};
use steps::{Steps, members};

/// Past this many modes with windows, the others get none. Each takes about 3 KB, and an entry has four bits to name one.
const MOST_MODES: usize = 16;
/// A mode pays if the words of this many first letters are easy, and this many punctuation marks are plain
/// tokens. The jump to an action is mispredicted with or without windows.
const FEWEST_LETTERS: usize = 20;
const FEWEST_SIGNS: usize = 5;

/// The owner of what [`Windows`] borrows, whose fields describe these.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    modes: Vec<[u16; 2]>,
    roles: Vec<Roles>,
    flags: u32,
    folds: bool,
    has_rare_keys: bool,
    multiplier: u64,
    slots: usize,
    buckets: usize,
    bytes: Vec<u8>,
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
        layout::write(compiled, &choose(compiled).into_iter().flatten().collect::<Vec<_>>())
    }

    /// They are empty if no mode has windows.
    pub fn tables(&self) -> Windows<'_> {
        Windows {
            modes: &self.modes,
            roles: &self.roles,
            flags: self.flags,
            folds: self.folds,
            has_rare_keys: self.has_rare_keys,
            multiplier: self.multiplier,
            slots: self.slots,
            buckets: self.buckets,
            bytes: &self.bytes,
        }
    }
}

/// Whether keys ignore case.
fn folds(compiled: &Compiled) -> bool {
    compiled.automaton().keywords.folding != 0
}

/// For each mode, how it is cut, or why it is not.
fn choose(compiled: &Compiled) -> Vec<Result<Chosen, Refusal>> {
    let modes = 0..compiled.grammar.modes.len();
    let Some(steps) = Steps::new(compiled) else {
        return modes.map(|_| Err(Refusal::Lazy)).collect();
    };
    let examine = |(mode, cutter): (usize, Result<Cutter, Refusal>)| {
        let (mode, cutter) = (ModeId::new(mode), cutter?);
        let graph = Graph::new(&steps, mode, &cutter);
        let listing = Listing::new(&graph, folds(compiled));
        let chosen = Chosen { mode, cutter, graph, listing };
        chosen.refusal(compiled).map_or(Ok(chosen), Err)
    };
    roles::guess(&steps).into_iter().enumerate().map(examine).collect()
}

impl Chosen {
    fn refusal(&self, compiled: &Compiled) -> Option<Refusal> {
        let alone = |byte: u8| verdict_of_key(&self.graph, &[byte], false).rule();
        let words =
            members(LETTERS).filter(|&it| self.listing.firsts[usize::from(it)].rule().is_some());
        let signs = members(PUNCTUATION).filter_map(alone).filter(|&rule| compiled.is_plain(rule));
        let separates = |byte: u8| {
            let verdict = verdict_of_key(&self.graph, &[byte], false);
            matches!(verdict, Verdict::Easy(rule, doubts) if compiled.is_plain(rule) && doubts.ascii == 0)
        };
        let Cutter { words: inside, blanks, quotes, .. } = self.cutter;
        let mut separators = members(PUNCTUATION & !(inside | blanks | quotes));
        match () {
            () if words.count() < FEWEST_LETTERS => Some(Refusal::HardWords),
            () if self.cutter.blanks != 0 && !self.cutter.skips_blanks && alone(b' ').is_none() => {
                Some(Refusal::HardBlanks)
            }
            // Otherwise it is text with markup in it, whose runs are too long for windows.
            () if self.cutter.has_fields() => {
                (!separators.all(separates)).then_some(Refusal::HardWords)
            }
            () if signs.count() < FEWEST_SIGNS => Some(Refusal::FewSigns),
            () => None,
        }
    }
}
