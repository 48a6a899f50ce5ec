//! The stretch of a stream that messages can still refer to.

use std::ops::Range;

use lexgen_core::diagnostic::underline;
use lexgen_runtime::{Error, ErrorKind, Location};

use crate::input::Source;
use crate::terminal;

/// How much of a line is kept on each side of an error.
const MARGIN: usize = 200;

/// The latest bytes of the input.
pub struct Excerpt {
    bytes: Vec<u8>,
    /// The offset of the first.
    first: usize,
}

impl Excerpt {
    pub fn new() -> Self {
        Self { bytes: Vec::new(), first: 0 }
    }

    pub fn push(&mut self, chunk: &[u8]) {
        self.bytes.extend_from_slice(chunk);
    }

    /// No later item starts before `offset`.
    pub fn release(&mut self, offset: usize) {
        let length = (offset - self.first).saturating_sub(MARGIN);
        if length > self.bytes.len() / 2 {
            self.first += self.bytes.drain(..length).len();
        }
    }

    /// As much of `span` as is held.
    pub fn text(&self, span: Range<usize>) -> &[u8] {
        let place = |offset: usize| offset.saturating_sub(self.first).min(self.bytes.len());
        &self.bytes[place(span.start)..place(span.end)]
    }

    /// From `offset` to the end of its line, within the margin.
    pub fn rest_of_line(&self, offset: usize) -> &[u8] {
        let rest = self.text(offset..offset + MARGIN);
        rest.split(|&byte| byte == b'\n' || byte == b'\r').next().unwrap_or(rest)
    }

    pub fn report(
        &self,
        source: &Source,
        error: &Error,
        locate: &mut dyn FnMut(usize) -> Location,
        help: Option<String>,
    ) {
        let (start, at) = (error.span().start, locate(error.span().start));
        let mut message = error.kind().to_string();
        let mut end = error.span().end;
        if let ErrorKind::NoMatch(mismatch) = error.kind() {
            let reach = mismatch.reach();
            message =
                message.replace(&format!(" at byte {reach}"), &format!(" at {}", locate(reach)));
            end = end.max(reach);
        }
        let (before, rest) =
            (self.text(start.saturating_sub(MARGIN)..start), self.rest_of_line(start));
        let (marked, after) = rest.split_at(rest.len().min(end - start));
        let [before, marked, after] = [before, marked, after].map(String::from_utf8_lossy);
        let before = before.replace('\r', "\n");
        let lines = underline(
            &format!("{before}{marked}{after}"),
            before.len()..before.len() + marked.len(),
        );
        let help = help.map_or(String::new(), |help| format!("\n  = help: {help}"));
        terminal::say(
            "error",
            &format!(
                "{message}\n --> {}:{at}\n  | {}{help}",
                source.name,
                lines.replace('\n', "\n  | ")
            ),
        );
    }
}
