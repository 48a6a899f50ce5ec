//! The compiler: spec → grammar → TNFA → TDFA → tables. [`compile`] lists the passes.
//!
//! Depend on `lexgen-tdfa` instead: nothing here is stable.
//!
//! Cargo builds a macro's dependencies without optimization, even under `--release`. So time this crate in
//! a debug build, where each call of an iterator's adapter costs as much as a loop's whole body.
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "public only for the macro and the command")]

pub mod alphabet;
mod circles;
mod compile;
pub mod diagnostic;
#[cfg(feature = "dynamic")]
pub mod dynamic;
mod excess;
pub mod grammar;
pub mod limits;
#[cfg(any(feature = "parse", feature = "dynamic"))]
pub mod lints;
pub mod pack;
#[cfg(feature = "reference")]
pub mod reference;
pub mod syntax;
pub mod tdfa;
pub mod tnfa;
pub mod windows;

pub use compile::{Compiled, Options, compile};
