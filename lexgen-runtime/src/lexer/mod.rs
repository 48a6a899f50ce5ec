//! From tables to items: the quick scanner, modes, actions, and the methods that parsers use.
//!
//! `next.rs` has the whole path of an ordinary token. The rest serves it.

mod cursor;
mod detour;
mod handle;
#[cfg(feature = "alloc")]
mod history;
mod modes;
mod next;
#[cfg(feature = "alloc")]
mod queue;
#[cfg(feature = "alloc")]
mod rare;
mod rules;
#[cfg(feature = "alloc")]
mod shared;
mod step;
mod whole;
#[cfg(not(feature = "alloc"))]
mod without_alloc;

pub(crate) use cursor::{Cursor, Ending, Source};
pub use handle::Handle;
#[cfg(feature = "alloc")]
pub use history::History;
pub use modes::{DEPTH_LIMIT, Packed, Slots, slot_bytes};
pub use rules::{Given, Item, Mode, Registers, Rules, no_such_rule};
pub use step::Step;
pub use whole::{Checkpoint, Lexer};
#[cfg(not(feature = "alloc"))]
use without_alloc::{Queue, Rare, Spilled};
#[cfg(feature = "alloc")]
use {
    queue::Queue,
    rare::{Rare, Spilled},
};
