//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

const EXAMPLES: &str = r#"Examples:
  lexgen check src/lexer.rs
  lexgen run src/lexer.rs --text 'max (1..5)'
  lexgen trace src/lexer.rs --text '1.abs'
  lexgen inspect src/lexer.rs --format html > lexer.html
  lexgen diff old.rs src/lexer.rs --by-action
  lexgen match '(?<year>[0-9]{4})-[0-9]{2}' notes.txt

Exit status: 0 fine; 1 a finding (a bad spec, a lexical error, a difference, no match);
2 wrong usage or unreadable input; 3 undecided."#;

/// Checks, shows, runs and compares the lexers in Rust files, without building them.
#[derive(Parser)]
#[command(name = "lexgen", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Reports the mistakes and the warnings that `lexer!` would
    #[command(after_help = "Example:\n  lexgen check src/lexer.rs")]
    Check {
        #[command(flatten)]
        spec: Spec,
    },
    /// Shows the automata and the tables
    #[command(
        after_help = "Examples:\n  lexgen inspect src/lexer.rs | less\n  lexgen inspect src/lexer.rs --format html > lexer.html\n  lexgen inspect src/lexer.rs --stage tnfa --format dot | dot -Tsvg > tnfa.svg"
    )]
    Inspect {
        #[command(flatten)]
        spec: Spec,
        /// What to show [default: tdfa, or tnfa under `#[engine(nfa)]`]
        #[arg(long)]
        stage: Option<Stage>,
        #[arg(long, default_value = "text")]
        format: View,
    },
    /// Prints the tokens of an input, as it arrives
    #[command(
        after_help = "Examples:\n  lexgen run src/lexer.rs program.txt\n  tail -f log | lexgen run src/lexer.rs --format json"
    )]
    Run {
        #[command(flatten)]
        spec: Spec,
        #[command(flatten)]
        input: Input,
        /// The mode to start in
        #[arg(long, default_value = "Main")]
        mode: String,
        #[arg(long, default_value = "text")]
        format: Format,
        /// The most bytes that a token and its lookahead may have [default: 16 MiB]
        #[arg(long, value_name = "BYTES")]
        limit: Option<usize>,
    },
    /// Prints each state, register operation and step back
    #[command(after_help = "Example:\n  lexgen trace src/lexer.rs --text '1.abs'")]
    Trace {
        #[command(flatten)]
        spec: Spec,
        #[command(flatten)]
        input: Input,
        /// The mode to start in
        #[arg(long, default_value = "Main")]
        mode: String,
    },
    /// Prints short inputs that together take every transition, and near misses
    #[command(after_help = "Example:\n  lexgen samples src/lexer.rs --format json")]
    Samples {
        #[command(flatten)]
        spec: Spec,
        #[arg(long, default_value = "text")]
        format: Format,
    },
    /// Checks the tables against a matcher that shares no code with them
    #[command(
        after_help = "Without INPUT or --text, it checks the samples.\n\nExamples:\n  lexgen verify src/lexer.rs\n  lexgen verify src/lexer.rs program.txt"
    )]
    Verify {
        #[command(flatten)]
        spec: Spec,
        #[command(flatten)]
        input: Input,
        /// The mode to start the input in
        #[arg(long, default_value = "Main")]
        mode: String,
    },
    /// Proves that two lexers agree on every input, or prints a shortest one on which they differ
    #[command(
        after_help = "Example:\n  lexgen diff <(git show HEAD:src/lexer.rs) src/lexer.rs --by-action"
    )]
    Diff(Diff),
    /// Searches for a regex, exactly or approximately
    #[command(
        after_help = "Examples:\n  lexgen match '(a|ab)(c|bcd)' --posix --text abcd\n  lexgen match necessary notes.txt --max-edits 2"
    )]
    Match(Match),
}

#[derive(Args)]
pub struct Spec {
    /// A Rust file that holds a `lexer!`, or an enum that derives `Logos`
    #[arg(value_name = "SPEC")]
    pub path: PathBuf,
    /// Which lexer, if the file has several
    #[arg(long, value_name = "NAME")]
    pub lexer: Option<String>,
    #[command(flatten)]
    pub conditions: Conditions,
}

#[derive(Args, Clone)]
pub struct Conditions {
    /// Makes a condition of `#[cfg]` hold, as in `--cfg 'feature="full"'`. This platform's hold too, unless one such as `--cfg windows` is given
    #[arg(long, value_name = "NAME[=VALUE]", value_parser = crate::conditions::option)]
    pub cfg: Vec<String>,
}

#[derive(Args)]
pub struct Input {
    /// A file, or `-` for standard input
    #[arg(value_name = "INPUT")]
    pub file: Option<PathBuf>,
    /// The input itself
    #[arg(long, conflicts_with = "file", allow_hyphen_values = true)]
    pub text: Option<OsString>,
}

#[derive(Args)]
pub struct Diff {
    /// A Rust file that holds a `lexer!`, or an enum that derives `Logos`
    pub old: PathBuf,
    /// Another
    pub new: PathBuf,
    /// Which lexer, in both files
    #[arg(long, value_name = "NAME")]
    pub lexer: Option<String>,
    /// Which lexer in the new file, if it has another name there
    #[arg(long, value_name = "NAME")]
    pub new_lexer: Option<String>,
    #[command(flatten)]
    pub conditions: Conditions,
    /// Pair rules by the text of their actions or by their variants, and not by their positions
    #[arg(long)]
    pub by_action: bool,
    /// How many pairs of states to explore before giving up
    #[arg(long, value_name = "N", default_value_t = 500_000)]
    pub max_work: usize,
}

#[derive(Args)]
pub struct Match {
    /// A regex, in the `regex` crate's syntax
    pub pattern: String,
    #[command(flatten)]
    pub input: Input,
    /// Make groups follow POSIX
    #[arg(long)]
    pub posix: bool,
    /// Allow this many insertions, deletions and substitutions of characters
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub max_edits: u8,
    /// What an insertion, a deletion and a substitution cost
    #[arg(long, value_name = "I,D,S", default_value = "1,1,1", value_parser = costs)]
    pub costs: [u32; 3],
    #[arg(long, default_value = "text")]
    pub format: Format,
}

fn costs(text: &str) -> Result<[u32; 3], &'static str> {
    let numbers: Option<Vec<u32>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or("expected three whole numbers, such as 1,1,2")
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Stage {
    Tnfa,
    Tdfa,
    Tables,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum View {
    Text,
    Json,
    Dot,
    Html,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}
