//! `#[engine(nfa)]`: a TDFA whose states are made when the input first reaches them, as Laurikari (2001) suggests.
//!
//! | Module | Holds |
//! |---|---|
//! | `config` | What a state stands for, and what a step does to its registers. |
//! | `states` | The states so far. They are all dropped once they take too much memory. |
//! | `pool` | Where they wait for the next lexer. |
//! | `extend` | Makes a missing transition. |
//! | `glance` | Decides a short lookaround. |
//! | `walk` | Follows the transitions. |
//! | `futures` | Keeps time linear. |
//! | `failure`, `outlook` | The details of an error, and what a stream can be sure of. |
//! | `engine` | One lexer's use of all that. |
//!
//! Unlike the compiler's, these states know nothing of lookarounds: a transition asks the text. As in `threads`,
//! every function is `#[inline]`.

mod config;
mod engine;
mod extend;
mod failure;
mod futures;
mod glance;
mod outlook;
mod pool;
mod states;
mod walk;

pub use pool::Pool;
