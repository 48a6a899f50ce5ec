//! From tables to items: the quick scanner, modes, actions, and the methods that parsers use.
//!
//! `next.rs` has the whole path of an ordinary token. The rest serves it.

#[cfg(feature = "alloc")]
mod buffered;
mod cursor;
mod decode;
mod detour;
mod driver;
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
mod snapshot;
#[cfg(feature = "alloc")]
mod spilled;
mod step;
mod whole;
#[cfg(not(feature = "alloc"))]
mod without_alloc;

#[cfg(feature = "alloc")]
pub use buffered::Buffered;
pub(crate) use cursor::{Cursor, Ending, Source};
pub(crate) use driver::Driver;
pub use driver::Reading;
pub use handle::Handle;
#[cfg(feature = "alloc")]
pub use history::History;
pub use modes::{DEPTH_LIMIT, PackedModes, Slots, slot_bytes};
pub use next::{Found, NOWHERE, What, scan};
#[cfg(feature = "alloc")]
pub use rare::Rare;
pub use rules::{Given, Item, Mode, Registers, Rules, impossible};
#[cfg(feature = "alloc")]
pub(crate) use shared::Frozen;
#[cfg(feature = "alloc")]
pub(crate) use snapshot::Setting;
pub use snapshot::{Detached, Resumes, Snapshot};
pub use step::Step;
pub use whole::{Checkpoint, Lexer};
#[cfg(not(feature = "alloc"))]
pub use without_alloc::Rare;
#[cfg(not(feature = "alloc"))]
use without_alloc::{Queue, Spilled};
#[cfg(feature = "alloc")]
use {queue::Queue, spilled::Spilled};
