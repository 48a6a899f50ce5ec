//! `#[goto(M)] use Other;` and the like. Each rule that gets the change is a copy, so later passes know nothing of it.

use std::collections::{HashMap, HashSet};

use super::Parsed;
use lexgen_syntax::limits;
use lexgen_syntax::{Action, Change, Member, Name, Rule};

/// A `use` with a mode attribute: its mode's index, its place among that mode's members, and the change.
pub(super) type ChangingUse = (usize, usize, Change<Name>);

impl Parsed {
    pub(super) fn write_out_changing_uses(&mut self) {
        let changes: HashMap<(usize, usize), Change<Name>> =
            self.changing_uses.drain(..).map(|(mode, place, it)| ((mode, place), it)).collect();
        let mut places: Vec<(usize, usize)> = changes.keys().copied().collect();
        places.sort_unstable();
        let mut copies = HashMap::new();
        let written: Vec<_> =
            places.iter().map(|&it| self.brought_in(it, &changes, &mut copies)).collect();
        for ((mode, place), rules) in places.into_iter().zip(written).rev() {
            // A `use` with a mistake stays, to be reported.
            let Some(rules) = rules else { continue };
            for old in self.spec.modes[mode].members.splice(place..=place, rules) {
                if let Member::Use(name) = old {
                    self.repeated_modes.push(name);
                }
            }
        }
    }

    /// The rules for the `use` at this `place` of the mode `root`. An inner attribute goes before an outer one.
    fn brought_in(
        &mut self,
        (root, place): (usize, usize),
        changes: &HashMap<(usize, usize), Change<Name>>,
        copies: &mut HashMap<(usize, String), usize>,
    ) -> Option<Vec<Member>> {
        let (mut rules, mut seen) = (Vec::new(), HashSet::new());
        let mut waiting = vec![(root, place, &changes[&(root, place)])];
        while let Some((mode, place, outer)) = waiting.pop() {
            let change = changes.get(&(mode, place)).unwrap_or(outer);
            match self.spec.modes[mode].members[place].clone() {
                Member::Rule(rule) => {
                    rules.push(Member::Rule(self.with_change(rule, change, copies)))
                }
                Member::Use(name) => {
                    let used = self.spec.modes.iter().position(|it| it.name.text == name.text);
                    let used = used.filter(|&used| used != root)?;
                    let places = (0..self.spec.modes[used].members.len()).rev();
                    if seen.insert(used) {
                        waiting.extend(places.map(|place| (used, place, change)));
                    }
                }
            }
        }
        Some(rules)
    }

    /// The index of the rule that stands for the one at `index`.
    fn with_change(
        &mut self,
        index: usize,
        change: &Change<Name>,
        copies: &mut HashMap<(usize, String), usize>,
    ) -> usize {
        let (rule, code) = (&self.spec.rules[index], &self.actions[index]);
        if rule.change.is_some()
            || code.call(&["push", "pop", "goto"]).is_some()
            || matches!(rule.action, Action::Skip | Action::More)
            || code.never_gives_token()
            || self.spec.rules.len() > limits::RULES
        {
            return index;
        }
        let key = match change {
            Change::Push(mode) => format!("push {}", mode.text),
            Change::Goto(mode) => format!("goto {}", mode.text),
            Change::Pop => String::new(),
        };
        let (count, code) = (self.spec.rules.len(), code.clone());
        let copy = *copies.entry((index, key)).or_insert(count);
        if copy == count {
            let mut rule = Rule {
                change: Some(change.clone()),
                decides_freely: code.decides_freely(true),
                ..rule.clone()
            };
            // The rule itself is checked where it is written.
            rule.flags.allow_unreachable = true;
            lexgen_syntax::diagnostic::Lint::ALL
                .into_iter()
                .for_each(|it| rule.flags.allowed.insert(it));
            self.spec.rules.push(rule);
            self.actions.push(code);
        }
        copy
    }
}
