//! Lazy repeats that reach further than they seem to.

use lexgen_runtime::format::Neighbor;

use super::witness::{self, Goal, show, variant};
use crate::Compiled;
use crate::diagnostic::Diagnostic;
use crate::grammar::{ModeId, Pattern, Rule, RuleId};
use crate::syntax::Context;

const UNTIL: &str =
    "write the lazy part with `~`, which always ends at the first closer, as in `\"/*\" ~\"*/\"`";

/// A lazy rule takes the first branch that matches, where separate rules would take the longest.
pub(super) fn branch(compiled: &Compiled, id: RuleId) -> Option<Diagnostic> {
    let grammar = &compiled.grammar;
    let rule = Some(&grammar.rules[id.index()]).filter(|rule| rule.lazy && !rule.in_first_match)?;
    let mut branches = Vec::new();
    split(&rule.head, &mut branches);
    if branches.len() < 2 {
        return None;
    }
    let with_head = |head: &Pattern| variant(rule, head.clone(), rule.context.clone());
    let readings = [branches.into_iter().map(with_head).collect(), vec![with_head(&rule.head)]];
    let inputs = witness::find(grammar, readings, Neighbor::Edge, Goal::Longer);
    // It makes no difference if another rule takes all of that input anyway.
    let modes = || (0..grammar.modes.len()).filter(|&mode| grammar.modes[mode].rules.contains(&id));
    let (input, (_, end)) = inputs.iter().find_map(|input| {
        let mut tokens = modes().filter_map(|mode| compiled.token_at(ModeId::new(mode), input, 0));
        Some((input, tokens.find(|&(_, end)| end < input.len())?))
    })?;
    let note = match rule.context {
        Context::Any => format!(
            "on `{}` the token is `{}`, and separate rules would take it all",
            show(input),
            show(&input[..end])
        ),
        _ => format!("on `{}` separate rules would match more", show(input)),
    };
    let message =
        "a lazy repeat makes every `|` of this rule take its first match, not its longest";
    Some(
        Diagnostic::new(rule.site, message)
            .note(note)
            .help(UNTIL)
            .help("or give each branch a rule of its own"),
    )
}

fn split<'p>(pattern: &'p Pattern, branches: &mut Vec<&'p Pattern>) {
    // A flag such as `(?s)` leaves an empty sequence.
    let mut parts = pattern
        .children()
        .iter()
        .filter(|it| !matches!(it, Pattern::Sequence(parts) if parts.is_empty()));
    match (pattern, parts.next(), parts.next()) {
        (Pattern::Choice(all), ..) => all.iter().for_each(|branch| split(branch, branches)),
        (Pattern::Sequence(_) | Pattern::Capture(_), Some(only), None) => split(only, branches),
        _ => branches.push(pattern),
    }
}

/// A context only asks whether there is a match, so a lazy repeat passes its closer to find one.
pub(super) fn context(compiled: &Compiled, id: RuleId) -> Option<Diagnostic> {
    let rule = &compiled.grammar.rules[id.index()];
    let written = rule.context.pattern().filter(|pattern| pattern.is_lazy())?;
    let mut meant = written.clone();
    meant.rewrite(&mut stop_at_closers);
    let readings = [written.clone(), meant]
        .map(|it| vec![Rule { lazy: false, ..variant(rule, it, Context::Any) }]);
    let input = witness::find(&compiled.grammar, readings, Neighbor::Other, Goal::Any)
        .into_iter()
        .next()?;
    let error =
        Diagnostic::new(rule.site, "the lazy repeat in this context can run past its closer");
    Some(error.note(format!("the context matches `{}` only by doing so", show(&input))).help(UNTIL))
}

/// A lazy repeat's closer is the plain text right after it.
fn stop_at_closers(pattern: &mut Pattern) {
    let Pattern::Sequence(parts) = pattern else { return };
    for index in (0..parts.len()).rev() {
        let is_text = |part: &&Pattern| match part {
            Pattern::Sequence(parts) => parts.iter().all(|it| matches!(it, Pattern::Symbol(_))),
            _ => matches!(part, Pattern::Symbol(_)),
        };
        let mut closer = parts[index + 1..].iter().take_while(is_text).count();
        if matches!(parts.get(index + 1), Some(Pattern::Sequence(_))) {
            closer = closer.min(1);
        }
        if closer > 0 && matches!(&parts[index], Pattern::Repeat(repeat) if !repeat.greedy) {
            let body = Pattern::Sequence(parts.drain(index..=index + closer).collect());
            parts.insert(index, Pattern::Shortest(Box::new(body)));
        }
    }
}
