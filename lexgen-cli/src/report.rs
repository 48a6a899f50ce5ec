//! A spec's mistakes and warnings, as rustc would show them.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use lexgen_core::diagnostic::{Diagnostic, Remark};

use crate::terminal;

/// `span` lies in `text`, which is that of the file `name`.
pub fn report(diagnostic: &Diagnostic, name: &str, text: &str, span: Range<usize>) {
    // Only its own lines, or thousands of errors would each take a pass over the file.
    let first = text[..span.start].rfind('\n').map_or(0, |end| end + 1);
    let last = text[span.end..].find('\n').map_or(text.len(), |end| span.end + end);
    let lines =
        Snippet::source(&text[first..last]).line_start(1 + text[..first].matches('\n').count());
    let snippet = lines
        .path(name)
        .annotation(AnnotationKind::Primary.span(span.start - first..span.end - first));
    let level = if diagnostic.lint.is_some() { Level::WARNING } else { Level::ERROR };
    let mut group = level.primary_title(&diagnostic.message).element(snippet);
    if let Some(excerpt) = &diagnostic.excerpt {
        group = group.element(Level::NOTE.with_name("regex").message(excerpt));
    }
    for (remark, text) in &diagnostic.remarks {
        group = group
            .element(if *remark == Remark::Help { Level::HELP } else { Level::NOTE }.message(text));
    }
    let renderer = if terminal::has_colour() { Renderer::styled() } else { Renderer::plain() };
    terminal::write(&(renderer.render(&[group]) + "\n"));
}
