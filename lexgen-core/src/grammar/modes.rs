//! Each mode's rules, with `use` written out.

use lexgen_tables::{ModeId, RuleId};

use super::Mode;
use crate::diagnostic::{Diagnostic, nearest};
use crate::syntax::{Member, Name, Spec, Trigger};

pub(super) fn find(spec: &Spec, name: &Name, errors: &mut Vec<Diagnostic>) -> Option<ModeId> {
    let names = || spec.modes.iter().map(|mode| mode.name.text.as_str());
    let found = names().position(|other| other == name.text);
    if found.is_none() {
        let error = Diagnostic::new(name.site, format!("there is no mode named `{}`", name.text));
        errors.push(
            match nearest(&name.text, names().take(if errors.len() < 50 { usize::MAX } else { 0 }))
            {
                Some(other) => error.help(format!("did you mean `{other}`?")),
                None => error.help(format!(
                    "declare it with `mode {} {{ … }}`; the rules outside any mode are `Main`",
                    name.text
                )),
            },
        );
    }
    found.map(ModeId::new)
}

/// A mode's member, with its name looked up.
enum Resolved {
    Rule(RuleId),
    Use(ModeId, Name),
}

pub(super) fn resolve(spec: &Spec, errors: &mut Vec<Diagnostic>) -> Vec<Mode> {
    let mut resolve_member = |member: &Member| match member {
        Member::Rule(index) => Some(Resolved::Rule(RuleId::new(*index))),
        Member::Use(name) => find(spec, name, errors).map(|mode| Resolved::Use(mode, name.clone())),
    };
    let members: Vec<Vec<_>> = spec
        .modes
        .iter()
        .map(|mode| mode.members.iter().filter_map(&mut resolve_member).collect())
        .collect();

    // Of these two kinds, only the first rule in a mode counts.
    let kind = |rule: &RuleId| match &spec.rules[rule.index()] {
        written if matches!(written.trigger, Trigger::Eof) => Some("eof"),
        written => spec.fallback(written).map(|_| "_"),
    };
    let mut modes = Vec::new();
    for (index, mode) in spec.modes.iter().enumerate() {
        let (rules, others): (Vec<_>, _) =
            flatten(&members, index, errors).into_iter().partition(|rule| kind(rule).is_none());
        let first = |wanted| others.iter().copied().find(|rule| kind(rule) == Some(wanted));
        modes.push(Mode {
            name: mode.name.text.clone(),
            rules,
            eof: first("eof"),
            fallback: first("_"),
            first_match: spec.first_match || mode.first_match,
        });
    }

    for (index, rule) in spec.rules.iter().enumerate() {
        let (id, allowed) =
            (RuleId::new(index), spec.flags.allow_unreachable || rule.flags.allow_unreachable);
        let runs = || modes.iter().any(|mode| [mode.eof, mode.fallback].contains(&Some(id)));
        if let Some(kind) = kind(&id).filter(|_| !allowed && !runs()) {
            let error = Diagnostic::new(rule.site, format!("this `{kind}` rule can never run"));
            errors.push(
                error
                    .note(format!("an earlier `{kind}` rule stands in the same mode"))
                    .help("remove one of the two"),
            );
        }
    }
    modes
}

/// A mode that is used twice adds nothing the second time, since its rules could not win there.
fn flatten(members: &[Vec<Resolved>], root: usize, errors: &mut Vec<Diagnostic>) -> Vec<RuleId> {
    let (mut rules, mut seen) = (Vec::new(), vec![false; members.len()]);
    let mut stack = vec![members[root].iter()];
    while let Some(top) = stack.last_mut() {
        match top.next() {
            Some(Resolved::Rule(rule)) => rules.push(*rule),
            Some(Resolved::Use(mode, name)) if mode.index() == root => {
                let error = Diagnostic::new(
                    name.site,
                    format!("mode `{}` ends up using itself", name.text),
                );
                errors.push(
                    error.help("move the shared rules to a mode of their own, and `use` that"),
                );
            }
            Some(Resolved::Use(mode, _)) => {
                if !std::mem::replace(&mut seen[mode.index()], true) {
                    stack.push(members[mode.index()].iter());
                }
            }
            None => drop(stack.pop()),
        }
    }
    rules
}
