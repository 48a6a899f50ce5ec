//! Whole inputs into arrays with `for_each`, which uses windows, against a `for` loop and logos.

use super::sources::load;
use super::{ours, with_derive, with_logos};
use crate::engine::{engine, speeds};
use crate::race::print_header;
use crate::shipped::{python, rust};

pub fn run(filter: &str) {
    print_header(
        "Into arrays",
        &["Workload", "`for_each`, MB/s", "× `for`", "× logos", "Derive, × logos"],
    );
    macro_rules! row {
        ($title:literal, $texts:literal, $module:ident, $lexer:ident) => {
            row!(
                $title,
                $texts,
                ours::lexers::$module::$lexer::new,
                |item| item,
                |text, out| ours::pushing(ours::lexers::$module::$lexer::new, text, out),
                with_derive::derived::each::<with_derive::derived::lexers::$module::Token>,
                with_logos::derived::each::<with_logos::derived::lexers::$module::Token>
            )
        };
        ($title:literal, $texts:literal, $new:expr, $map:expr, $looping:expr, $derive:expr, $logos:expr) => {
            if $title.contains(filter) {
                let texts = load($texts);
                let engines = [
                    engine(|text, out| {
                        $new(text).for_each(|item| out.push(ours::spanned(item.map($map))))
                    }),
                    engine($derive),
                    engine($looping),
                    engine($logos),
                ];
                if let Some(&[each, derive, looping, logos]) =
                    speeds($title, &texts, &engines).as_ref().map(|it| &it.0[..])
                {
                    let ratios = [each / looping, each / logos, derive / logos];
                    println!(
                        "| {} | {each:.0} |{}",
                        $title,
                        ratios.map(|it| format!(" {it:.2} |")).concat()
                    );
                }
            }
        };
    }
    row!("JavaScript", "javascript", javascript, JavaScript);
    row!("Rust", "rust", rust, Rust);
    row!("Python", "python", python, Python);
    row!("One SQL file", "sql", sql, Sql);
    row!("C headers", "c", c, C);
    row!(
        "The Rust example",
        "rust",
        rust::Rust::new,
        |(start, token, end)| (start, token as u8, end),
        ours::rust,
        with_derive::rust::lex,
        with_logos::rust::lex
    );
    row!(
        "The Python example",
        "python",
        python::Python::new,
        |(start, token, end)| (start, token as u8, end),
        ours::python,
        with_derive::python::lex,
        with_logos::python::lex
    );
    row!(
        "JavaScript, with `#[goto]` for its regexes",
        "javascript",
        ours::regexes::JavaScript::new,
        |item| item,
        |text, out| ours::pushing(ours::regexes::JavaScript::new, text, out),
        with_derive::derived::each::<with_derive::derived::javascript::Token>,
        with_logos::derived::each::<with_logos::derived::javascript::Token>
    );
    row!(
        "JavaScript, with `#[goto]` for Go's semicolons",
        "javascript",
        ours::semicolons::Semicolons::new,
        |item| item,
        |text, out| ours::pushing(ours::semicolons::Semicolons::new, text, out),
        with_derive::derived::semicolons::lex,
        with_logos::derived::semicolons::lex
    );
    row!("TOML files", "toml", toml, Toml);
    row!("JSON files", "json", json, Json);
    row!("SQL queries", "queries", sql, Sql);
    row!("Sums", "sums", sums, Sums);
}
