//! Standard error: messages, colour and the progress bar.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use lexgen_core::diagnostic::printable_bytes;

/// Colours are left out where they are not wanted. There is nowhere to report a failure to report, so it is ignored.
pub fn write(text: &str) {
    // The test harness would not capture it.
    if !cfg!(test) {
        let _ = writeln!(anstream::stderr(), "{text}");
    }
}

pub fn say(level: &str, message: &str) {
    let style =
        if level == "error" { AnsiColor::BrightRed.on_default() } else { Style::new() }.bold();
    write(&format!("{style}{level}{style:#}: {message}"));
}

/// Input as a Rust string literal, so that none of it acts on a terminal.
pub fn quote(bytes: &[u8]) -> String {
    let is_plain = |byte: &u8| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\');
    let escape =
        |&byte: &u8| (byte == b'"' || byte == b'\\').then_some(b'\\').into_iter().chain([byte]);
    match str::from_utf8(bytes) {
        Ok(text) if bytes.iter().all(is_plain) => ["\"", text, "\""].concat(),
        _ => format!("\"{}\"", printable_bytes(&bytes.iter().flat_map(escape).collect::<Vec<_>>())),
    }
}

/// Appears on a terminal once a run has taken a while.
pub struct Progress {
    bar: ProgressBar,
    show_at: Option<Instant>,
}

impl Progress {
    /// `is_alone` tells that the command's output does not go to the terminal meanwhile.
    pub fn new(length: Option<u64>, is_alone: bool) -> Self {
        let template = if length.is_some() {
            "{wide_bar} {bytes}/{total_bytes} {eta}"
        } else {
            "{spinner} {bytes} {bytes_per_sec}"
        };
        let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
        bar.set_style(ProgressStyle::with_template(template).expect("the templates are valid"));
        Self {
            bar,
            show_at: (is_alone && io::stderr().is_terminal())
                .then(|| Instant::now() + Duration::from_millis(500)),
        }
    }

    pub fn set(&mut self, bytes: usize) {
        if self.show_at.take_if(|time| Instant::now() >= *time).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(bytes as u64);
    }

    pub fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
