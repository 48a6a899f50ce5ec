//! Runs the real binary. `INSTA_UPDATE=always` rewrites the snapshots.

mod additions;
mod derived;
mod diff;
mod files;
mod inspect;
mod page;
mod run;
#[path = "../../../tests/support/mod.rs"]
mod support;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const CALLS: &str = "tests/command/specs/calls.rs";
const DERIVED: &str = "tests/command/specs/derived.rs";
const HOSTILE: &str = "tests/command/specs/hostile.rs";

#[derive(Debug)]
struct Output {
    status: i32,
    stdout: String,
    stderr: String,
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lexgen"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn lexgen_with(arguments: &[&str], input: &[u8]) -> Output {
    let mut child = command(arguments).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_vec());
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| {
        String::from_utf8(bytes).unwrap().replace(concat!(env!("CARGO_TARGET_TMPDIR"), "/"), "")
    };
    Output {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

fn lexgen(arguments: &[&str]) -> Output {
    lexgen_with(arguments, b"")
}

/// Writes a scratch file, and gives its path.
fn file(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, contents).unwrap();
    path.to_str().unwrap().into()
}

fn spec(name: &str, rules: &str) -> String {
    file(name, format!("lexer! {{ #[allow(unreachable_rule)] L -> (); {rules} }}"))
}

/// The path and the name of every lexer in the examples.
fn examples() -> Vec<(String, String)> {
    let mut lexers = Vec::new();
    for entry in std::fs::read_dir("../examples").unwrap().map(|entry| entry.unwrap().path()) {
        let Some(path) = entry.to_str().filter(|_| entry.is_file()) else { continue };
        for line in lexgen(&["check", path]).stdout.lines() {
            lexers.push((path.into(), line.split(':').next().unwrap().into()));
        }
    }
    assert!(lexers.len() >= 12);
    lexers
}

impl std::fmt::Display for Output {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}", self.stdout)?;
        if !self.stderr.is_empty() {
            write!(out, "--- standard error\n{}", self.stderr)?;
        }
        write!(out, "--- status {}", self.status)
    }
}
