//! `lexgen run`: items as the input arrives, in bounded memory.

pub mod excerpt;
mod suggest;

use std::io::{self, IsTerminal, Write};

use excerpt::Excerpt;
use lexgen_core::grammar::Lexeme;
use lexgen_core::grammar::ModeId;
use lexgen_core::syntax::Action;
use lexgen_dynamic::Compiled;
use lexgen_dynamic::interpret::split;
use lexgen_runtime::{ErrorKind, Input};
use suggest::Suggester;

use crate::actions::size_in_code;
use crate::arguments::{self, Format};
use crate::input::Source;
use crate::outcome::{Outcome, Status};
use crate::spec::Lexer;
use crate::terminal::{Progress, quote};

pub fn run(
    mut lexer: Lexer,
    input: &arguments::Input,
    mode: &str,
    format: Format,
    limit: Option<usize>,
    out: &mut dyn Write,
) -> Outcome {
    // Skipped or kept, such a match would go unseen.
    for rule in lexer.compiled.grammar.rules.iter_mut().filter(|it| size_in_code(it).is_some()) {
        rule.action = Action::Expression;
    }
    let (compiled, mode) = (&lexer.compiled, lexer.mode(mode)?);
    let source = Source::of_lexer(input, &compiled.grammar)?;
    lexer.note_actions();
    let stream = if compiled.grammar.utf8 { stream::<str> } else { stream::<[u8]> };
    stream(&lexer, source, mode, format, limit, out)
}

fn stream<I: Input + ?Sized>(
    lexer: &Lexer,
    mut source: Source,
    mode: ModeId,
    format: Format,
    limit: Option<usize>,
    out: &mut dyn Write,
) -> Outcome {
    let compiled = &lexer.compiled;
    let mut stream = compiled.stream::<I>();
    stream.goto(mode);
    stream.lone_cr_ends_line();
    limit.into_iter().for_each(|limit| stream.set_limit(limit));
    let (mut excerpt, mut suggester) = (Excerpt::new(), Suggester::new(compiled));
    let mut progress = Progress::new(source.length, !io::stdout().is_terminal());
    let (mut chunk, mut line, mut previous, mut status) =
        (vec![0; 1 << 16], Vec::new(), 0..0, Status::Fine);
    while !stream.is_done() {
        out.flush()?;
        excerpt.release(stream.offset());
        progress.set(stream.offset());
        let length = source.read(&mut chunk)?;
        match &chunk[..length] {
            [] => stream.finish(),
            bytes => {
                stream.feed(bytes);
                excerpt.push(bytes);
            }
        }
        while let Some((lexeme, error)) = stream.next_with(|item| split(item)) {
            let mode = stream.mode();
            let mut locate = |offset| {
                // The start of a token that was skipped, or is too long, may be gone.
                let place = stream.locate(offset).or_else(|| stream.locate(stream.offset()));
                place.expect("the stream holds all that it has not lexed")
            };
            lexer.check_size(lexeme.rule, &source, || locate(lexeme.span.start))?;
            line.clear();
            match format {
                Format::Json => write_json(compiled, &lexeme, source.offset, &mut line)?,
                Format::Text if error.is_none() => {
                    write!(line, "{}\t", locate(lexeme.span.start))?;
                    write_text(compiled, &lexeme, &|span| excerpt.text(span), &mut line)?;
                }
                Format::Text => {}
            }
            out.write_all(&line)?;
            if let Some(error) = error {
                out.flush()?;
                let help = match error.kind() {
                    ErrorKind::InvalidUtf8 { offset, .. } => {
                        return Err(source.not_utf8(locate(*offset)));
                    }
                    ErrorKind::NoMatch(_) => {
                        suggester.suggest(&excerpt, mode, &previous, error.span().start)
                    }
                    ErrorKind::TooLong { .. } => Some("raise it with `--limit BYTES`".into()),
                    _ => None,
                };
                progress.suspend(|| excerpt.report(&source, &error, &mut locate, help));
                status = Status::Finding;
            } else {
                previous = lexeme.span;
            }
        }
    }
    Ok(status)
}

/// The token's text, its rule, and the captures that are set.
fn write_text<'t>(
    compiled: &Compiled,
    lexeme: &Lexeme,
    text: &dyn Fn(std::ops::Range<usize>) -> &'t [u8],
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let start = match lexeme.span.start {
        0 => compiled.grammar.first_position(text(lexeme.span.clone())),
        start => start,
    };
    write!(out, "{}\t", quote(text(start..lexeme.span.end)))?;
    let Some(id) = lexeme.rule else { return writeln!(out, "error") };
    let rule = &compiled.grammar.rules[id.index()];
    write!(out, "rule {}: {}", id.0, rule.excerpt())?;
    for (capture, span) in &lexeme.captures {
        write!(out, "\t{}={}", rule.captures[*capture].label.name, quote(text(span.clone())))?;
    }
    writeln!(out)
}

/// Capture names are identifiers, so nothing here needs an escape.
fn write_json(
    compiled: &Compiled,
    Lexeme { rule, span, captures }: &Lexeme,
    offset: usize,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    match rule {
        Some(rule) => write!(out, r#"{{"rule":{}"#, rule.0)?,
        None => write!(out, r#"{{"rule":null"#)?,
    }
    write!(out, r#","start":{},"end":{},"captures":{{"#, offset + span.start, offset + span.end)?;
    for (index, capture) in
        rule.iter().flat_map(|rule| &compiled.grammar.rules[rule.index()].captures).enumerate()
    {
        let spans = captures
            .iter()
            .filter(|it| it.0 == index)
            .map(|(_, span)| format!("[{},{}]", offset + span.start, offset + span.end));
        let spans = spans.collect::<Vec<_>>().join(",");
        let value = if capture.label.history {
            format!("[{spans}]")
        } else if spans.is_empty() {
            "null".into()
        } else {
            spans
        };
        write!(out, r#"{}"{}":{value}"#, if index == 0 { "" } else { "," }, capture.label.name)?;
    }
    writeln!(out, "}}}}")
}

/// One line, with the offsets.
pub fn describe(compiled: &Compiled, lexeme: Option<&Lexeme>, input: &[u8]) -> String {
    let Some(lexeme) = lexeme else { return "no item".into() };
    let mut line = format!("{:?} ", lexeme.span).into_bytes();
    let _ = write_text(
        compiled,
        &Lexeme { captures: Vec::new(), ..lexeme.clone() },
        &|span| &input[span],
        &mut line,
    );
    let names = lexeme.rule.map_or(&[][..], |rule| &compiled.grammar.rules[rule.index()].captures);
    let captures = lexeme
        .captures
        .iter()
        .map(|(capture, span)| format!(", {} = {span:?}", names[*capture].label.name));
    String::from_utf8_lossy(&line).trim_end().replace('\t', " ") + &captures.collect::<String>()
}
