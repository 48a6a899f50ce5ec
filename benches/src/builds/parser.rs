//! A generated parser for the SQL lexer, with one place that asks for tokens and with a hundred.
//!
//! Each of its functions peeks at a token, takes it, and picks the next function by its kind.

use std::process::Command;

use super::{Scratch, Sources, best, generated};
use crate::race::{median, print_header};
use crate::real::sources;

/// How each engine's parser holds its lexer, peeks, and takes a token with its start.
const WAYS: [[&str; 4]; 2] = [
    [
        "Sql<'t>",
        "Sql::new(text)",
        "lexer.peek().and_then(|it| it.as_ref().ok()).map(|it| &it.1)",
        "lexer.next().map(|it| it.map_or(0, |(start, _, _)| start))",
    ],
    [
        "core::iter::Peekable<logos::SpannedIter<'t, Token<'t>>>",
        "logos::Lexer::<Token>::new(text).spanned().peekable()",
        "lexer.peek().and_then(|it| it.0.as_ref().ok())",
        "lexer.next().map(|(token, span)| token.map_or(0, |_| span.start))",
    ],
];

/// Prints a hash of what it has parsed in the file that it is given, and the seconds of a typical round.
const LEX: &str = r#"
fn lex(path: &str) {
    let Some(text) = path.strip_prefix("@").map(|path| std::fs::read_to_string(path).unwrap()) else { return };
    let mut hash = 0;
    let mut times: Vec<_> = (0..21).map(|_| {
        let start = std::time::Instant::now();
        hash = parse(&text);
        start.elapsed()
    }).collect();
    times.sort();
    eprintln!("{hash} {}", times[10].as_secs_f64());
}"#;

fn program(functions: usize) -> Sources {
    let mut sources = generated("sql");
    for (source, [lexer, new, peek, next]) in sources.iter_mut().zip(WAYS) {
        for index in 0..functions {
            let [one, other] = [1, 7].map(|step| (index + step) % functions);
            *source += &format!(
                "#[inline(never)] fn rule{index}<'t>(lexer: &mut {lexer}, depth: u32) -> Option<usize> {{
                    let is_name = matches!({peek}, Some(Token::Name(_)));
                    let hash = {next}? * {index} + 1;
                    let rest = match (depth, is_name) {{
                        (0, _) => 0,
                        (_, true) => rule{one}(lexer, depth - 1)?,
                        (_, false) => rule{other}(lexer, depth - 1)?,
                    }};
                    Some(rest.rotate_left(3) ^ hash)
                }}"
            );
        }
        *source += &format!(
            "fn parse(text: &str) -> usize {{
                let (mut lexer, mut hash) = ({new}, 0);
                while let Some(part) = rule0(&mut lexer, 12) {{ hash = part.wrapping_add(hash) }}
                hash
            }} {LEX}"
        );
    }
    sources
}

pub fn run() {
    let (scratches, [one, many]) = (Scratch::all(false), [1, 100].map(program));
    print_header(
        "A parser with 100 calls each of `next` and `peek`",
        &["", "lexgen-tdfa", "lexgen-logos", "logos"],
    );
    let row = |title: &str, digits: usize, values: [f64; 3]| {
        println!("| {title} | {} |", values.map(|it| format!("{it:.digits$}")).join(" | "));
    };
    let each = |measure: &dyn Fn(&Scratch) -> f64| scratches.each_ref().map(measure);
    row("KB more than with one call", 1, each(&|it| -it.kilobytes(&one) + it.kilobytes(&many)));
    row("Rebuild, release (s)", 2, each(&|it| best(|| it.build(&many, "release"))));

    let text = match sources::load("sql") {
        Ok(texts) => texts.concat(),
        Err(reason) => return println!("| MB/s | missing: {reason} |"),
    };
    let path = scratches[0].folder.join("input.sql");
    std::fs::write(&path, &text).unwrap();
    let parse = |scratch: &Scratch| {
        let mut command = Command::new(scratch.folder.join("target/release/scratch"));
        let output = command.arg(format!("@{}", path.display())).output().unwrap();
        let output = String::from_utf8(output.stderr).unwrap();
        let (hash, seconds) = output.trim().split_once(' ').unwrap();
        (hash.to_owned(), text.len() as f64 / seconds.parse::<f64>().unwrap() / 1e6)
    };
    let rounds: Vec<_> = (0..11).map(|_| scratches.each_ref().map(parse)).collect();
    assert!(rounds[0].iter().all(|(hash, _)| *hash == rounds[0][0].0), "the engines disagree");
    row("MB/s", 0, [0, 1, 2].map(|it| median(rounds.iter().map(|round| round[it].1).collect())));
}
