//! A spec's mistakes and warnings, as rustc would show them.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use lexgen_core::diagnostic::{Diagnostic, Remark};
use proc_macro2::LineColumn;

use crate::terminal;

/// A line with more bytes than this on one side of a span is not shown. With many mistakes in it, that would take
/// quadratic time.
const MARGIN: usize = 1_000;

/// `span` has its `start` in `text`, which is that of the file `name`.
pub fn report(
    diagnostic: &Diagnostic,
    name: &str,
    text: &str,
    span: Range<usize>,
    start: LineColumn,
) {
    let is_end = |byte: u8| byte == b'\n';
    let before = text[..span.start].bytes().rev().chain([b'\n']).take(MARGIN).position(is_end);
    let after = text[span.end..].bytes().chain([b'\n']).take(MARGIN).position(is_end);
    let place: Element<'_> = match before.zip(after) {
        Some((before, after)) => Snippet::source(&text[span.start - before..span.end + after])
            .line_start(start.line)
            .path(name)
            .annotation(AnnotationKind::Primary.span(before..before + span.len()))
            .into(),
        None => Origin::path(name).line(start.line).char_column(start.column + 1).into(),
    };
    let level = if diagnostic.lint.is_some() { Level::WARNING } else { Level::ERROR };
    let mut group = level.primary_title(&diagnostic.message).element(place);
    if let Some(excerpt) = &diagnostic.excerpt {
        group = group.element(Level::NOTE.with_name("regex").message(excerpt));
    }
    for (remark, text) in &diagnostic.remarks {
        group = group
            .element(if *remark == Remark::Help { Level::HELP } else { Level::NOTE }.message(text));
    }
    terminal::write(&(Renderer::styled().render(&[group]) + "\n"));
}
