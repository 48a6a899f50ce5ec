//! `lexgen match`.

use std::io::{self, IsTerminal, Write};

use lexgen_dynamic::{Edits, Search};
use lexgen_runtime::Locator;
use serde_json::{Value, json};

use crate::arguments::{Format, Match};
use crate::input::Source;
use crate::outcome::{Failure, Outcome, Status};
use crate::terminal::{Progress, quote};

pub fn search(arguments: &Match, out: &mut dyn Write) -> Outcome {
    let build = if arguments.posix { Search::posix } else { Search::new };
    let search = build(&arguments.pattern).map_err(|error| Failure::Unusable(error.to_string()))?;
    if search.is_simulated() && arguments.max_edits == 0 {
        crate::terminal::say(
            "note",
            "the pattern's automaton is too large, so its states are made while searching, which is slower",
        );
    }
    let mut source = Source::new(&arguments.input, true)?;
    let text = source.read_text(source.limit())?;
    let [insertion, deletion, substitution] = arguments.costs;
    let matches = match arguments.max_edits {
        0 => search.matches(&text),
        edits => search.approximate_matches(
            &text,
            Edits::at_most(edits).costs(insertion, deletion, substitution),
        ),
    };
    let (mut locator, mut progress) =
        (Locator::new(&text), Progress::new(source.length, !io::stdout().is_terminal()));
    let mut has_matched = false;
    for found in matches {
        has_matched = true;
        progress.set(found.span().end);
        let groups = found.groups().iter();
        if arguments.format == Format::Json {
            let groups = groups.map(|group| {
                json!(group.as_ref().map(|it| [it.start, it.end].map(|at| at + source.offset)))
            });
            writeln!(
                out,
                "{}",
                json!({"groups": groups.collect::<Value>(), "edits": found.edits()})
            )?;
            continue;
        }
        write!(out, "{}", locator.locate(found.span().start))?;
        for (index, group) in groups.enumerate() {
            let name = if index == 0 {
                String::new()
            } else {
                format!("{}=", search.group_name(index).map_or(index.to_string(), Into::into))
            };
            write!(
                out,
                "\t{name}{}",
                group.clone().map_or("unset".into(), |span| quote(text[span].as_bytes()))
            )?;
        }
        match found.edits() {
            0 => writeln!(out)?,
            edits => writeln!(out, "\t{edits} edit{}", if edits == 1 { "" } else { "s" })?,
        }
    }
    Ok(Status::fine_if(has_matched))
}
