//! The checks on one rule's patterns.

use regex_syntax::hir::{Hir, HirKind};

use super::{Label, Pattern, Rule, Symbols, captures, explain_angles};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::syntax::Spec;

/// Fills in the rule's captures and laziness, unless it has a mistake.
pub(super) fn check(
    mut rule: Rule,
    spec: &Spec,
    sets: &[Symbols],
) -> Result<Rule, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let matched = || [&rule.head].into_iter().chain(rule.context.positive());
    // logos ignores laziness, in the regexes that it takes.
    let is_new = |part: &Pattern| matches!(part, Pattern::Around(_) | Pattern::Atomic(_));
    let suits_logos = spec.derived.is_some() && !matched().any(|it| it.has(is_new));
    let lazy = !suits_logos && matched().any(Pattern::is_lazy);
    let captures = captures::in_sequence(matched()).unwrap_or_else(|error| {
        errors.push(error);
        Vec::new()
    });
    (rule.lazy, rule.captures) = (lazy, captures);

    if !spec.search {
        errors.extend(empty_token(&rule, spec));
        errors.extend(rule.captures.iter().filter_map(|capture| bad_name(&capture.label)));
    }
    for pattern in rule.patterns() {
        pattern.walk_all(&mut |part| {
            errors.extend(capture_in_filter(part).or_else(|| look_behind(part, sets)))
        });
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
    if errors.is_empty() { Ok(rule) } else { Err(errors) }
}

/// The mistakes in a pattern of a closer.
pub(super) fn closer(pattern: &Pattern, sets: &[Symbols]) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    pattern.walk_all(&mut |part| match part {
        Pattern::Capture(capture) => errors.push(
            Diagnostic::new(
                capture.0.spot.clone(),
                format!("`{}` is captured in a closer", capture.0.name),
            )
            .help("remove the capture; the closer is the part of the token after the tail's text"),
        ),
        _ => errors.extend(look_behind(part, sets)),
    });
    errors
}

fn look_behind(pattern: &Pattern, sets: &[Symbols]) -> Option<Diagnostic> {
    let Pattern::Around(around) = pattern else { return None };
    let at = |message: &str| Diagnostic::new(around.spot.clone(), message);
    let mode = "let the rule for the earlier token enter a mode";
    match around.behind.then(|| around.body.longest(sets, false))? {
        usize::MAX => Some(
            at("this look-behind has no longest match")
                .note("a stream keeps only so much of the text before a token")
                .help(format!("give each repeat a maximum, as in `\\s{{0,8}}`, or {mode}")),
        ),
        length if length > limits::BEHIND => Some(
            at(&format!("this look-behind can match {length} characters, and the limit is {}", limits::BEHIND))
                .help(format!("use smaller counts, or {mode}")),
        ),
        _ => around.body.has(Pattern::looks_ahead).then(|| {
            at("a look-behind cannot hold a lookahead, an atomic group or a possessive repeat")
                .help("put the lookahead after it, or say the same with a narrower class; `\\b`, `^` and `$` are fine inside")
        }),
    }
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
        Pattern::Around(around) if around.behind => {
            ("inside a look-behind", "remove the name, or match that text as part of the token")
        }
        Pattern::Around(around) if around.negated => {
            ("inside a negative lookahead", "remove the name, since there would be no text")
        }
        Pattern::Around(_) => (
            "inside a lookahead",
            "a trailing context can have captures: write it after `/`, outside the regex",
        ),
        _ => ("inside `~`", "capture all of it, as in `text @ ~\"*/\"`"),
    };
    Some(Diagnostic::new(spot.clone(), format!("`{name}` is captured {place}")).help(help))
}

/// For `eof` and `_`.
pub(super) fn needs_pattern(rule: &crate::syntax::Rule) -> Option<Diagnostic> {
    let tail = rule.tail.as_ref().map(|tail| (tail.site, "have a tail"));
    let (site, what) =
        tail.or(rule.after.first().map(|after| (after.0, "look at the text before it")))?;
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
