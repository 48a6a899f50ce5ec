//! Files that are read as streams: against readers that are written by hand, and against our own speed on a slice.

mod csv;
mod log;
mod tally;

/// These races' own types, for the reason that `real` gives.
#[allow(dead_code, reason = "the examples have more than their lexers")]
mod lexers {
    pub mod c {
        include!(concat!(env!("OUT_DIR"), "/shipped_c.rs"));
    }
    pub mod json {
        include!(concat!(env!("OUT_DIR"), "/shipped_json.rs"));
    }
    pub mod python {
        include!(concat!(env!("OUT_DIR"), "/shipped_python.rs"));
    }
}

use crate::race::{print_header, race, runner};
use crate::texts::{self, Text};
use lexers::{c::C, json::Json, python::Python};
use tally::Tally;

/// Each way gives the same [`Tally`] of a text.
type Way = fn(&str) -> u64;

pub fn run(filter: &str) {
    let (c, python, json) = (crate::inputs::sqlite(), texts::python(), texts::json());
    let derive =
        |text: &Text, make: fn(&str) -> String| text.as_deref().map(make).map_err(Clone::clone);
    let (numbers, log) = (Ok(csv::numbers()), derive(&c, texts::log));
    let row = |title: &str, text: &Text, ways: [Way; 2]| match text {
        _ if !title.contains(filter) => {}
        Err(reason) => println!("| {title} | missing: {reason} |"),
        Ok(text) => {
            let times = race(title, &ways.map(|way| runner(title, move || way(text))));
            let [one, other] = [0, 1].map(|it| text.len() as f64 / times[it] / 1e6);
            println!("| {title} | {one:.0} | {other:.0} | {:.2} |", one / other);
        }
    };

    print_header("Against readers written by hand", &["Work", "MB/s", "Peer", "× peer"]);
    row("CSV from a reader, with `next_with`", &numbers, [csv::reading, csv::peer]);
    row("CSV from a reader, with `for_each_with`", &numbers, [csv::reading_each, csv::peer]);
    row("A log in memory", &log, [log::slicing, log::peer]);
    row("A log from a reader, with `next_with`", &log, [log::reading, log::reading_peer]);

    print_header(
        "A reader against a slice",
        &["Input (MB/s)", "Slice", "Reader", "Time, as a multiple"],
    );
    macro_rules! ways {
        ($lexer:ident, $($how:tt)+) => {
            [|text| tally!($lexer::new(text), $($how)+), |text| tally!($lexer::from_reader(text.as_bytes()), $($how)+)]
        };
    }
    macro_rules! tally {
        ($items:expr, for) => {{
            let mut tally = Tally::default();
            for item in $items {
                tally.token(item.map(|(start, kind, end)| (start, kind as u8, end)).ok());
            }
            tally.0
        }};
        ($items:expr, for_each) => {{
            let mut tally = Tally::default();
            $items.for_each(|item| {
                tally.token(item.map(|(start, kind, end)| (start, kind as u8, end)).ok())
            });
            tally.0
        }};
    }
    let json_ways: [Way; 2] = ways!(Json, for);
    row("JSON, indented", &json, json_ways);
    row("JSON, minified", &derive(&json, texts::minified), json_ways);
    row("JSON, non-ASCII", &texts::translations(), json_ways);
    row("CSV", &numbers, [csv::slicing, csv::reading]);
    row("CSV, with `for_each`", &numbers, [csv::slicing_each, csv::reading_each]);
    row("A log", &log, [log::slicing, log::reading]);
    row("C", &c, ways!(C, for));
    row("Python", &python, ways!(Python, for));
    row("C, with `for_each`", &c, ways!(C, for_each));
}
