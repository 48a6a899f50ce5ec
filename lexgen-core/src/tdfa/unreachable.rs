//! Rules that can never win, and the shortest inputs that show it.
//!
//! Once needless backups are gone, each accept that is left is the result for some input. For a
//! rule that has none, its automaton alone is run beside the whole lexer's, breadth first.

use std::collections::{HashSet, VecDeque};

use lexgen_tables::{Class, Neighbor, RuleId};

use super::{Edge, StateId, Tdfa, determinize};
use crate::alphabet::Alphabet;
use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, printable_bytes, shorten};
use crate::grammar::{Grammar, Pattern, Rule, explain_angles};
use crate::syntax::Context;
use crate::tnfa::Nfa;

/// Steps for finding examples, over all rules. Past this, rules are reported without one.
const WORK: usize = 600_000;
const MOST_RIVALS: usize = 3;

/// An input that the rule matches, and the rule that gets it.
struct Witness {
    input: Vec<Class>,
    behind: Neighbor,
    /// A text of the kind that comes before it.
    before: Vec<Class>,
    rival: RuleId,
}

pub fn find_unreachable_rules(
    tdfa: &Tdfa,
    grammar: &Grammar,
    nfa: &Nfa,
    alphabet: &Alphabet,
) -> Vec<Diagnostic> {
    let mut dead: Vec<bool> = (grammar.rules.iter().zip(&nfa.rules))
        .map(|(rule, nodes)| !rule.allow_unreachable && nodes.dead_product.is_none())
        .collect();
    // No token starts at the end of the input, so what only a start state accepts there never wins.
    let starts = tdfa.starts.iter().map(|start| &tdfa.states[start.index()]);
    let mut waiting: Vec<&Edge> =
        starts.flat_map(|state| alphabet.real().map(|class| state.edge(class))).collect();
    let mut seen = vec![false; tdfa.states.len()];
    while let Some(edge) = waiting.pop() {
        if let Some(accept) = &edge.accept {
            dead[accept.rule.index()] = false;
        }
        if let Some(state) =
            edge.target.filter(|it| !std::mem::replace(&mut seen[it.index()], true))
        {
            waiting.extend(&tdfa.states[state.index()].edges);
        }
    }
    let dead: Vec<RuleId> = (0..dead.len()).filter(|&rule| dead[rule]).map(RuleId::new).collect();
    if dead.is_empty() {
        return Vec::new();
    }

    let explained: Vec<Vec<RuleId>> = dead.iter().take(100).map(|&rule| vec![rule]).collect();
    let alone = determinize(
        nfa,
        alphabet,
        &explained,
        &mut Budget { work: 3 * WORK, ..Budget::brief(None) },
    )
    .ok();
    let mut search = Search { whole: tdfa, alphabet, allowance: WORK };
    let diagnose = |(index, &id): (usize, &RuleId)| {
        let alone = alone.as_ref().filter(|_| index < explained.len());
        let has_rule =
            |lineup: &Vec<RuleId>| lineup.iter().any(|it| nfa.tnfa.rules[it.index()].rule == id);
        let mode = alone.and_then(|_| nfa.tnfa.modes.iter().position(has_rule));
        let witnesses =
            alone.zip(mode).and_then(|(alone, mode)| search.witnesses(alone, index, mode));
        describe(grammar, alphabet, id, mode.unwrap_or(0), witnesses)
    };
    dead.iter().enumerate().map(diagnose).collect()
}

/// Looks for witnesses, within one limit for all rules.
struct Search<'a> {
    whole: &'a Tdfa,
    alphabet: &'a Alphabet,
    allowance: usize,
}

impl Search<'_> {
    /// A shortest input for each rival. Empty if the rule matches nothing.
    fn witnesses(&mut self, alone: &Tdfa, index: usize, mode: usize) -> Option<Vec<Witness>> {
        let kinds = &self.whole.kinds.examples;
        for (kind, behind) in
            (0..kinds.len()).flat_map(|kind| Neighbor::ALL.map(|behind| (kind, behind)))
        {
            let start = |tdfa: &Tdfa, mode: usize| {
                tdfa.starts[kind * tdfa.starts.len() / kinds.len()
                    + mode * Neighbor::ALL.len()
                    + behind as usize]
            };
            let mut found =
                self.search(alone, start(alone, index), start(self.whole, mode), behind)?;
            found.iter_mut().for_each(|witness| witness.before.clone_from(&kinds[kind]));
            if !found.is_empty() {
                return Some(found);
            }
        }
        Some(Vec::new())
    }

    fn search(
        &mut self,
        alone: &Tdfa,
        first: StateId,
        whole: StateId,
        behind: Neighbor,
    ) -> Option<Vec<Witness>> {
        let step = |(state, best): (Option<StateId>, Option<RuleId>), class| match state {
            Some(state) => {
                let edge = self.whole.states[state.index()].edge(class);
                (edge.target, edge.accept.as_ref().map(|accept| accept.rule).or(best))
            }
            None => (None, best),
        };
        // Inputs that end with the match, and inputs that need a symbol after it.
        let (mut exact, mut followed) = (Vec::new(), Vec::new());
        let note = |found: &mut Vec<Witness>, input: &[Class], whole| {
            let rival =
                step(whole, Class::END).1.filter(|&rival| found.iter().all(|it| it.rival != rival));
            found.extend(rival.map(|rival| Witness {
                input: input.to_vec(),
                behind,
                before: Vec::new(),
                rival,
            }));
        };
        let mut seen = HashSet::new();
        let mut waiting = VecDeque::from([(first, (Some(whole), None), Vec::new())]);
        while let Some((state, whole, mut input)) = waiting.pop_front() {
            let Some(left) = self.allowance.checked_sub(self.alphabet.classes.len() + input.len())
            else {
                return Some(exact).filter(|exact| !exact.is_empty());
            };
            self.allowance = left;
            let state = &alone.states[state.index()];
            if state.edge(Class::END).accept.is_some() && !input.is_empty() {
                note(&mut exact, &input, whole);
            }
            for class in self.alphabet.real() {
                let (edge, whole) = (state.edge(class), step(whole, class));
                input.push(class);
                if edge.accept.is_some() {
                    note(&mut followed, &input, whole);
                }
                if let Some(target) = edge.target.filter(|&target| seen.insert((target, whole))) {
                    waiting.push_back((target, whole, input.clone()));
                }
                input.pop();
            }
        }
        Some(if exact.is_empty() { followed } else { exact })
    }
}

fn describe(
    grammar: &Grammar,
    alphabet: &Alphabet,
    id: RuleId,
    mode: usize,
    witnesses: Option<Vec<Witness>>,
) -> Diagnostic {
    const ALLOW: &str = "to keep it anyway, put `#[allow(unreachable_rule)]` on it";
    let rule = &grammar.rules[id.index()];
    let mut error =
        Diagnostic::new(rule.site, format!("the rule `{}` can never win", rule.excerpt()));
    let witnesses = match witnesses {
        None => return error.note("other rules take every input that it matches").help(ALLOW),
        Some(witnesses) if witnesses.is_empty() => return matches_nothing(rule).help(ALLOW),
        Some(witnesses) => witnesses,
    };
    let order = &grammar.modes[mode].rules;
    let rank = |rule: RuleId| order.iter().position(|&other| other == rule);
    let show = |text: &[Class]| {
        shorten(
            &printable_bytes(&Vec::from_iter(text.iter().flat_map(|&it| alphabet.example(it)))),
            60,
        )
    };
    for Witness { input, behind, before, rival } in witnesses.iter().take(MOST_RIVALS) {
        let (text, rival_rule) = (show(input), &grammar.rules[rival.index()]);
        let after = match behind {
            _ if !before.is_empty() => format!(" after `{}`", show(before)),
            Neighbor::Edge => String::new(),
            _ => format!(" after {}", behind.describe()),
        };
        let (kind, reason) =
            match (rank(*rival) < rank(id), rival_rule.context.positive().is_some()) {
                (true, _) if grammar.modes[mode].first_match => ("earlier ", ""),
                (true, false) => ("earlier ", ""),
                (true, true) => ("earlier ", ", whose context counts toward its length"),
                (false, _) => ("", ", which matches more"),
            };
        error = error.note(format!(
            "`{text}`{after} goes to the {kind}rule `{}`{reason}",
            rival_rule.excerpt()
        ));
    }
    if witnesses.len() > 1 {
        error = error.note(format!(
            "these and all its other inputs go to {} rules between them",
            witnesses.len()
        ));
    }
    let first = witnesses.iter().map(|it| it.rival).min_by_key(|&rival| rank(rival));
    match first.filter(|&rival| rank(rival) < rank(id)) {
        Some(rival) => error.help(format!(
            "{} the first rule wins, so move this rule above `{}`, or remove it",
            if grammar.modes[mode].first_match {
                "under `#[first_match]`"
            } else {
                "of two matches of one length"
            },
            grammar.rules[rival.index()].excerpt()
        )),
        None => error.help("the longest match wins, so narrow the other rule, or remove this one"),
    }
    .help(ALLOW)
}

fn matches_nothing(rule: &Rule) -> Diagnostic {
    let error =
        Diagnostic::new(rule.site, format!("the rule `{}` matches nothing", rule.excerpt()));
    match rule.context.negative() {
        Some(guard) if guard.can_be_empty() => error
            .note("the pattern after `/ !` can match the empty string, which follows every token")
            .help("make that pattern match at least one character, as with `+` in place of `*`"),
        _ if rule.head.is_always_empty() && matches!(rule.context, Context::Any) => error
            .note("an empty match needs a character after it")
            .help("for the end of the input, write `eof => …`"),
        _ if rule.head.has(|part| matches!(part, Pattern::Atomic(_))) => {
            error.note("an atomic group or a possessive repeat gives nothing back, even if what follows needs it")
        }
        _ if rule.head.has(|part| matches!(part, Pattern::Around(_))) => {
            error.note("its lookarounds must all hold, and no text that it matches lets them")
        }
        _ => explain_angles(
            error.note("it has an empty class, or an assertion that cannot hold where it stands"),
            &rule.head,
        ),
    }
}
