//! What users see, by topic.

mod actions;
mod captures;
mod choosing;
mod configuration;
mod dynamic;
mod editors;
mod empty;
mod errors;
mod fallback;
mod generics;
mod holding;
mod language;
mod lazy;
mod limits;
mod line_ends;
mod linear;
mod locations;
mod lookaround;
mod manual;
mod modes;
mod operators;
mod parsers;
mod posix;
mod readers;
mod reports;
mod runs;
mod stack;
mod state;
mod streams;
#[path = "../support/mod.rs"]
mod support;
mod tables;
mod tails;
mod warnings;
mod windows;

/// Each item as `token start..end`, or `error start..end`.
fn show<T: std::fmt::Debug, E>(
    items: impl Iterator<Item = Result<(usize, T, usize), lexgen_tdfa::Error<E>>>,
) -> String {
    let show = |item: Result<_, lexgen_tdfa::Error<E>>| match item {
        Ok((start, token, end)) => format!("{token:?} {start}..{end}"),
        Err(error) => format!("error {:?}", error.span()),
    };
    items.map(show).collect::<Vec<_>>().join(", ").replace(['"', '\''], "")
}
