//! Checks a rule's tail, and gives its names their captures.

use lexgen_runtime::lexer::LINE_END;

use super::{Capture, Label, Rule};
use crate::diagnostic::{Diagnostic, nearest};
use crate::syntax::{Extent, Name, Piece, Size, Spec, Tail};

/// The tail's own capture becomes the rule's last.
pub(super) fn attach(rule: &mut Rule, tail: &Tail<Name>, spec: &Spec) -> Result<(), Diagnostic> {
    if rule.context.pattern().is_some() {
        return Err(Diagnostic::new(tail.site, "a rule with a tail cannot have a `/`")
            .note("the tail reads the text that the context would look at")
            .help("make the context part of the pattern, or remove it"));
    }
    let place = |name: &Name| rule.captures.iter().position(|it| *it.label.name == name.text);
    let mut last = 0;
    let mut closer_byte = |&byte: &u8| match (std::mem::replace(&mut last, byte), byte) {
        (before, b'\n') if before != b'\r' && !spec.is_verbatim() => LINE_END,
        _ => byte,
    };
    let piece = |piece: &Piece<Name>| match piece {
        Piece::Text(text) => Ok(Piece::Text(text.iter().map(&mut closer_byte).collect())),
        Piece::Capture(name) => match place(name) {
            Some(index) if !rule.captures[index].label.history => Ok(Piece::Capture(index)),
            Some(_) => Err(Diagnostic::new(
                name.site,
                format!("`{}` is a list, and no one text", name.text),
            )
            .help("capture all of the repeat under one name, without brackets")),
            None => Err(unknown(rule, name)),
        },
    };
    let extent = match &tail.extent {
        Extent::Until(pieces) => Extent::Until(pieces.iter().map(piece).collect::<Result<_, _>>()?),
        Extent::Take(Size::Fixed(size)) => Extent::Take(Size::Fixed(*size)),
        Extent::Take(Size::Code(code)) => Extent::Take(Size::Code(code.clone())),
        Extent::Take(Size::Decimal(name)) => {
            Extent::Take(Size::Decimal(place(name).ok_or_else(|| unknown(rule, name))?))
        }
    };
    if let Some(name) = &tail.capture {
        let label =
            Label { name: name.text.as_str().into(), history: false, spot: name.site.into() };
        if place(name).is_some() {
            return Err(Diagnostic::new(
                name.site,
                format!("`{}` is captured twice in one match", name.text),
            )
            .help("rename one"));
        }
        super::validate::bad_name(&label).map_or(Ok(()), Err)?;
        rule.captures.push(Capture { label, certain: true, shared: false });
    }
    let capture = tail.capture.as_ref().map(|_| rule.captures.len() - 1);
    rule.tail = Some(Tail { site: tail.site, capture, extent });
    Ok(())
}

fn unknown(rule: &Rule, name: &Name) -> Diagnostic {
    let error =
        Diagnostic::new(name.site, format!("the pattern has no capture named `{}`", name.text));
    match nearest(&name.text, rule.captures.iter().map(|it| &*it.label.name)) {
        Some(other) => error.help(format!("did you mean `{other}`?")),
        None => error.note("a piece of `until` cannot be a definition").help(
            "capture that part of the opener, as in `level @ \"=\"*`, or write its text in quotes",
        ),
    }
}

impl Size<usize> {
    /// `text` gives that of a capture. Nothing if that is no number. Rust code counts as 0.
    pub fn evaluate<'t>(&self, text: impl Fn(usize) -> &'t [u8]) -> Option<usize> {
        match self {
            Self::Fixed(size) => Some(*size),
            Self::Decimal(capture) => std::str::from_utf8(text(*capture)).ok()?.parse().ok(),
            Self::Code(_) => Some(0),
        }
    }
}

impl Piece<usize> {
    /// Only for a lexer of `str`.
    pub fn has_line_end(&self) -> bool {
        matches!(self, Self::Text(text) if text.contains(&LINE_END))
    }

    /// `text` gives that of a capture, which is empty if that is not set.
    pub fn text<'t>(&'t self, text: impl Fn(usize) -> &'t [u8]) -> &'t [u8] {
        match self {
            Self::Text(own) => own,
            Self::Capture(capture) => text(*capture),
        }
    }
}
