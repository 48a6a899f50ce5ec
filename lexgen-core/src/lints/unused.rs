//! Definitions and `_` rules that have no effect.

use std::collections::HashSet;

use lexgen_tables::{Class, Neighbor};

use crate::Compiled;
use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::RuleId;
use crate::syntax::{Expression, Spec};
use crate::tdfa;
use crate::tdfa::{Machine, StateId};

/// A shared file has definitions for several lexers, so those do not count.
pub(super) fn definitions(spec: &Spec) -> Vec<Diagnostic> {
    let bodies = spec.definitions.iter().filter_map(|it| it.body.as_ref());
    let mut used: HashSet<&str> = spec.switched_off.iter().map(String::as_str).collect();
    for pattern in bodies.chain(spec.rules.iter().flat_map(|rule| rule.patterns())) {
        pattern.walk(&mut |part| {
            if let Expression::Name(name) = part {
                used.insert(&name.text);
            }
        });
    }
    let unused = spec.definitions.iter().filter(|it| {
        let is_allowed = it.allowed.union(spec.flags.allowed).contains(Lint::UnusedDefinition);
        !(is_allowed
            || it.is_included
            || it.name.text.starts_with('_')
            || used.contains(&*it.name.text))
    });
    let warn = |name: &crate::syntax::Name| {
        Diagnostic::new(name.site, format!("the definition `{}` is never used", name.text)).help(
            "remove it, or name it in a pattern; inside a string or a regex, a name is only text",
        )
    };
    unused.map(|it| warn(&it.name).warning(Lint::UnusedDefinition)).collect()
}

pub(super) fn fallback(compiled: &Compiled, id: RuleId) -> Option<Diagnostic> {
    let Compiled { grammar, nfa, alphabet, .. } = compiled;
    let rule = Some(&grammar.rules[id.index()]).filter(|rule| rule.fallback)?;
    let built;
    let machine = match &compiled.machine {
        Some(machine) => machine,
        None => {
            let mut tdfa =
                tdfa::determinize(nfa, alphabet, &nfa.tnfa.modes, &mut Budget::brief(None)).ok()?;
            tdfa::remove_dead_work(&mut tdfa);
            built = tdfa::allocate_registers(&tdfa, nfa);
            &built
        }
    };
    let modes = grammar.modes.iter().cycle().zip(machine.starts.chunks(Neighbor::ALL.len()));
    let starts: Vec<StateId> =
        modes.filter(|(mode, _)| mode.fallback == Some(id)).flat_map(|it| it.1).copied().collect();
    (!starts.is_empty() && !can_fail(compiled, machine, starts)).then(|| {
        Diagnostic::new(rule.site, "this `_` rule can never win")
            .note("`_` takes the text where no other rule matches, and at every character some other rule does")
            .help("remove it, or remove the rule that takes any one character")
    })
}

/// Whether a scan from one of `starts` can read a symbol and stop without having accepted.
fn can_fail(compiled: &Compiled, machine: &Machine, starts: Vec<StateId>) -> bool {
    let mut waiting: Vec<_> = starts.into_iter().map(|state| (state, false)).collect();
    let mut seen = HashSet::new();
    while let Some((state, has_read)) = waiting.pop() {
        for class in compiled.alphabet.real().chain(has_read.then_some(Class::END)) {
            let transition = machine.states[state.index()].transition(class);
            match transition.target {
                _ if machine.action(transition).accepts.is_some() => {}
                Some(target) => waiting.extend(seen.insert(target).then_some((target, true))),
                None => return true,
            }
        }
    }
    false
}
