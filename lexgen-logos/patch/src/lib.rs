//! lexgen-logos under the name `logos`, so that `[patch.crates-io]` can switch a program's dependencies too.
#![no_std]

pub use lexgen_logos::*;
