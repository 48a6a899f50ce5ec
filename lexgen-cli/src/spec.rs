//! Finding the lexers in a Rust file, and reporting their mistakes as rustc would.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lexgen_core::diagnostic::{Diagnostic, Remark, Site, printable};
use lexgen_core::grammar::ModeId;
use lexgen_core::syntax::parse::{Parsed, any_token, parse};
use lexgen_core::{Compiled, Options, compile};
use proc_macro2::{TokenStream, TokenTree};

use crate::arguments;
use crate::input::Source;
use crate::outcome::{Failure, Outcome, Status};
use crate::terminal;

pub struct Lexer {
    pub name: String,
    pub parsed: Parsed,
    pub compiled: Compiled,
}

struct File {
    name: String,
    text: String,
}

/// One call of the macro.
struct Found {
    name: String,
    call: Range<usize>,
    parsed: Parsed,
}

/// Checks every lexer in the file, unless one is named.
pub fn check(spec: &arguments::Spec, out: &mut dyn Write) -> Outcome {
    let (file, lexers) = File::read(spec)?;
    let mut is_fine = true;
    for found in lexers {
        match file.compile(found) {
            Ok(Lexer { name, compiled, .. }) => {
                let (rules, bytes) = (compiled.grammar.rules.len(), compiled.legend().bytes);
                writeln!(
                    out,
                    "{name}: no mistakes in {rules} rule{}; {bytes} bytes of tables",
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
    if lexers.len() > 1 {
        return Err(Failure::Unusable(format!(
            "{} has several lexers: {}\nhelp: pick one with `--lexer NAME`",
            file.name,
            names(&lexers)
        )));
    }
    file.compile(lexers.remove(0))
}

fn names(lexers: &[Found]) -> String {
    lexers.iter().map(|found| found.name.as_str()).collect::<Vec<_>>().join(", ")
}

impl File {
    /// Gives at least one lexer.
    fn read(spec: &arguments::Spec) -> Outcome<(Self, Vec<Found>)> {
        let mut source = Source::file(&spec.path, true)?;
        // rustc reads CRLF as LF, even inside raw strings.
        let file = Self { text: source.read_text()?.replace("\r\n", "\n"), name: source.name };
        let tokens = file.text.parse::<TokenStream>().map_err(|error| {
            let message = "this is not made of Rust tokens: a bracket, a string or a comment may not be closed";
            file.report(&Diagnostic::new(Site(0), message), error.span().byte_range());
            Failure::Reported(Status::Finding)
        })?;
        let mut lexers = find(tokens);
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
                "{} has no `lexer! {{ … }}` outside of other macros' definitions",
                file.name
            ))),
        }
    }

    fn compile(&self, Found { name, call, parsed }: Found) -> Outcome<Lexer> {
        let errors = match compile(&parsed.spec, Options::default()) {
            Ok(compiled) => return Ok(Lexer { name, parsed, compiled }),
            Err(errors) => errors,
        };
        for error in errors {
            let (first, last) = parsed.spans[error.site.index()];
            self.report(
                &error,
                if error.site == Site(0) {
                    call.clone()
                } else {
                    first.byte_range().start..last.byte_range().end
                },
            );
        }
        Err(Failure::Reported(Status::Finding))
    }

    fn report(&self, error: &Diagnostic, span: Range<usize>) {
        // Only its own lines, or thousands of errors would each take a pass over the file.
        let first = self.text[..span.start].rfind('\n').map_or(0, |end| end + 1);
        let last = self.text[span.end..].find('\n').map_or(self.text.len(), |end| span.end + end);
        let lines = Snippet::source(&self.text[first..last])
            .line_start(1 + self.text[..first].matches('\n').count());
        let snippet = lines
            .path(&self.name)
            .annotation(AnnotationKind::Primary.span(span.start - first..span.end - first));
        let mut group = Level::ERROR.primary_title(&error.message).element(snippet);
        if let Some(excerpt) = &error.excerpt {
            group = group.element(Level::NOTE.with_name("regex").message(excerpt));
        }
        for (remark, text) in &error.remarks {
            group = group.element(
                if *remark == Remark::Help { Level::HELP } else { Level::NOTE }.message(text),
            );
        }
        let renderer = if terminal::has_colour() { Renderer::styled() } else { Renderer::plain() };
        terminal::write(&(renderer.render(&[group]) + "\n"));
    }
}

/// Every `lexer!`, with or without a path, at any depth, in file order.
fn find(tokens: TokenStream) -> Vec<Found> {
    let (mut found, mut waiting) = (Vec::new(), vec![tokens]);
    while let Some(stream) = waiting.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            match &tokens[..index] {
                [.., TokenTree::Ident(name), TokenTree::Punct(bang), _]
                    if name == "macro_rules" && bang.as_char() == '!' => {}
                [.., TokenTree::Ident(name), TokenTree::Punct(bang)]
                    if name == "lexer" && bang.as_char() == '!' =>
                {
                    let (parsed, call) = (parse(group.stream()), name.span().byte_range());
                    found.push(Found {
                        name: parsed.header.name.as_ref().map_or("?".into(), ToString::to_string),
                        call,
                        parsed,
                    });
                }
                _ => waiting.push(group.stream()),
            }
        }
    }
    found.sort_by_key(|found| found.call.start);
    found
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

    /// Says so if an action could drop its token, fail, or move the lexer.
    pub fn note_actions(&self) {
        let diverts = |tokens: &[TokenTree]| match &tokens[0] {
            TokenTree::Ident(word) => word == "continue" || word == "return",
            TokenTree::Punct(mark) => mark.as_char() == '?',
            _ => false,
        };
        let actions = self.parsed.actions.iter().enumerate();
        let rules: Vec<String> = actions
            .filter(|(_, code)| code.handle.is_some() || any_token(code.body.clone(), diverts))
            .map(|(rule, _)| rule.to_string())
            .collect();
        let (which, more) =
            (rules[..rules.len().min(8)].join(", "), if rules.len() > 8 { ", …" } else { "" });
        match rules.len() {
            0 => {}
            1 => terminal::say(
                "note",
                &format!("actions are not run, and that of rule {which} could change the outcome"),
            ),
            _ => terminal::say(
                "note",
                &format!(
                    "actions are not run, and those of rules {which}{more} could change the outcome"
                ),
            ),
        }
    }
}
