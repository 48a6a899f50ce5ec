//! Which rules' tokens the quick scanner may leave to the careful one: `_`, those with a `name[]`
//! capture, and those after whose end it can read on for more than a short step back.

use std::collections::BTreeSet;

use lexgen_core::grammar::{Pattern, RuleId, utf8_width};
use lexgen_dynamic::Compiled;
use lexgen_runtime::scan::SHORT_STEP_BACK;

use crate::graph::{Graph, Transition};

pub fn slow_rules(compiled: &Compiled, graph: &Graph) -> BTreeSet<RuleId> {
    let (grammar, before_failure) = (&compiled.grammar, bytes_before_failure(compiled, graph));
    let slow_rule = |(_, transition): (_, &Transition)| {
        let id = transition.accepts?;
        let rule = &grammar.rules[id.index()];
        let context = || {
            let mut most =
                rule.context.pattern().map_or(0, |context| context.longest(&grammar.sets, true));
            rule.patterns().for_each(|pattern| {
                pattern.walk_all(&mut |part| {
                    let seen = match part {
                        Pattern::Around(around) if !around.behind => &around.body,
                        Pattern::Atomic(body) => body,
                        _ => return,
                    };
                    most = most.saturating_add(seen.longest(&grammar.sets, true));
                })
            });
            most
        };
        let behind = transition.ends_behind().unwrap_or_else(context);
        let onward = transition.target.and_then(|target| before_failure[target.index()]);
        let back =
            behind.saturating_add(onward.map_or(0, |bytes| bytes + widest(compiled, transition)));
        (back > SHORT_STEP_BACK || rule.captures.iter().any(|it| it.label.history)).then_some(id)
    };
    graph
        .all()
        .filter_map(slow_rule)
        .chain(grammar.modes.iter().filter_map(|mode| mode.fallback))
        .collect()
}

/// By state: the most bytes that a scan can read from there, accept nothing and stop. It counts no
/// further than just past a short step back.
fn bytes_before_failure(compiled: &Compiled, graph: &Graph) -> Vec<Option<usize>> {
    let (mut most, incoming) = (vec![None; graph.states.len()], graph.incoming());
    let mut waiting: Vec<_> =
        graph.all().filter(|(_, it)| it.fails()).map(|(state, _)| (state, 0)).collect();
    while let Some((state, bytes)) = waiting.pop() {
        if most[state.index()] < Some(bytes) {
            most[state.index()] = Some(bytes);
            for &(source, transition) in
                incoming[state.index()].iter().filter(|(_, it)| it.accepts.is_none())
            {
                waiting.push((
                    source,
                    (bytes + widest(compiled, transition)).min(SHORT_STEP_BACK + 1),
                ));
            }
        }
    }
    most
}

/// The most bytes in a symbol that `transition` reads.
fn widest(compiled: &Compiled, transition: &Transition) -> usize {
    let alphabet = &compiled.alphabet;
    let lasts =
        transition.classes.iter().filter_map(|class| alphabet.classes[class.index()].ranges.last());
    lasts
        .map(|&(_, last)| if alphabet.characters { utf8_width(last) } else { 1 })
        .max()
        .unwrap_or(0)
}
