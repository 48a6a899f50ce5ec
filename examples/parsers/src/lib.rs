//! Makes the tests run the programs of the page about other crates.
#![cfg_attr(doctest, doc = include_str!("../../../docs/libraries.md"))]
