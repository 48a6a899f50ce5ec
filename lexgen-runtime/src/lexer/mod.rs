//! From tables to items: modes, actions, and the methods that parsers use.

#[cfg(feature = "alloc")]
mod buffered;
mod closer;
mod cursor;
mod driver;
mod flags;
mod handle;
#[cfg(feature = "alloc")]
mod heap;
#[cfg(feature = "alloc")]
mod history;
mod line;
mod modes;
#[cfg(feature = "alloc")]
mod queue;
mod rules;
mod scanning;
#[cfg(feature = "alloc")]
mod shared;
mod snapshot;
#[cfg(feature = "alloc")]
mod spilled;
mod step;
mod tail;
mod unusual;
mod whole;
#[cfg(not(feature = "alloc"))]
mod without_alloc;

#[cfg(feature = "alloc")]
pub use buffered::Buffered;
pub(crate) use cursor::{Cursor, CursorOf, Ending, Source};
pub use driver::Reading;
pub(crate) use driver::{Driver, driver_parts};
use flags::Flags;
pub use handle::Handle;
#[cfg(feature = "alloc")]
pub use heap::Heap;
#[cfg(feature = "alloc")]
pub use history::History;
pub use modes::{DEPTH_LIMIT, PackedModes, Slots, slot_bytes};
pub use rules::{Given, Item, Mode, Rules};
#[cfg(feature = "alloc")]
pub(crate) use shared::Frozen;
#[cfg(feature = "alloc")]
pub(crate) use snapshot::Setting;
pub use snapshot::{Detached, Resumes, Snapshot};
pub use step::Step;
pub use tail::Waiting;
pub use whole::{Checkpoint, Lexer};
#[cfg(not(feature = "alloc"))]
pub use without_alloc::Heap;
#[cfg(not(feature = "alloc"))]
use without_alloc::{Queue, Spilled};
#[cfg(feature = "alloc")]
use {queue::Queue, spilled::Spilled};
