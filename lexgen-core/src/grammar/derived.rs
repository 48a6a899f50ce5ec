//! Where the patterns of an enum that derives `Logos` mean something else than those of `lexer!`.

use std::cmp::Reverse;

use super::{Grammar, Pattern, Rule};
use crate::diagnostic::{Diagnostic, Remark, nearest};
use crate::order;
use crate::syntax::{Context, Spec};

/// What each character that a pattern needs adds to its priority.
const PRIORITY_PER_SYMBOL: usize = 2;

/// Leaves as captures only the groups that the callback of the rule at `index` reads.
pub(super) fn keep_groups(
    mut rule: Rule,
    spec: &Spec,
    index: usize,
    errors: &mut Vec<Diagnostic>,
) -> Rule {
    let Some(wanted) = spec.derived.as_ref().map(|rules| &rules[index].groups) else { return rule };
    let mut names = Vec::new();
    let mut strip = |part: &mut Pattern| {
        let Pattern::Capture(capture) = part else { return };
        names.push(capture.0.name.clone());
        if capture.0.history || wanted.iter().all(|name| *name.text != *capture.0.name) {
            names.truncate(names.len() - usize::from(capture.0.history));
            *part = std::mem::replace(&mut capture.1, Pattern::Sequence(Vec::new()));
        }
    };
    rule.head.rewrite(&mut strip);
    if let Context::Positive(context) | Context::Negative(context) = &mut rule.context {
        context.rewrite(&mut strip);
    }
    for name in wanted.iter().filter(|name| names.iter().all(|known| **known != *name.text)) {
        let error =
            Diagnostic::new(name.site, format!("the pattern has no group named `{}`", name.text));
        errors.push(error.help(match nearest(&name.text, names.iter().map(|name| &**name)) {
            Some(other) => format!("did you mean `{other}`?"),
            None => format!(
                "a parameter after the first gets the text of a group such as `(?<{}>…)`",
                name.text
            ),
        }));
    }
    rule
}

/// Puts the rules in the order of their priorities.
pub(super) fn rank(grammar: &mut Grammar, spec: &Spec) {
    let Some(derived) = &spec.derived else { return };
    let priorities: Vec<usize> = (grammar.rules.iter().zip(derived))
        .map(|(rule, derived)| {
            derived.priority.unwrap_or_else(|| PRIORITY_PER_SYMBOL * fewest_symbols(&rule.head))
        })
        .collect();
    order::sort_by_key(&mut grammar.modes[0].rules, |rule| Reverse(priorities[rule.index()]));
    grammar.priorities = Some(priorities);
}

fn fewest_symbols(pattern: &Pattern) -> usize {
    let parts = pattern.children().iter().map(fewest_symbols);
    match pattern {
        Pattern::Symbol(_) => 1,
        Pattern::Choice(_) => parts.min().unwrap_or(0),
        Pattern::Repeat(repeat) => repeat.min as usize * parts.sum::<usize>(),
        _ => parts.sum(),
    }
}

/// Words of a message about a regex that speaks of `lexer!`, and what to say of an enum in their place.
const ADVICE: [(&str, &str); 8] = [
    (
        "inside a lookahead",
        r#"write that part as `followed_by = "…"` after the pattern, where it can have groups"#,
    ),
    ("enter a mode", "give each repeat a small maximum, or let a callback look at `lex.source()`"),
    (
        "backreferences",
        "match the opener, and let a callback find the closer in `lex.remainder()` and `bump`",
    ),
    (
        "two captures with one name",
        "rename one; if it is in a subpattern that is used twice, move it out",
    ),
    ("type Input", "match whole characters, or lex bytes with `#[logos(utf8 = false)]`"),
    ("a raw string is a regex", "to match this very text, use `token` in place of `regex`"),
    ("a definition stands", "a subpattern is written `(?&name)`"),
    ("use a `let`", "keep `(?i)` off classes that have both cases already"),
];

/// Makes the compiler's advice fit an enum.
pub(crate) fn adapt(error: &mut Diagnostic) {
    let text = error.to_string();
    if let Some((_, advice)) = ADVICE.iter().find(|(words, _)| text.contains(words)) {
        error.remarks.retain(|(remark, _)| *remark != Remark::Help);
        error.remarks.push((Remark::Help, (*advice).into()));
    }
}
