//! Lazy repeats that reach further than they seem to.

use lexgen_tables::Neighbor;

use super::witness::{self, show, variant};
use crate::Compiled;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Pattern, RuleId};
use crate::syntax::Context;

const UNTIL: &str =
    "write the lazy part with `~`, which always ends at the first closer, as in `\"/*\" ~\"*/\"`";

/// A context only asks whether there is a match, so a lazy repeat passes its closer to find one.
pub(super) fn context(compiled: &Compiled, id: RuleId) -> Option<Diagnostic> {
    let rule = &compiled.grammar.rules[id.index()];
    let written = rule.context.pattern().filter(|pattern| pattern.is_lazy())?;
    let mut meant = written.clone();
    meant.rewrite(&mut stop_at_closers);
    let readings = [written.clone(), meant].map(|it| variant(rule, it, Context::Any));
    let input = witness::find(&compiled.grammar, readings, Neighbor::Other)?;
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
