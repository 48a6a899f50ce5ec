//! The compiler: spec → grammar → TNFA → TDFA → tables. [`compile`] lists the passes.
//!
//! Depend on `lexgen-tdfa` instead: nothing here is stable.
//!
//! Cargo builds a macro's dependencies without optimization, even under `--release`. So time this crate in
//! a debug build, where each call of an iterator's adapter costs as much as a loop's whole body.
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "public only for the macro and the command")]

pub mod alphabet;
pub mod budget;
mod circles;
mod compile;
pub mod grammar;
pub mod lints;
mod order;
pub mod pack;
mod perfect_hash;
#[cfg(feature = "reference")]
pub mod reference;
pub mod tdfa;
pub mod tnfa;
pub mod windows;

pub use compile::{Compiled, Options, compile};
pub use lexgen_syntax::{self as syntax, diagnostic, limits};
