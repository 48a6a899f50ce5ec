//! `lexgen inspect`.

mod dot;
mod forms;
pub mod json;
mod largest;
mod lookahead;
pub mod nodes;
mod slow;
pub mod summary;
mod text;
mod windows;

use std::io::Write;

use crate::arguments::{Stage, View};
use crate::graph::Graph;
use crate::outcome::{Failure, Outcome, Status};
use crate::page;
use crate::spec::Lexer;

pub fn inspect(lexer: &Lexer, stage: Option<Stage>, view: View, out: &mut dyn Write) -> Outcome {
    let graph = Graph::new(&lexer.compiled);
    let graph = graph.as_ref();
    let stage = stage.unwrap_or(if graph.is_some() { Stage::Tdfa } else { Stage::Tnfa });
    if stage == Stage::Tdfa && graph.is_none() {
        return Err(Failure::Unusable(format!(
            "{} has `#[engine(nfa)]`, so it has no TDFA\nhelp: use `--stage tnfa`",
            lexer.name
        )));
    }
    match view {
        View::Text => text::write(lexer, graph, stage, out)?,
        View::Json => writeln!(out, "{}", json::document(lexer, graph, stage))?,
        View::Dot => dot::write(&lexer.compiled, graph.filter(|_| stage != Stage::Tnfa), out)?,
        View::Html => page::write(lexer, graph, stage, out)?,
    }
    Ok(Status::Fine)
}
