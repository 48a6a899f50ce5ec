//! What an action can do: generated code gets a [`Step`], and a user's closure a [`Handle`].

mod closer;
mod handle;
#[cfg(feature = "alloc")]
mod history;
mod step;
mod tail;

pub use handle::Handle;
#[cfg(feature = "alloc")]
pub use history::History;
pub use step::Step;
pub use tail::Waiting;
