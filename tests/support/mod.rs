//! Random lexers, independent oracles, and the checks that compare them with every engine.
//! The property tests and the fuzz targets share it.
#![allow(dead_code, reason = "each user needs a part of it")]

pub mod agreement;
pub mod backtracking;
pub mod edits;
pub mod engines;
pub mod generate;
pub mod keywords;
pub mod line_ends;
pub mod mutate;
pub mod oracle;
pub mod posix;
pub mod recovery;
pub mod regex;
pub mod windows;
