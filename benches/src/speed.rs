//! The races for throughput.

use std::collections::BTreeSet;

use lexgen_runtime::scan::Vectors;

use crate::fold::{self, ERROR, Engines, Input, Token3};
use crate::inputs::{self, Text};
use crate::race::{Runner, print_header, race, runner, time};
use crate::workloads::{c, c_calls, c_spaced_calls, json, log, log_plain, python, rust};
use crate::{json_parser, template};

const PEERS: [&str; 5] = ["logos", "re2c", "flex", "lexgen", "regex"];

struct Meeting<'a> {
    filter: &'a str,
    missing: BTreeSet<String>,
}

fn spans(tokens: impl Iterator<Item = Token3>) -> impl Iterator<Item = (usize, usize)> {
    tokens.map(|(_, start, end)| (start, end))
}

pub fn run(filter: &str) {
    let derive = |text: &Text, make: &dyn Fn(&str) -> String| {
        text.as_deref().map(make).map_err(Clone::clone)
    };
    let (c_text, json_text, rust_text, python_text) =
        (inputs::c(), inputs::json(), inputs::rust(), inputs::python());
    let bare_c =
        derive(&c_text, &|text| inputs::without_comments(text, spans(c::ours::tokens(text))));
    let is_name = |token: &Token3| token.0 == rust::ours::Token::Identifier as u64;
    let greek = derive(&rust_text, &|text| {
        inputs::in_greek(text, spans(rust::ours::tokens(text).filter(is_name)))
    });
    let (minified, translations) = (derive(&json_text, &inputs::minified), inputs::translations());
    let (log_text, template_text) =
        (derive(&c_text, &inputs::log), derive(&c_text, &inputs::template));
    let mut meeting = Meeting { filter, missing: BTreeSet::new() };

    let header = |title| {
        print_header(
            title,
            &[&["Input (MB/s)", "lexgen-tdfa"], &PEERS[..], &["× logos", "× fastest peer"]]
                .concat(),
        )
    };
    header("Long inputs");
    let long = [
        ("C", &c_text, c::ENGINES),
        ("C without comments", &bare_c, c::ENGINES),
        ("Rust", &rust_text, rust::ENGINES),
        ("Rust with Greek names", &greek, rust::ENGINES),
        ("Python", &python_text, python::ENGINES),
        ("JSON, indented", &json_text, json::ENGINES),
        ("JSON, minified", &minified, json::ENGINES),
        ("JSON, non-ASCII", &translations, json::ENGINES),
    ];
    let ratios: Vec<f64> = long
        .iter()
        .filter_map(|(title, text, engines)| meeting.whole(title, text, engines))
        .collect();
    println!(
        "\nGeometric mean: {:.2} × logos",
        (ratios.iter().map(|it| it.ln()).sum::<f64>() / ratios.len() as f64).exp()
    );

    header("Contexts, captures, modes, short inputs and a parser");
    meeting.whole("C, name before `(`", &c_text, c_calls::ENGINES);
    meeting.whole("C, name before blanks and `(`", &c_text, c_spaced_calls::ENGINES);
    meeting.whole("Log with 8 captures", &log_text, log::ENGINES);
    meeting.whole("Template, modes by attribute", &template_text, template::BY_ATTRIBUTE);
    meeting.whole("Template, modes by action", &template_text, template::BY_ACTION);
    for (size, label) in [(80, "80 B"), (2048, "2 KB")] {
        meeting.pieces(&format!("C without comments, {label}"), &bare_c, c::ENGINES, |text| {
            Input::in_pieces(text, size, c::ours::tokens(text).map(|it| it.2))
        });
        meeting.pieces(&format!("Python, {label}"), &python_text, python::ENGINES, |text| {
            Input::in_pieces(text, size, python::ours::tokens(text).map(|it| it.2))
        });
        meeting.pieces(&format!("JSON, minified, {label}"), &minified, json::ENGINES, |text| {
            Input::in_pieces(text, size, json::ours::tokens(text).map(|it| it.2))
        });
    }
    for (title, text) in
        [("Parsing JSON, indented", &json_text), ("Parsing JSON, minified", &minified)]
    {
        if let Some(text) = meeting.wanted(title, text) {
            let ours = runner("lexgen-tdfa", || json_parser::parse(json::ours::tokens(text)));
            row(
                title,
                text,
                &[ours, runner("logos", || json_parser::parse(json::logos_calls::tokens(text)))],
            );
        }
    }

    print_header("Against ourselves", &["Case", "Time, as a multiple of the plain case"]);
    meeting.cost("C, name before `(`", &c_text, c_calls::ours::run, c::ours::run);
    meeting.cost("C, name before blanks and `(`", &c_text, c_spaced_calls::ours::run, c::ours::run);
    meeting.cost("Log with 8 captures", &log_text, log::ours::run, log_plain::ours::run);
    macro_rules! variants {
        ($title:literal, $text:expr, $lexer:ty, $plain:expr) => {
            let digest = |item: Result<(usize, _, usize), _>| {
                item.map_or(ERROR, |(start, kind, end)| (kind as u64, start, end))
            };
            if let Some(text) = meeting.wanted(concat!($title, ", streamed"), $text) {
                let input = Input::new(text);
                let with = |vectors: Vectors| {
                    runner(vectors.name(), move || {
                        let mut lexer = <$lexer>::new(text);
                        lexer.scanner().use_vectors(Some(vectors));
                        fold::all(lexer.map(digest))
                    })
                };
                let streamed = runner("streamed", || {
                    fold::all(<$lexer>::from_reader(text.as_bytes()).map(digest))
                });
                let runners = [runner("", || $plain(&input)), streamed]
                    .into_iter()
                    .chain(Vectors::available().skip(1).map(with));
                let runners: Vec<_> = runners.collect();
                let times = race($title, &runners);
                for (runner, time) in runners.iter().zip(&times).skip(1) {
                    println!("| {}, {} | {:.2} |", $title, runner.name, time / times[0]);
                }
            }
        };
    }
    variants!("C", &c_text, c::ours::C, c::ours::run);
    variants!("JSON, indented", &json_text, json::ours::Json, json::ours::run);
    variants!("JSON, non-ASCII", &translations, json::ours::Json, json::ours::run);
    meeting.missing.iter().for_each(|missing| println!("\nMissing: {missing}"));
}

impl Meeting<'_> {
    fn wanted<'t>(&mut self, title: &str, text: &'t Text) -> Option<&'t str> {
        let text =
            text.as_deref().map_err(|reason| self.missing.insert(format!("{title}: {reason}")));
        text.ok().filter(|_| title.contains(self.filter))
    }

    /// Gives the ratio to logos.
    fn whole(&mut self, title: &str, text: &Text, engines: Engines) -> Option<f64> {
        let input = Input::new(self.wanted(title, text)?);
        row(title, input.text(), &self.runners(engines, &input))
    }

    /// The other peers need a sentinel after each piece.
    fn pieces(&mut self, title: &str, text: &Text, engines: Engines, cut: impl Fn(&str) -> Input) {
        if let Some(input) = self.wanted(title, text).map(cut) {
            let mut runners = self.runners(engines, &input);
            runners.retain(|runner| runner.name.starts_with('l'));
            row(title, input.text(), &runners);
        }
    }

    fn cost(
        &mut self,
        title: &str,
        text: &Text,
        with: fn(&Input) -> u64,
        without: fn(&Input) -> u64,
    ) {
        if let Some(input) = self.wanted(title, text).map(Input::new) {
            let times = time(&[runner("", || with(&input)), runner("", || without(&input))]);
            println!("| {title} | {:.2} |", times[0] / times[1]);
        }
    }

    fn runners<'a>(&mut self, engines: Engines, input: &'a Input) -> Vec<Runner<'a>> {
        let ready = engines.iter().filter_map(|&(name, run)| {
            let run =
                run.map_err(|reason| self.missing.insert(format!("{name}: {reason}"))).ok()?;
            Some(runner(name, move || run(input)))
        });
        ready.collect()
    }
}

/// A peer with two forms counts with the faster. Gives the ratio to logos.
fn row(title: &str, text: &str, runners: &[Runner<'_>]) -> Option<f64> {
    let speeds: Vec<f64> =
        race(title, runners).iter().map(|time| text.len() as f64 / time / 1e6).collect();
    let best = |peer: &str| {
        let forms = runners
            .iter()
            .zip(&speeds)
            .filter(|(runner, _)| runner.name.split(' ').next() == Some(peer));
        forms.map(|(_, &speed)| speed).reduce(f64::max)
    };
    let peers = PEERS.map(best);
    let ratios = [peers[0], peers.into_iter().flatten().reduce(f64::max)]
        .map(|peer| Some(speeds[0] / peer?));
    let cell = |value: Option<f64>, digits: usize| {
        value.map_or("–".into(), |value| format!("{value:.digits$}"))
    };
    let (peers, shown) =
        (peers.map(|it| cell(it, 0)).join(" | "), ratios.map(|it| cell(it, 2)).join(" | "));
    println!("| {title} | {:.0} | {peers} | {shown} |", speeds[0]);
    ratios[0]
}
