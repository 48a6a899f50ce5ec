//! Mistakes in a spec, as values, so that the macro, the command and the builder report the same.

use std::fmt::{self, Write};
use std::ops::Range;
use std::sync::Arc;

lexgen_tables::indexes! {
    /// Some tokens of the spec. Whoever made the spec knows their span.
    Site(u32);
}

/// A site, and for something inside a regex, where it stands in the regex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spot {
    pub site: Site,
    pub within: Option<(Arc<str>, Range<usize>)>,
}

impl Spot {
    /// What is written there, if it is inside a regex.
    pub fn text(&self) -> Option<&str> {
        self.within.as_ref().map(|(text, range)| &text[range.clone()])
    }
}

impl From<Site> for Spot {
    fn from(site: Site) -> Self {
        Self { site, within: None }
    }
}

/// A line under a message: a fact, or a way out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    Note,
    Help,
}

/// Something that compiles, but is seldom meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    LazyContext,
    RegexAsText,
    InputAnchor,
    EscapedAngle,
    ActionWord,
    RepeatedUntil,
    UnusedFallback,
    UnusedDefinition,
    /// Only the derive has it, and no `#[allow]` is needed, since its advice always applies.
    OlderLogos,
}

impl Lint {
    pub const ALL: [Self; 8] = [
        Self::LazyContext,
        Self::RegexAsText,
        Self::InputAnchor,
        Self::EscapedAngle,
        Self::ActionWord,
        Self::RepeatedUntil,
        Self::UnusedFallback,
        Self::UnusedDefinition,
    ];

    /// As `#[allow]` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::LazyContext => "lazy_context",
            Self::RegexAsText => "regex_as_text",
            Self::InputAnchor => "input_anchor",
            Self::EscapedAngle => "escaped_angle",
            Self::ActionWord => "action_word",
            Self::RepeatedUntil => "repeated_until",
            Self::UnusedFallback => "unused_fallback",
            Self::UnusedDefinition => "unused_definition",
            Self::OlderLogos => "older_logos",
        }
    }
}

/// A set of [`Lint`]s.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lints(u16);

impl Lints {
    pub fn insert(&mut self, lint: Lint) {
        self.0 |= 1 << lint as u8;
    }

    pub fn contains(self, lint: Lint) -> bool {
        self.0 >> lint as u8 & 1 != 0
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Set if it is only a warning.
    pub lint: Option<Lint>,
    pub site: Site,
    pub message: String,
    /// A line of a regex and a line of carets. Stable Rust has no spans inside a literal.
    pub excerpt: Option<String>,
    pub remarks: Vec<(Remark, String)>,
}

impl Diagnostic {
    pub fn new(spot: impl Into<Spot>, message: impl Into<String>) -> Self {
        let Spot { site, within } = spot.into();
        let excerpt = within.map(|(text, range)| underline(&text, range));
        Self { lint: None, site, message: message.into(), excerpt, remarks: Vec::new() }
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.remarks.push((Remark::Note, text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.remarks.push((Remark::Help, text.into()));
        self
    }

    /// Makes it a warning, and says how to turn that off.
    pub fn warning(self, lint: Lint) -> Self {
        let help = format!("if it is meant, put `#[allow({})]` on it or on the lexer", lint.name());
        Self { lint: Some(lint), ..self.help(help) }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)?;
        for line in self.excerpt.iter().flat_map(|excerpt| excerpt.lines()) {
            write!(out, "\n    {line}")?;
        }
        self.remarks.iter().try_for_each(|(remark, text)| match remark {
            Remark::Note => write!(out, "\nnote: {text}"),
            Remark::Help => write!(out, "\nhelp: {text}"),
        })
    }
}

/// The line of `text` in which `range` starts, cut to fit, over carets.
pub fn underline(text: &str, range: Range<usize>) -> String {
    const MARGIN: usize = 40;
    let before = text[..range.start].rsplit('\n').next().unwrap_or_default();
    let rest = text[range.start..].split('\n').next().unwrap_or_default();
    let (marked, after) = rest.split_at(range.len().min(rest.len()));
    let before = match before.char_indices().rev().nth(MARGIN) {
        Some((cut, _)) => format!("…{}", printable(&before[cut..])),
        None => printable(before),
    };
    let (marked, after) = (shorten(marked, MARGIN), shorten(after, MARGIN));
    let (indent, carets) = (" ".repeat(width(&before)), "^".repeat(width(&marked).max(1)));
    format!("{before}{marked}{after}\n{indent}{carets}")
}

/// Columns in a terminal: close enough for a caret, without another dependency for the macro.
fn width(text: &str) -> usize {
    let columns = |character| match character {
        '\u{1100}'..='\u{115F}' | '\u{2E80}'..='\u{A4CF}' | '\u{AC00}'..='\u{D7A3}' => 2,
        '\u{F900}'..='\u{FAFF}' | '\u{FF00}'..='\u{FF60}' | '\u{1F300}'..='\u{1FAFF}' => 2,
        '\u{20000}'..='\u{3FFFD}' => 2,
        _ => 1,
    };
    text.chars().map(columns).sum()
}

/// `text` with escapes for whatever would not show, or would act on a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            ' '..='~' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}

/// [`printable`], for bytes that need not be UTF-8.
pub fn printable_bytes(bytes: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in bytes.utf8_chunks() {
        shown += &printable(chunk.valid());
        for byte in chunk.invalid() {
            let _ = write!(shown, "\\x{byte:02X}");
        }
    }
    shown
}

/// [`printable`], and at most `limit` characters of it.
pub fn shorten(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((cut, _)) => printable(&text[..cut]) + "…",
        None => printable(text),
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = |text: &str| text.to_lowercase().chars().take(40).collect::<Vec<_>>();
    let name = lower(name);
    let scored =
        candidates.into_iter().take(500).map(|other| (distance(&name, &lower(other)), other));
    let (best, candidate) = scored.min_by_key(|&(distance, _)| distance)?;
    (best <= name.len().div_ceil(3)).then_some(candidate)
}

/// Insertions, deletions, substitutions and swaps of neighbors.
fn distance(left: &[char], right: &[char]) -> usize {
    let mut rows = vec![(0..=right.len()).collect::<Vec<_>>()];
    for (i, &letter) in left.iter().enumerate() {
        let mut row = vec![i + 1];
        for (j, &other) in right.iter().enumerate() {
            let mut best =
                (rows[i][j] + usize::from(letter != other)).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && letter == right[j - 1] && other == left[i - 1] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[left.len()][right.len()]
}
