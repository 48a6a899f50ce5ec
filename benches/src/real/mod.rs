//! Races against logos, as people use a lexer. Names, numbers and strings carry their text, tokens
//! and spans go into a `Vec` or to a parser, and each input gets a new lexer.
#![allow(clippy::duplicate_mod, reason = "each engine gets the very same code")]

mod ours;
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

use std::cell::{LazyCell, RefCell};
use std::fmt::Debug;
use std::hint::black_box;

use crate::race::{geometric_mean, print_header, runner, time};
use sources::Texts;

/// A token, or `None` for an error, between its offsets.
pub type Spanned<T> = (usize, Option<T>, usize);

/// One way to do a workload, whatever its type of token.
trait Engine<'t> {
    fn describe(&self, text: &'t str) -> String;
    fn run(&self, texts: &[&'t str]) -> u64;
}

/// A function that adds to a list what it makes of one text, and that list.
struct Filling<'t, T>(fn(&'t str, &mut Vec<T>), RefCell<Vec<T>>);

fn engine<'t, T: Debug + 't>(fill: fn(&'t str, &mut Vec<T>)) -> Box<dyn Engine<'t> + 't> {
    Box::new(Filling(fill, RefCell::default()))
}

impl<'t, T: Debug> Engine<'t> for Filling<'t, T> {
    fn describe(&self, text: &'t str) -> String {
        self.run(&[text]);
        format!("{:?}", self.1.borrow())
    }

    fn run(&self, texts: &[&'t str]) -> u64 {
        let out = &mut *self.1.borrow_mut();
        for text in texts {
            out.clear();
            self.0(text, black_box(out));
        }
        out.len() as u64
    }
}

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
    ($($module:ident)::+, $lexer:ident $(, $($path:tt)+)?) => {
        pushing!(@ |text, out| {
            for item in ours::$($module)::+::$lexer::new(text) {
                out.push(ours::spanned(item));
            }
        }, [$($($path)+)?] derived::pushing<$($module)::+::Token>)
    };
    (@ $ours:expr, [] $($path:tt)+) => { engines!($ours, $($path)+) };
    (@ $ours:expr, [$($path:tt)+] $($_:tt)+) => { engines!($ours, $($path)+) };
}

pub fn run(filter: &str) {
    let title = if cfg!(debug_assertions) { "Real use, without optimization" } else { "Real use" };
    print_header(
        title,
        &["Workload", "Inputs", "Mean bytes", "MB/s", "logos", "× logos", "Derive, × logos"],
    );
    // Finding the texts takes longer than a race.
    let texts = sources::ALL.map(|(name, _)| (name, LazyCell::new(move || sources::load(name))));
    let texts = |wanted: &str| {
        &**texts.iter().find_map(|(name, texts)| (*name == wanted).then_some(texts)).unwrap()
    };
    let races = [
        ("C headers", "c", pushing!(lexers::c, C)),
        ("TOML files", "toml", pushing!(lexers::toml, Toml)),
        ("JSON files", "json", pushing!(lexers::json, Json)),
        ("HTML files, with modes", "html", pushing!(html, Html, derived::html::lex)),
        ("One SQL file", "sql", pushing!(lexers::sql, Sql)),
        ("SQL queries", "queries", pushing!(lexers::sql, Sql)),
        ("JSON lines", "lines", pushing!(lexers::json, Json)),
        ("Sums", "sums", pushing!(lexers::sums, Sums)),
        ("A JSON parser that peeks", "json", engines!(ours::parsing, derived::parsing)),
        ("JavaScript, a mode after each name", "javascript", pushing!(javascript, JavaScript)),
        ("Errors: Python as TOML", "python", pushing!(lexers::toml, Toml)),
        ("The Rust example", "rust", engines!(ours::rust, rust::lex)),
        ("The Python example", "python", engines!(ours::python, python::lex)),
        ("C headers, lookahead by clone", "c", engines!(ours::cloning, derived::cloning)),
        ("JSON, a lexer for each string", "json", engines!(ours::nesting, derived::nesting)),
        ("C headers, by collect", "c", engines!(ours::collecting, derived::collecting)),
    ];
    let wanted = races.iter().filter(|(title, ..)| title.contains(filter));
    let ratios: Vec<Vec<f64>> =
        wanted.filter_map(|(title, name, engines)| race(title, texts(name), engines)).collect();
    let mean =
        |engine: usize| geometric_mean(&ratios.iter().map(|it| it[engine]).collect::<Vec<_>>());
    println!("\nGeometric mean: {:.2} × logos, and through the derive {:.2}", mean(0), mean(1));

    if "The Rust example".contains(filter) {
        print_header(
            "Against a lexer written by hand",
            &["Workload", "Inputs", "Mean bytes", "MB/s", "rustc_lexer", "× rustc_lexer"],
        );
        race("The Rust example", texts("rust"), &[engine(ours::rust), engine(ours::rust_by_hand)]);
    }
}

/// Prints a row, and gives each engine's speed as a multiple of the last one's.
fn race<'t>(
    title: &str,
    texts: &'t Texts,
    engines: &[Box<dyn Engine<'t> + 't>],
) -> Option<Vec<f64>> {
    let texts =
        texts.as_ref().map_err(|reason| println!("| {title} | missing: {reason} |")).ok()?;
    let texts = &agreed(title, texts, engines);
    let runners: Vec<_> = engines.iter().map(|engine| runner("", || engine.run(texts))).collect();
    let (count, bytes) = (texts.len(), texts.iter().map(|text| text.len()).sum::<usize>());
    let speeds: Vec<f64> = time(&runners).iter().map(|time| bytes as f64 / time / 1e6).collect();
    let (peer, ours) = speeds.split_last()?;
    let ratios: Vec<f64> = ours.iter().map(|speed| speed / peer).collect();
    let shown: String = ratios.iter().map(|ratio| format!(" {ratio:.2} |")).collect();
    println!("| {title} | {count} | {} | {:.0} | {peer:.0} |{shown}", bytes / count, ours[0]);
    Some(ratios)
}

/// The texts on which all engines give the same. The first goes on from another place after a token
/// that is never finished, so it may differ on a few.
fn agreed<'t>(
    title: &str,
    texts: &'t [String],
    engines: &[Box<dyn Engine<'t> + 't>],
) -> Vec<&'t str> {
    let agree = |text: &&'t str| {
        let items: Vec<String> = engines.iter().map(|engine| engine.describe(text)).collect();
        assert!(
            items[1] == items[items.len() - 1],
            "{title}: the derive and logos disagree on {text:.200}"
        );
        items[0] == items[1]
    };
    let agreed: Vec<&str> = texts.iter().map(String::as_str).filter(agree).collect();
    assert!(10 * agreed.len() >= 9 * texts.len(), "{title}: the engines disagree");
    agreed
}
