//! The `lexgen` command.
#![forbid(unsafe_code)]

mod actions;
mod arguments;
mod conditions;
mod diff;
mod finding;
mod graph;
mod input;
mod inspect;
mod outcome;
mod page;
mod report;
mod run;
mod samples;
#[cfg(test)]
mod scaling;
mod scans;
mod search;
mod spec;
mod terminal;
mod texts;
mod trace;
mod verify;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use outcome::{Failure, Outcome, Status};

fn main() -> ExitCode {
    let Arguments { command } = Arguments::parse();
    // Printing and dropping a file's tokens recurses as deep as its brackets go.
    let worker = std::thread::Builder::new().stack_size(256 << 20).spawn(|| {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let outcome = dispatch(command, &mut out);
        out.flush().map_err(Failure::from).and(outcome).unwrap_or_else(Failure::report)
    });
    ExitCode::from(
        worker.ok().and_then(|worker| worker.join().ok()).unwrap_or(Status::Unusable) as u8
    )
}

fn dispatch(command: Command, out: &mut dyn Write) -> Outcome {
    match command {
        Command::Check { spec } => spec::check(&spec, out),
        Command::Inspect { spec, stage, format } => {
            inspect::inspect(&spec::load(&spec)?, stage, format, out)
        }
        Command::Run { spec, input, mode, format, limit } => {
            run::run(spec::load(&spec)?, &input, &mode, format, limit, out)
        }
        Command::Trace { spec, input, mode } => {
            trace::trace(&spec::load(&spec)?, &input, &mode, out)
        }
        Command::Samples { spec, format } => samples::print(&spec::load(&spec)?, format, out),
        Command::Verify { spec, input, mode } => {
            verify::verify(spec::load(&spec)?, &input, &mode, out)
        }
        Command::Diff(arguments) => diff::diff(arguments, out),
        Command::Match(arguments) => search::search(&arguments, out),
    }
}
