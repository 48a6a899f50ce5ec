//! What an action can do: generated code gets a [`Step`], and a user's closure a [`Handle`].

mod closer;
#[cfg(feature = "alloc")]
mod closing;
mod handle;
#[cfg(feature = "alloc")]
mod history;
mod padded;
#[cfg(feature = "alloc")]
mod reports;
mod step;
mod tail;

pub use crate::format::LINE_END;
pub use handle::Handle;
#[cfg(feature = "alloc")]
pub use history::History;
pub(crate) use padded::Padded;
#[cfg(feature = "alloc")]
pub(crate) use reports::{Reports, in_order, reported};
pub use step::Step;
pub use tail::Waiting;
