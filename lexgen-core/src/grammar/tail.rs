//! Checks a rule's tail, and gives its names their captures.

use lexgen_tables::LINE_END;

use super::expand::Expander;
use super::{Capture, Label, Rule, regex_error, validate};
use crate::diagnostic::{Diagnostic, nearest};
use crate::syntax::{self, Expression, Extent, Name, Piece, Size, Spec, Tail};

/// Gives nothing if the tail has a mistake.
pub(super) fn check(
    mut rule: Rule,
    written: &syntax::Rule,
    spec: &Spec,
    expander: &mut Expander<'_>,
) -> Option<Rule> {
    let Some(tail) = &written.tail else { return Some(rule) };
    let (known, pieces) = (expander.errors.len(), written.closer());
    let is_capture = |piece: &Expression| matches!(piece, Expression::Name(name) if place(&rule, name).is_some());
    let mut middle = pieces;
    if !pieces.iter().all(|piece| is_capture(piece) || matches!(piece, Expression::Literal { .. }))
    {
        let first = pieces.iter().position(is_capture).unwrap_or(0);
        let end = pieces.iter().rposition(is_capture).map_or(0, |last| last + 1);
        middle = &pieces[first..end];
        for piece in pieces.iter().filter(|piece| !is_capture(piece)) {
            piece.walk(&mut |part| match part {
                Expression::Name(name) if is_capture(part) || !expander.defines(name) => {
                    expander.errors.push(unusable(&rule, name))
                }
                _ => {}
            });
        }
        if expander.errors.len() > known {
            return None;
        }
        let sides = expander.closer(written, [&pieces[..first], &pieces[end..]])?;
        let mistakes: Vec<_> =
            sides.iter().flat_map(|side| validate::closer(side, expander.sets())).collect();
        expander.errors.extend(mistakes);
        rule.closer = Some(sides);
    }
    expander.errors.extend(attach(&mut rule, tail, middle, spec).err());
    (expander.errors.len() == known).then_some(rule)
}

fn place(rule: &Rule, name: &Name) -> Option<usize> {
    rule.captures.iter().position(|it| *it.label.name == name.text)
}

/// For a name within a closer's patterns that stands for no pattern.
fn unusable(rule: &Rule, name: &Name) -> Diagnostic {
    match place(rule, name) {
        None => unknown(rule, name),
        Some(_) => Diagnostic::new(
            name.site,
            format!("the capture `{}` must be a piece of `until` by itself", name.text),
        )
        .note("it stands for one known text, which cannot be repeated, left out or chosen")
        .help("write a rule for each closer"),
    }
}

/// `middle` is the part of a closer that is one text. The tail's own capture becomes the rule's last.
fn attach(
    rule: &mut Rule,
    tail: &Tail<Name, Expression>,
    middle: &[Expression],
    spec: &Spec,
) -> Result<(), Diagnostic> {
    if rule.context.pattern().is_some() {
        return Err(Diagnostic::new(tail.site, "a rule with a tail cannot have a `/`")
            .note("the tail reads the text that the context would look at")
            .help("make the context part of the pattern, or write it as a lookahead: `(?=…)`"));
    }
    let place = |name: &Name| place(rule, name);
    let mut last = 0;
    let mut closer_byte = |&byte: &u8| match (std::mem::replace(&mut last, byte), byte) {
        (before, b'\n') if before != b'\r' && !spec.is_verbatim() => LINE_END,
        _ => byte,
    };
    let piece = |piece: &Expression| match piece {
        Expression::Literal { bytes, site, .. }
            if !spec.bytes && std::str::from_utf8(bytes).is_err() =>
        {
            Err(regex_error::invalid_utf8((*site).into()))
        }
        Expression::Literal { bytes, .. } => {
            Ok(Piece::Text(bytes.iter().map(&mut closer_byte).collect()))
        }
        Expression::Name(name) if place(name).is_some() => match place(name) {
            Some(index) if !rule.captures[index].label.history => Ok(Piece::Capture(index)),
            _ => Err(Diagnostic::new(
                name.site,
                format!("`{}` is a list, and no one text", name.text),
            )
            .help("capture all of the repeat under one name, without brackets")),
        },
        _ => Err(Diagnostic::new(
            tail.site,
            "only plain strings can stand between the captures of a closer",
        )
        .note("a pattern can stand before the first capture, and after the last")
        .help("capture that part of the opener too, or write its text in quotes")),
    };
    let extent = match &tail.extent {
        Extent::Until(_) => Extent::Until(middle.iter().map(piece).collect::<Result<_, _>>()?),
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
        validate::bad_name(&label).map_or(Ok(()), Err)?;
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
        None => error.help(
            "capture that part of the opener, as in `level @ \"=\"*`, or write its text in quotes",
        ),
    }
}
