//! Races against lexers that are written by hand. Ours are plain specs, as a user would write them.

mod http;
mod javascript;
mod json;
mod rust;
mod toml;

use crate::engine::{described, engine, race};
use crate::race::print_header;
use crate::real::sources::{Texts, load};
use crate::real::{Spanned, ours};

pub fn run(filter: &str) {
    print_header(
        "Against lexers written by hand",
        &["Peer and input", "Inputs", "Mean bytes", "MB/s", "Peer", "× peer"],
    );
    macro_rules! row {
        ($title:literal, $texts:expr, $engines:expr) => {
            if $title.contains(filter) {
                let texts: Texts = $texts;
                race($title, &texts, &$engines);
            }
        };
    }
    macro_rules! heads {
        ($title:literal, $fields:expr, $cookies:expr) => {
            row!(
                $title,
                Ok(http::heads($fields, $cookies)),
                [engine(http::ours), engine(http::peer)]
            )
        };
    }
    macro_rules! documents {
        ($title:literal, $texts:expr) => {
            row!(
                $title,
                $texts,
                [
                    described(json::ours, |list| list.iter().all(|it| it.1.is_some()).to_string()),
                    described(json::peer, |list| list[0].to_string()),
                ]
            )
        };
    }
    heads!("httparse, short heads", 2..5, 0..1);
    heads!("httparse, a browser's heads", 8..15, 0..4);
    heads!("httparse, heads with many cookies", 8..15, 20..80);
    documents!("jiter, JSON files", load("json"));
    documents!("jiter, JSON lines", load("lines"));
    documents!("jiter, 4 KB strings with escapes", json::prose());
    row!("toml_parser, manifests", load("toml"), [engine(toml::ours), engine(toml::peer)]);
    row!(
        "oxc_parser, npm's JavaScript",
        load("javascript").map(javascript::without_regexes_and_templates),
        [described(javascript::ours, spans), described(javascript::peer, spans)]
    );
    row!(
        "oxc_parser, with our `for_each`",
        load("javascript").map(javascript::without_regexes_and_templates),
        [described(javascript::ours_in_windows, spans), described(javascript::peer, spans)]
    );
    row!("rustc_lexer, the Rust example", load("rust"), [engine(ours::rust), engine(rust::peer)]);
}

/// For peers with other kinds of token.
fn spans<T>(list: &[Spanned<T>]) -> String {
    list.iter().map(|(start, _, end)| format!("{start}..{end} ")).collect()
}
