//! Warnings: what compiles, but is seldom meant. Each comes with an input that shows it.

mod anchors;
mod lazy;
mod text;
mod witness;

use crate::Compiled;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::RuleId;
use crate::syntax::Spec;

/// Looks at one rule of a lexer.
type Check = fn(&Compiled, RuleId) -> Option<Diagnostic>;

const CHECKS: [(Lint, Check); 4] = [
    (Lint::LazyBranch, lazy::branch),
    (Lint::LazyContext, lazy::context),
    (Lint::InputAnchor, anchors::input_anchor),
    (Lint::EscapedAngle, anchors::escaped_angle),
];

/// Without `compiled`, only those that the text shows.
pub fn warnings(spec: &Spec, compiled: Option<&Compiled>) -> Vec<Diagnostic> {
    let mut warnings = spec.warnings.clone();
    if spec.derived.is_some() {
        // An enum has no place for their `#[allow]`, and must build wherever it does with logos.
        return warnings;
    }
    warnings.extend(text::regexes_as_text(spec));
    for (index, rule) in spec.rules.iter().enumerate() {
        let allowed = rule.flags.allowed.union(spec.flags.allowed);
        for (lint, check) in CHECKS.into_iter().filter(|&(lint, _)| !allowed.contains(lint)) {
            let found = compiled.and_then(|compiled| check(compiled, RuleId::new(index)));
            warnings.extend(found.map(|it| it.warning(lint)));
        }
    }
    warnings.sort_by_key(|warning| warning.site);
    warnings
}
