//! Assertions that mean something else in flex.

use lexgen_tables::Neighbor;

use super::witness::{self, show, variant};
use crate::Compiled;
use crate::diagnostic::{Diagnostic, Spot};
use crate::grammar::{Look, Pattern, Rule, RuleId};
use crate::syntax::Context;

/// An anchor without `(?m)`, and with it.
struct Anchor {
    sign: &'static str,
    looks: [Look; 2],
    side: &'static str,
    /// Says the same as the sign.
    explicit: &'static str,
}

const ANCHORS: [Anchor; 2] = [
    Anchor { sign: "^", looks: [Look::Start, Look::StartLF], side: "start", explicit: r"\A" },
    Anchor { sign: "$", looks: [Look::End, Look::EndLF], side: "end", explicit: r"\z" },
];

/// The first assertion in `rule` that is written so, and that `suits`.
fn find<'r>(rule: &'r Rule, text: &str, suits: impl Fn(Look) -> bool) -> Option<&'r Spot> {
    let mut found = None;
    for pattern in [&rule.head].into_iter().chain(rule.context.pattern()) {
        pattern.walk_all(&mut |part| match part {
            Pattern::Look(look, spot) if suits(*look) && spot.text() == Some(text) => {
                found = found.or(Some(spot))
            }
            _ => {}
        });
    }
    found
}

/// `^` and `$` are the ends of the input, and not those of a line.
pub(super) fn input_anchor(compiled: &Compiled, id: RuleId) -> Option<Diagnostic> {
    let rule = &compiled.grammar.rules[id.index()];
    ANCHORS.into_iter().find_map(|Anchor { sign, looks: [written, meant], side, explicit }| {
        let spot = find(rule, sign, |look| look == written)?;
        let with = |other: Look| {
            let (mut head, mut context) = (rule.head.clone(), rule.context.clone());
            let mut change = |part: &mut Pattern| match part {
                Pattern::Look(look, spot) if *look == written && spot.text() == Some(sign) => {
                    *look = other
                }
                _ => {}
            };
            head.rewrite(&mut change);
            if let Context::Positive(pattern) | Context::Negative(pattern) = &mut context {
                pattern.rewrite(&mut change);
            }
            variant(rule, head, context)
        };
        let (input, verb) = [([meant, written], "does not match"), ([written, meant], "matches")]
            .into_iter()
            .find_map(|(looks, verb)| {
                Some((witness::find(&compiled.grammar, looks.map(with), Neighbor::LineFeed)?, verb))
            })?;
        let place = if sign == "^" { " after a line break" } else { "" };
        let error = Diagnostic::new(
            spot.clone(),
            format!("`{sign}` is the {side} of the whole input, not of a line"),
        );
        Some(
            error
                .note(format!("so the rule {verb} on `{}`{place}", show(&input)))
                .help(format!("write `(?m:{sign})` for a line, or `{explicit}` for the input")),
        )
    })
}

/// `\>` at the start of a rule. Elsewhere, and for `\<`, such a mistake leaves a rule that is refused.
pub(super) fn escaped_angle(compiled: &Compiled, id: RuleId) -> Option<Diagnostic> {
    let rule = &compiled.grammar.rules[id.index()];
    let spot = find(rule, r"\>", |_| true).filter(|spot| {
        spot.within.as_ref().is_some_and(|(text, range)| range.start == 0 && range.end < text.len())
    })?;
    let sign = spot.within.as_ref()?.0.replace(r"\>", ">");
    let error = Diagnostic::new(spot.clone(), r"`\>` is the end of a word, not the sign `>`");
    Some(
        error
            .note(format!("so this does not match text such as `{}`", show(sign.as_bytes())))
            .help(r"write `>` with no backslash, or `\b{end}` for the boundary"),
    )
}
