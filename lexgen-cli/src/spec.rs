//! Finding the lexers in a Rust file, and compiling them.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use lexgen_core::diagnostic::{Diagnostic, Site, printable, shorten};
use lexgen_core::grammar::ModeId;
use lexgen_core::{Options, lints};
use lexgen_dynamic::{Compiled, compile};
use lexgen_parse::{Parsed, Place, Surroundings};
use proc_macro2::{Span, TokenStream};

use crate::finding::{Call, Parser, find};
use crate::input::{SPEC_LIMIT, Source};
use crate::outcome::{Failure, Outcome, Status};
use crate::report::report;
use crate::{arguments, conditions, terminal};

/// A lexer that has compiled.
pub struct Lexer {
    pub name: String,
    pub parsed: Parsed,
    pub compiled: Compiled,
}

/// The Rust file that a command was given.
struct File {
    name: String,
    text: String,
}

/// One call of the macro, or one enum that derives `Logos`.
struct Found {
    name: String,
    call: Span,
    parsed: Parsed,
}

/// Checks every lexer in the file, unless one is named.
pub fn check(spec: &arguments::Spec, out: &mut dyn Write) -> Outcome {
    let (file, lexers) = File::read(spec)?;
    let mut is_fine = true;
    for found in lexers {
        let compiled = file.compile(&found);
        let warnings = lints::warnings(&found.parsed.spec, compiled.as_deref().ok());
        warnings.iter().for_each(|warning| file.report(warning, &found));
        match compiled {
            Ok(compiled) => {
                let name = found.name;
                let warnings = match warnings.len() {
                    0 => String::new(),
                    count => format!(", but {count} warning{}", if count == 1 { "" } else { "s" }),
                };
                let (rules, bytes) = (compiled.grammar.rules.len(), compiled.legend().bytes);
                writeln!(
                    out,
                    "{name}: no mistakes in {rules} rule{}{warnings}; {bytes} bytes of tables",
                    if rules == 1 { "" } else { "s" }
                )?;
            }
            Err(_) => is_fine = false,
        }
    }
    Ok(Status::fine_if(is_fine))
}

pub fn load(spec: &arguments::Spec) -> Outcome<Lexer> {
    let (file, mut lexers) = File::read(spec)?;
    if lexers.iter().any(|found| !found.parsed.header.is_off) {
        lexers.retain(|found| !found.parsed.header.is_off);
    }
    if lexers.len() > 1 {
        let is_twins = lexers.iter().all(|found| found.name == lexers[0].name);
        let help = if is_twins {
            "pick one with `--cfg`, or give them different names"
        } else {
            "pick one with `--lexer NAME`"
        };
        return Err(Failure::Unusable(format!(
            "{} has several lexers: {}\nhelp: {help}",
            file.name,
            names(&lexers)
        )));
    }
    let found = lexers.remove(0);
    Ok(Lexer { compiled: file.compile(&found)?, name: found.name, parsed: found.parsed })
}

fn names(lexers: &[Found]) -> String {
    lexers.iter().map(|found| found.name.as_str()).collect::<Vec<_>>().join(", ")
}

impl File {
    /// Gives at least one lexer.
    fn read(spec: &arguments::Spec) -> Outcome<(Self, Vec<Found>)> {
        let mut source = Source::file(&spec.path, true)?;
        // rustc reads CRLF as LF, even inside raw strings.
        let file =
            Self { text: source.read_text(SPEC_LIMIT)?.replace("\r\n", "\n"), name: source.name };
        let tokens = file.text.parse::<TokenStream>().map_err(|error| {
            let message = "this is not made of Rust tokens: a bracket, a string or a comment may not be closed";
            report(&Diagnostic::new(Site(0), message), &file.name, &file.text, error.span().byte_range(), error.span().start());
            Failure::Reported(Status::Finding)
        })?;
        let (mut lexers, mut missing) = (Vec::new(), BTreeSet::new());
        for Call { place: call, tokens, parser, conditions } in find(tokens) {
            let mut asked = BTreeSet::new();
            let mut parsed = parse(parser, &tokens, spec, &mut asked)?;
            for condition in conditions {
                parsed.header.is_off |=
                    conditions::holds(&condition, &spec.conditions.cfg, &mut asked) == Some(false);
            }
            let name = parsed.header.name.as_ref().map_or("?".into(), ToString::to_string);
            missing.extend(
                asked.into_iter().filter(|_| spec.lexer.as_ref().is_none_or(|it| *it == name)),
            );
            lexers.push(Found { name, call, parsed });
        }
        if !missing.is_empty() {
            let missing = shorten(&Vec::from_iter(missing).join("`, `"), 200);
            terminal::say(
                "note",
                &format!("taken as not set, since there is no such `--cfg`: `{missing}`"),
            );
        }
        let all = names(&lexers);
        lexers.retain(|found| spec.lexer.as_ref().is_none_or(|name| *name == found.name));
        match &spec.lexer {
            _ if !lexers.is_empty() => Ok((file, lexers)),
            Some(name) if !all.is_empty() => Err(Failure::Unusable(format!(
                "{} has no lexer named `{}`, only {all}",
                file.name,
                printable(name)
            ))),
            _ => Err(Failure::Unusable(format!(
                "{} has no `lexer! {{ … }}` and no `#[derive(Logos)]`, outside of other macros' definitions",
                file.name
            ))),
        }
    }

    fn compile(&self, found: &Found) -> Outcome<Compiled> {
        compile(&found.parsed.spec, Options::default()).map_err(|errors| {
            errors.iter().for_each(|error| self.report(error, found));
            Failure::Reported(Status::Finding)
        })
    }

    fn report(&self, diagnostic: &Diagnostic, Found { call, parsed, .. }: &Found) {
        let Place { first, last, included } = parsed.places[diagnostic.site.index()];
        let (first, last) = if diagnostic.site == Site(0) { (*call, *call) } else { (first, last) };
        let (span, start) = (first.byte_range().start..last.byte_range().end, first.start());
        match included.map(|(file, _)| &parsed.files[file]) {
            Some(file) => report(diagnostic, &file.name, &file.text, span, start),
            None => report(diagnostic, &self.name, &self.text, span, start),
        }
    }
}

/// Parses until every condition is decided. The options that those ask for in vain go to `missing`.
fn parse(
    parser: Parser,
    tokens: &TokenStream,
    spec: &arguments::Spec,
    missing: &mut BTreeSet<String>,
) -> Outcome<Parsed> {
    let mut surroundings =
        Surroundings { root: package_root(&spec.path), ..Surroundings::default() };
    loop {
        let parsed = parser(tokens.clone(), surroundings.clone());
        if parsed.undecided.is_empty() {
            return Ok(parsed);
        }
        for condition in parsed.undecided {
            let holds =
                conditions::holds(&condition, &spec.conditions.cfg, missing).ok_or_else(|| {
                    Failure::Unusable(format!(
                        "`{}` is no condition that `#[cfg]` takes",
                        shorten(&condition.text, 60)
                    ))
                })?;
            surroundings.conditions.insert(condition.text, holds);
        }
    }
}

/// The nearest folder with a `Cargo.toml`, or else the spec's own. For a pipe, from the working directory.
fn package_root(spec: &Path) -> PathBuf {
    let folder = std::path::absolute(spec)
        .ok()
        .filter(|path| path.is_file())
        .and_then(|path| Some(path.parent()?.to_owned()));
    let folder = folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
    folder.ancestors().find(|it| it.join("Cargo.toml").is_file()).unwrap_or(&folder).into()
}

impl Lexer {
    pub fn mode(&self, name: &str) -> Outcome<ModeId> {
        let names = || self.compiled.grammar.modes.iter().map(|mode| mode.name.as_str());
        names().position(|other| other == name).map(ModeId::new).ok_or_else(|| {
            let all = names().collect::<Vec<_>>().join(", ");
            Failure::Unusable(format!(
                "{} has no mode named `{}`, only {all}",
                self.name,
                printable(name)
            ))
        })
    }
}
