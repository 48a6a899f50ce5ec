//! Races against logos, as people use a lexer. Names, numbers and strings carry their text, tokens
//! and spans go into a `Vec` or to a parser, and each input gets a new lexer.
#![allow(clippy::duplicate_mod, reason = "each engine gets the very same code")]

/// A module with new types for each of these workloads' lexers, in the form of `$side`.
///
/// The optimizer inlines a scanner that a program calls in one place. So each race has types of its own, as if
/// it were a program of its own.
macro_rules! lexers {
    ($side:literal: $($name:ident)+) => {$(
        #[allow(warnings, clippy::all, reason = "it is generated")]
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_", $side, ".rs"));
        }
    )+};
}

pub mod arrays;
pub mod ours;
pub mod sources;

#[path = "."]
mod with_logos {
    pub mod derived;
    use ::logos;
    pub use logos_unicode::{python, rust};
}

#[path = "."]
mod with_derive {
    pub mod derived;
    #[path = "../../unicode/src/python.rs"]
    pub mod python;
    #[path = "../../unicode/src/rust.rs"]
    pub mod rust;
    use lexgen_logos as logos;
    use logos_unicode::Spanned;
}

use std::cell::LazyCell;

use crate::engine::{Engine, engine, race};
use crate::race::{geometric_mean, print_header};

/// A token, or `None` for an error, between its offsets.
pub type Spanned<T> = (usize, Option<T>, usize);

/// `lexer!`, and then what stands at a path below both `with_derive` and `with_logos`.
macro_rules! engines {
    ($ours:expr, $($path:ident)::+ $(<$($token:ident)::+>)?) => {
        [
            engine($ours),
            engine(with_derive::$($path)::+ $(::<with_derive::derived::$($token)::+>)?),
            engine(with_logos::$($path)::+ $(::<with_logos::derived::$($token)::+>)?),
        ]
    };
}

/// The engines that push each item of a lexer.
macro_rules! pushing {
    ($($module:ident)::+, $lexer:ident) => {
        pushing!($($module)::+, $lexer, derived::pushing<$($module)::+::Token>)
    };
    ($($module:ident)::+, $lexer:ident, $($path:tt)+) => {
        engines!(|text, out| ours::pushing(ours::$($module)::+::$lexer::new, text, out), $($path)+)
    };
}

/// The same, with a call for each token.
macro_rules! calling {
    ($way:ident in $types:ident, $module:ident, $lexer:ident) => {
        engines!(
            |text, out| {
                let mut lexer = ours::called::$module::$lexer::new(text);
                while let Some(item) = advance(&mut lexer) {
                    out.push(ours::spanned(item));
                }
            },
            derived::$way<$types::$module::Token>
        )
    };
}

/// Those races, with one of two ways to call logos.
macro_rules! in_calls {
    ($way:ident in $types:ident) => {
        vec![
            ("C headers", "c", calling!($way in $types, c, C)),
            ("TOML files", "toml", calling!($way in $types, toml, Toml)),
            ("JSON files", "json", calling!($way in $types, json, Json)),
            ("One SQL file", "sql", calling!($way in $types, sql, Sql)),
            ("SQL queries", "queries", calling!($way in $types, sql, Sql)),
            ("JSON lines", "lines", calling!($way in $types, json, Json)),
            ("Sums", "sums", calling!($way in $types, sums, Sums)),
            (
                "JavaScript, a mode after each name",
                "javascript",
                calling!($way in $types, javascript, JavaScript),
            ),
            ("Errors: Python as TOML", "python", calling!($way in $types, toml, Toml)),
        ]
    };
}

/// What a parser pays whose `next` is not inlined.
#[inline(never)]
fn advance<I: Iterator>(lexer: &mut I) -> Option<I::Item> {
    lexer.next()
}

/// A title, the name of its texts, and `lexer!`, the derive and logos.
type Race<'t> = (&'static str, &'static str, [Box<dyn Engine<'t> + 't>; 3]);

pub fn run(filter: &str) {
    // Finding the texts takes longer than a race.
    let texts = sources::ALL.map(|(name, _)| (name, LazyCell::new(move || sources::load(name))));
    let texts = |wanted: &str| {
        &**texts.iter().find_map(|(name, texts)| (*name == wanted).then_some(texts)).unwrap()
    };
    let title = if cfg!(debug_assertions) { "Real use, without optimization" } else { "Real use" };
    for (title, races) in [
        (title, in_loops()),
        ("A call for each token and its span", in_calls!(calling in called)),
        (
            "The same, where logos's call gives only the token",
            in_calls!(calling_for_token in called_for_token),
        ),
    ] {
        print_header(
            title,
            &["Workload", "Inputs", "Mean bytes", "MB/s", "logos", "× logos", "Derive, × logos"],
        );
        let wanted = races.iter().filter(|(title, ..)| title.contains(filter));
        let ratios: Vec<Vec<f64>> =
            wanted.filter_map(|(title, name, engines)| race(title, texts(name), engines)).collect();
        let [ours, derive] =
            [0, 1].map(|it| geometric_mean(&ratios.iter().map(|row| row[it]).collect::<Vec<_>>()));
        println!("\nGeometric mean: {ours:.2} × logos, and through the derive {derive:.2}");
    }
}

fn in_loops<'t>() -> Vec<Race<'t>> {
    vec![
        ("C headers", "c", pushing!(lexers::c, C)),
        ("TOML files", "toml", pushing!(lexers::toml, Toml)),
        ("JSON files", "json", pushing!(lexers::json, Json)),
        ("HTML files, with modes", "html", pushing!(html, Html, derived::html::lex)),
        ("One SQL file", "sql", pushing!(lexers::sql, Sql)),
        ("SQL queries", "queries", pushing!(lexers::sql, Sql)),
        ("JSON lines", "lines", pushing!(lexers::json, Json)),
        ("Sums", "sums", pushing!(lexers::sums, Sums)),
        ("A JSON parser that peeks", "json", engines!(ours::parsing::lex, derived::parsing::lex)),
        ("JavaScript, a mode after each name", "javascript", pushing!(javascript, JavaScript)),
        ("Errors: Python as TOML", "python", pushing!(lexers::toml, Toml)),
        ("The Rust example", "rust", engines!(ours::rust, rust::lex)),
        ("The Python example", "python", engines!(ours::python, python::lex)),
        ("C headers, lookahead by clone", "c", engines!(ours::cloning::lex, derived::cloning::lex)),
        (
            "JSON, a lexer for each string",
            "json",
            engines!(ours::nesting::lex, derived::nesting::lex),
        ),
        ("C headers, by collect", "c", engines!(ours::collecting, derived::collecting)),
    ]
}
