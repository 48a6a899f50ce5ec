//! What `for_each` and `collect` take from windows.

use lexgen_core::windows::{Taken, report};
use lexgen_dynamic::Compiled;
use serde_json::{Value, json};

/// Each mode's count of rules, and then each rule that leaves tokens to the scanner.
pub fn lines(compiled: &Compiled) -> String {
    let (grammar, mut lines) = (&compiled.grammar, Vec::new());
    for (mode, taken) in grammar.modes.iter().zip(report(compiled)) {
        let rules = match taken {
            Ok(rules) => rules,
            Err(refusal) => {
                lines.push(format!("none in {}: {refusal}", mode.name));
                continue;
            }
        };
        let easy = rules.iter().filter(|it| it.reason.is_none()).count();
        let but = if easy < rules.len() { ", but" } else { "" };
        lines.push(format!("take {easy} of the {} rules of {}{but}", rules.len(), mode.name));
        for Taken { rule, takes_some, reason } in rules {
            let (part, source) = (
                if takes_some { "only some" } else { "none" },
                grammar.rules[rule.index()].excerpt(),
            );
            lines.extend(
                reason.map(|reason| format!("  {part} of rule {}: {source}\n    {reason}", rule.0)),
            );
        }
    }
    lines.join("\n")
}

pub fn json(compiled: &Compiled) -> Value {
    let rule = |it: &Taken| json!({"rule": it.rule.0, "taken": it.takes_some, "hard": it.reason});
    let modes = report(compiled).into_iter().map(|mode| match mode {
        Ok(rules) => json!({"refused": null, "rules": rules.iter().map(rule).collect::<Value>()}),
        Err(refusal) => json!({"refused": refusal.to_string(), "rules": []}),
    });
    modes.collect()
}
