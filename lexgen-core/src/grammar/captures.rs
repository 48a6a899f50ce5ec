//! Which captures a rule has, and which of them every match sets.

use super::{Capture, Pattern};
use crate::diagnostic::Diagnostic;
use crate::limits;

/// The captures of patterns that follow one another.
pub(super) fn in_sequence<'p>(
    parts: impl IntoIterator<Item = &'p Pattern>,
) -> Result<Vec<Capture>, Diagnostic> {
    let mut all = Vec::new();
    for part in parts {
        append(&mut all, collect(part)?)?;
    }
    Ok(all)
}

fn collect(pattern: &Pattern) -> Result<Vec<Capture>, Diagnostic> {
    match pattern {
        Pattern::Symbol(_) | Pattern::Look(..) | Pattern::Shortest(_) | Pattern::Around(_) => {
            Ok(Vec::new())
        }
        Pattern::Atomic(body) | Pattern::Part(body) => collect(body),
        Pattern::Product(product) => collect(&product.left),
        Pattern::Sequence(parts) => in_sequence(parts),
        Pattern::Choice(branches) => in_choice(branches),
        Pattern::Repeat(repeat) => {
            let mut all = collect(&repeat.body)?;
            all.iter_mut().for_each(|capture| capture.certain &= repeat.min > 0);
            Ok(all)
        }
        Pattern::Capture(capture) => {
            let mut all = vec![Capture { label: capture.0.clone(), certain: true, shared: false }];
            append(&mut all, collect(&capture.1)?)?;
            Ok(all)
        }
    }
}

fn append(all: &mut Vec<Capture>, more: Vec<Capture>) -> Result<(), Diagnostic> {
    for capture in more {
        let name = &capture.label.name;
        if all.iter().any(|other| other.label.name == *name) {
            return Err(Diagnostic::new(
                capture.label.spot.clone(),
                format!("`{name}` is captured twice in one match"),
            )
            .note("a name can stand twice only in different branches of a `|`")
            .help(format!(
                "rename one; if this is a definition that is used twice, move `{name}` out of it"
            )));
        }
        add(all, capture)?;
    }
    Ok(())
}

fn add(all: &mut Vec<Capture>, capture: Capture) -> Result<(), Diagnostic> {
    if all.len() == limits::CAPTURES {
        let message = format!("this rule has more than {} captures", limits::CAPTURES);
        return Err(Diagnostic::new(capture.label.spot, message));
    }
    all.push(capture);
    Ok(())
}

fn in_choice(branches: &[Pattern]) -> Result<Vec<Capture>, Diagnostic> {
    let mut all: Vec<Capture> = Vec::new();
    for (index, branch) in branches.iter().enumerate() {
        let here = collect(branch)?;
        for known in &mut all {
            known.certain &= here.iter().any(|it| it.certain && it.label.name == known.label.name);
        }
        for capture in here {
            let name = &capture.label.name;
            match all.iter_mut().find(|known| known.label.name == *name) {
                Some(known) if known.label.history != capture.label.history => {
                    let message = format!("`{name}` has `[]` in one branch and not in another");
                    let error = Diagnostic::new(capture.label.spot.clone(), message);
                    return Err(error.help(format!("write `{name}[]` in both, or in neither")));
                }
                Some(known) => known.shared = true,
                None => {
                    add(&mut all, Capture { certain: capture.certain && index == 0, ..capture })?
                }
            }
        }
    }
    Ok(all)
}
