//! Warnings: what compiles, but is seldom meant.

mod anchors;
mod lazy;
mod text;
mod until;
mod unused;
mod witness;

use crate::Compiled;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::RuleId;
use crate::order;
use crate::syntax::{Expression, Spec};

/// Looks at one rule of a lexer.
type Check = fn(&Compiled, RuleId) -> Option<Diagnostic>;

const CHECKS: [(Lint, Check); 4] = [
    (Lint::LazyContext, lazy::context),
    (Lint::InputAnchor, anchors::input_anchor),
    (Lint::EscapedAngle, anchors::escaped_angle),
    (Lint::UnusedFallback, unused::fallback),
];

/// Looks at one part of a pattern as it is written.
type TextCheck = fn(&Expression, &Spec) -> Option<Diagnostic>;

const TEXT_CHECKS: [(Lint, TextCheck); 2] =
    [(Lint::RegexAsText, text::regex_as_text), (Lint::RepeatedUntil, until::repeated)];

/// Without `compiled`, only those that the text shows.
pub fn warnings(spec: &Spec, compiled: Option<&Compiled>) -> Vec<Diagnostic> {
    let mut warnings = spec.warnings.clone();
    if spec.derived.is_some() {
        // An enum has no place for their `#[allow]`, and must build wherever it does with logos.
        return warnings;
    }
    let bodies = spec.definitions.iter().filter_map(|it| Some((it.body.as_ref()?, it.allowed)));
    let patterns = spec
        .rules
        .iter()
        .flat_map(|rule| rule.patterns().into_iter().map(|it| (it, rule.flags.allowed)));
    for (pattern, allowed) in bodies.chain(patterns) {
        for (lint, check) in
            TEXT_CHECKS.into_iter().filter(|it| !allowed.union(spec.flags.allowed).contains(it.0))
        {
            pattern.walk(&mut |part| warnings.extend(check(part, spec).map(|it| it.warning(lint))));
        }
    }
    // A rule with a mistake may be the one that uses a definition.
    warnings.extend(compiled.map(|_| unused::definitions(spec)).unwrap_or_default());
    for (index, rule) in spec.rules.iter().enumerate() {
        let allowed = rule.flags.allowed.union(spec.flags.allowed);
        for (lint, check) in CHECKS.into_iter().filter(|&(lint, _)| !allowed.contains(lint)) {
            let found = compiled.and_then(|compiled| check(compiled, RuleId::new(index)));
            warnings.extend(found.map(|it| it.warning(lint)));
        }
    }
    order::sort_by_key(&mut warnings, |warning| warning.site);
    warnings
}
