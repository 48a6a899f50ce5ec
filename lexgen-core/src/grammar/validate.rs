//! The checks on one rule's patterns.

use regex_syntax::hir::{Hir, HirKind, LookSet};

use super::{Label, Pattern, Rule, Symbols, captures, explain_angles};
use crate::diagnostic::{Diagnostic, Spot};
use crate::syntax::Spec;

/// Fills in the rule's captures and laziness, unless it has a mistake.
pub(super) fn check(mut rule: Rule, spec: &Spec, errors: &mut Vec<Diagnostic>) -> Option<Rule> {
    let known = errors.len();
    let matched = || [&rule.head].into_iter().chain(rule.context.positive());
    let lazy = spec.derived.is_none() && matched().any(Pattern::is_lazy);
    let captures = captures::in_sequence(matched()).unwrap_or_else(|error| {
        errors.push(error);
        Vec::new()
    });
    (rule.lazy, rule.captures) = (lazy, captures);

    if !spec.search {
        errors.extend(empty_token(&rule, spec));
        errors.extend(rule.captures.iter().filter_map(|capture| bad_name(&capture.label)));
        for pattern in [&rule.head].into_iter().chain(rule.context.pattern()) {
            find_inner_boundaries(pattern, true, true, errors);
            pattern.walk_all(&mut |part| errors.extend(capture_in_filter(part)));
        }
    }
    if let Some(guard) = rule.context.negative() {
        guard.walk(&mut |part| {
            if let Pattern::Capture(capture) = part {
                let Label { name, spot, .. } = &capture.0;
                errors.push(
                    Diagnostic::new(spot.clone(), format!("`{name}` is captured in a negative context"))
                        .note("the rule only wins where this pattern does not match, so there would be no text")
                        .help("remove the capture"),
                );
            }
        });
        if rule.lazy && rule.in_longest_match {
            errors.push(
                Diagnostic::new(rule.site, "a rule cannot have both a lazy quantifier and `/ !`")
                    .help("say where the token ends with `~`, as in `\"/*\" ~\"*/\"`"),
            );
        }
    }
    if rule.lazy && rule.posix && !rule.captures.is_empty() {
        errors.push(
            Diagnostic::new(rule.site, "POSIX captures cannot be used with a lazy quantifier")
                .note("POSIX makes each part as long as it can be")
                .help("say where that part ends with `~`, as in `\"/*\" ~\"*/\"`, or keep `#[posix]` off this rule"),
        );
    }
    if rule.in_first_match && rule.posix && !rule.captures.is_empty() {
        errors.push(
            Diagnostic::new(rule.site, "POSIX captures cannot be used under `#[first_match]`")
                .note("POSIX makes each part as long as it can be, and the first match need not be the longest")
                .help("keep `#[posix]` off this rule"),
        );
    }
    rule.posix &= !rule.lazy && !rule.in_first_match;
    (errors.len() == known).then_some(rule)
}

fn empty_token(rule: &Rule, spec: &Spec) -> Option<Diagnostic> {
    let is_derived = spec.derived.is_some();
    (rule.change.is_none() && rule.head.can_be_empty()).then(|| {
        let way_out = if is_derived { "" } else { ", so the rule needs `#[push]`, `#[pop]` or `#[goto]`" };
        let error = Diagnostic::new(rule.site, "this rule's token can be empty")
            .note(format!("after an empty token the lexer would be where it was{way_out}"));
        let error = explain_angles(error, &rule.head);
        let mut has_star = false;
        rule.head.walk(&mut |part| {
            has_star |= matches!(part, Pattern::Repeat(repeat) if repeat.min == 0 && repeat.max.is_none());
        });
        match () {
            () if rule.head.is_always_empty() && !is_derived => {
                error.help("match at least one character; for the end of the input, write `eof => …`")
            }
            () if has_star => error.help("use `+` in place of `*`"),
            () => error.help("make some part of it required"),
        }
    })
}

fn capture_in_filter(pattern: &Pattern) -> Option<Diagnostic> {
    let mut first = None;
    pattern.filter()?.walk(&mut |part| {
        if let Pattern::Capture(capture) = part {
            first.get_or_insert(&capture.0);
        }
    });
    let Label { name, spot, .. } = first?;
    let (place, help) = match pattern {
        Pattern::Product(product) if product.negated => (
            "on the right of `-`",
            "remove the capture, since that text is never part of the token",
        ),
        Pattern::Product(_) => {
            ("on the right of `&`", "only the left side has captures, so swap the two")
        }
        _ => ("inside `~`", "capture all of it, as in `text @ ~\"*/\"`"),
    };
    Some(Diagnostic::new(spot.clone(), format!("`{name}` is captured {place}")).help(help))
}

/// For `eof` and `_`.
pub(super) fn needs_pattern(rule: &crate::syntax::Rule) -> Option<Diagnostic> {
    let tail = rule.tail.as_ref().map(|tail| (tail.site, "have a tail"));
    let (site, what) =
        tail.or(rule.after.first().map(|after| (after.0, "look at the character before it")))?;
    Some(
        Diagnostic::new(site, format!("only a rule with a pattern can {what}"))
            .help("write a pattern in place of `eof` or `_`"),
    )
}

/// For the capture of `name @ _`.
pub(super) fn check_fallback(label: &Label) -> Option<Diagnostic> {
    let repeated = || {
        Diagnostic::new(label.spot.clone(), "the rule `_` has no iterations to list")
            .help(format!("write `{} @ _`", label.name))
    };
    label.history.then(repeated).or_else(|| bad_name(label))
}

pub(super) fn bad_name(Label { name, spot, .. }: &Label) -> Option<Diagnostic> {
    let reserved = ["_", "self", "Self", "super", "crate"].contains(&&**name);
    (reserved || !is_identifier(name)).then(|| {
        Diagnostic::new(spot.clone(), format!("`{name}` cannot be the name of a variable"))
            .help("a capture is a variable in the action, so give it a Rust identifier")
    })
}

fn is_identifier(name: &str) -> bool {
    let has =
        |property: &str, character: char| match regex_syntax::parse(property).map(Hir::into_kind) {
            Ok(HirKind::Class(class)) => Symbols::from_class(&class).contains(character.into()),
            _ => false,
        };
    let fits = |(index, character): (usize, char)| match character {
        '_' | 'a'..='z' | 'A'..='Z' => true,
        '0'..='9' => index > 0,
        _ => has(if index == 0 { r"\p{XID_Start}" } else { r"\p{XID_Continue}" }, character),
    };
    !name.is_empty() && name.chars().enumerate().all(fits)
}

/// `first` and `last` tell whether nothing is read before, and after, `pattern`.
fn find_inner_boundaries(pattern: &Pattern, first: bool, last: bool, errors: &mut Vec<Diagnostic>) {
    match pattern {
        Pattern::Look(look, spot) => {
            if !first && !last && LookSet::singleton(*look).contains_word_unicode() {
                errors.push(inner_boundary(pattern, spot));
            }
        }
        Pattern::Sequence(parts) => {
            let reads = |part: &Pattern| !part.is_always_empty();
            let (from, to) = (parts.iter().position(reads), parts.iter().rposition(reads));
            for (index, part) in parts.iter().enumerate() {
                let first = first && from.is_none_or(|from| index <= from);
                find_inner_boundaries(part, first, last && to.is_none_or(|to| index >= to), errors);
            }
        }
        Pattern::Repeat(repeat)
            if repeat.max.is_none_or(|max| max > 1) && !pattern.is_always_empty() =>
        {
            find_inner_boundaries(&repeat.body, false, false, errors);
        }
        _ => (pattern.children().iter().chain(pattern.filter()))
            .for_each(|child| find_inner_boundaries(child, first, last, errors)),
    }
}

fn inner_boundary(look: &Pattern, spot: &Spot) -> Diagnostic {
    let written = spot.text().unwrap_or("\\b");
    let error =
        Diagnostic::new(spot.clone(), "a Unicode word boundary can only start or end a rule");
    explain_angles(error, look).help(format!("an ASCII one works anywhere: `(?-u:{written})`"))
}
