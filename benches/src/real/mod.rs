//! Races against logos, as people use a lexer. Names, numbers and strings carry their text, tokens
//! and spans go into a `Vec` or to a parser, and each input gets a new lexer.

mod html;
mod javascript;
mod parser;
mod shipped;
mod sources;

#[allow(warnings, clippy::all, reason = "it is generated")]
mod lexers {
    include!(concat!(env!("OUT_DIR"), "/real.rs"));
}

use std::cell::LazyCell;
use std::fmt::Debug;
use std::hint::black_box;

use lexers::{c, escapes, json, sql, sums, toml};
use logos::Logos;

use crate::race::{geometric_mean, print_header, runner, time};
use sources::Texts;

/// A token, or `None` for an error, between its offsets.
pub type Spanned<T> = (usize, Option<T>, usize);

#[inline(always)]
pub fn ours<T, E>(item: Result<(usize, T, usize), lexgen_tdfa::Error<E>>) -> Spanned<T> {
    match item {
        Ok((start, token, end)) => (start, Some(token), end),
        Err(error) => (error.span().start, None, error.span().end),
    }
}

#[inline(always)]
pub fn theirs<T, E>((token, span): (Result<T, E>, logos::Span)) -> Spanned<T> {
    (span.start, token.ok(), span.end)
}

/// Two functions that push the items of a text: with our lexer, and with logos.
macro_rules! pushing {
    ($module:ident::$lexer:ident) => {
        [
            |text, out| {
                for item in $module::$lexer::new(text) {
                    out.push(ours(item));
                }
            },
            |text, out| {
                for item in $module::Token::lexer(text).spanned() {
                    out.push(theirs(item));
                }
            },
        ]
    };
}

/// Adds to a list what an engine makes of one text.
pub type Engine<'t, T> = fn(&'t str, &mut Vec<T>);

struct Meeting<'a> {
    filter: &'a str,
    ratios: Vec<f64>,
}

pub fn run(filter: &str) {
    let title = if cfg!(debug_assertions) { "Real use, without optimization" } else { "Real use" };
    print_header(title, &["Workload", "Inputs", "Mean bytes", "MB/s", "logos", "× logos"]);
    let mut meeting = Meeting { filter, ratios: Vec::new() };
    let (headers, python_files) = (lazily(sources::c_headers), lazily(sources::python_files));
    let (json_files, rust_files) = (lazily(sources::json_files), lazily(sources::rust_files));
    meeting.race("C headers", &headers, pushing!(c::C));
    meeting.race("TOML files", &lazily(sources::toml_files), pushing!(toml::Toml));
    meeting.race("JSON files", &json_files, pushing!(json::Json));
    meeting.race("HTML files, with modes", &lazily(sources::html_files), html::ENGINES);
    meeting.race("One SQL file", &lazily(sources::sql_file), pushing!(sql::Sql));
    meeting.race("SQL queries", &lazily(sources::sql_queries), pushing!(sql::Sql));
    meeting.race("JSON lines", &lazily(sources::json_lines), pushing!(json::Json));
    meeting.race("Sums", &lazily(sources::sums), pushing!(sums::Sums));
    meeting.race("A JSON parser that peeks", &json_files, parser::ENGINES);
    meeting.race(
        "JavaScript, a mode after each name",
        &lazily(sources::javascript_files),
        javascript::ENGINES,
    );
    meeting.race("Errors: Python as TOML", &python_files, pushing!(toml::Toml));
    meeting.race(
        "The Rust example",
        &rust_files,
        [shipped::rust as Engine<'_, _>, logos_unicode::rust::lex as _],
    );
    meeting.race(
        "The Python example",
        &python_files,
        [shipped::python as Engine<'_, _>, logos_unicode::python::lex as _],
    );
    meeting.race(
        "C headers, lookahead by clone",
        &headers,
        [cloning_ours as Engine<'_, _>, cloning_logos as _],
    );
    meeting.race(
        "JSON, a lexer for each string",
        &json_files,
        [nesting_ours as Engine<'_, _>, nesting_logos as _],
    );
    meeting.race(
        "C headers, by collect",
        &headers,
        [collecting_ours as Engine<'_, _>, collecting_logos as _],
    );
    println!("\nGeometric mean: {:.2} × logos", geometric_mean(&meeting.ratios));

    print_header(
        "Against a lexer written by hand",
        &["Workload", "Inputs", "Mean bytes", "MB/s", "rustc_lexer", "× rustc_lexer"],
    );
    meeting.race(
        "The Rust example",
        &rust_files,
        [shipped::rust as Engine<'_, _>, shipped::rust_by_hand as _],
    );
}

/// Finding the texts takes longer than a race.
fn lazily(find: fn() -> Texts) -> LazyCell<Texts> {
    LazyCell::new(find)
}

impl Meeting<'_> {
    fn race<'t, T: PartialEq + Debug>(
        &mut self,
        title: &str,
        texts: &'t LazyCell<Texts>,
        engines: [Engine<'t, T>; 2],
    ) {
        if !title.contains(self.filter) {
            return;
        }
        let texts = match &**texts {
            Ok(texts) => agreed(title, texts, engines),
            Err(reason) => return println!("| {title} | missing: {reason} |"),
        };
        let runners = engines.map(|engine| {
            let (texts, out) = (&texts, std::cell::RefCell::new(Vec::new()));
            runner("", move || {
                let out = &mut *out.borrow_mut();
                for text in texts {
                    out.clear();
                    engine(text, black_box(out));
                }
                out.len() as u64
            })
        });
        let bytes: usize = texts.iter().map(|text| text.len()).sum();
        let speeds: Vec<f64> =
            time(&runners).iter().map(|time| bytes as f64 / time / 1e6).collect();
        let (count, ratio) = (texts.len(), speeds[0] / speeds[1]);
        println!(
            "| {title} | {count} | {} | {:.0} | {:.0} | {ratio:.2} |",
            bytes / count,
            speeds[0],
            speeds[1]
        );
        self.ratios.push(ratio);
    }
}

/// The texts on which both engines give the same. They go on from different places after a token
/// that is never finished, so a few may differ.
fn agreed<'t, T: PartialEq + Debug>(
    title: &str,
    texts: &'t [String],
    engines: [Engine<'t, T>; 2],
) -> Vec<&'t str> {
    let mut difference = String::new();
    let mut agree = |text: &&'t str| {
        let [one, other] = engines.map(|engine| {
            let mut items = Vec::new();
            engine(text, &mut items);
            items
        });
        if one != other {
            difference = format!(
                "{:?} in {text:.200}",
                one.iter().zip(&other).find(|(one, other)| one != other)
            );
        }
        one == other
    };
    let agreed: Vec<&str> = texts.iter().map(String::as_str).filter(&mut agree).collect();
    assert!(10 * agreed.len() >= 9 * texts.len(), "{title}: the engines disagree: {difference}");
    agreed
}

/// Each item, and whether a `(` follows it.
fn cloning_ours<'t>(text: &'t str, out: &mut Vec<(Spanned<c::Token<'t>>, bool)>) {
    let mut lexer = c::C::new(text);
    while let Some(item) = lexer.next() {
        out.push((
            ours(item),
            matches!(lexer.clone().next(), Some(Ok((_, c::Token::OpenParen, _)))),
        ));
    }
}

fn cloning_logos<'t>(text: &'t str, out: &mut Vec<(Spanned<c::Token<'t>>, bool)>) {
    let mut lexer = c::Token::lexer(text);
    while let Some(token) = lexer.next() {
        out.push((
            theirs((token, lexer.span())),
            matches!(lexer.clone().next(), Some(Ok(c::Token::OpenParen))),
        ));
    }
}

fn nesting_ours<'t>(text: &'t str, out: &mut Vec<Spanned<escapes::Token<'t>>>) {
    for item in json::Json::new(text) {
        if let Ok((_, json::Token::String(string), _)) = item {
            for item in escapes::Escapes::new(&string[1..string.len() - 1]) {
                out.push(ours(item));
            }
        }
    }
}

fn nesting_logos<'t>(text: &'t str, out: &mut Vec<Spanned<escapes::Token<'t>>>) {
    for token in json::Token::lexer(text) {
        if let Ok(json::Token::String(string)) = token {
            for item in escapes::Token::lexer(&string[1..string.len() - 1]).spanned() {
                out.push(theirs(item));
            }
        }
    }
}

fn collecting_ours<'t>(text: &'t str, out: &mut Vec<Spanned<c::Token<'t>>>) {
    *out = c::C::new(text).map(ours).collect();
}

fn collecting_logos<'t>(text: &'t str, out: &mut Vec<Spanned<c::Token<'t>>>) {
    *out = c::Token::lexer(text).spanned().map(theirs).collect();
}
