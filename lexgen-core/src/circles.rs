//! Finds empty matches that lead back to a mode without reading anything.
//!
//! It tries short inputs on the finished tables, so each circle that it reports is a real one. Those
//! that it misses, and those that go through a closure action, are left to the lexer.

use std::collections::HashMap;

use lexgen_tables::{Class, Neighbor, Register};

use crate::diagnostic::{Diagnostic, printable_bytes, shorten};
use crate::grammar::{Grammar, ModeId, Pattern, RuleId};
use crate::order;
use crate::syntax::{Action, Change, Engine, Spec};
use crate::tdfa::Machine;
use crate::{Compiled, Options};

/// How many scans may be tried.
const SCANS: usize = 20_000;
const MESSAGE: &str = "empty matches go round without reading anything";

pub(crate) fn find(spec: &Spec, options: Options, compiled: &Compiled) -> Option<Diagnostic> {
    let grammar = &compiled.grammar;
    let is_empty: Vec<bool> = grammar
        .rules
        .iter()
        .map(|rule| {
            let only_changes = rule.action != Action::Closure
                && rule.tail.is_none()
                && rule.further_changes.is_empty();
            rule.change.is_some() && only_changes && rule.head.can_be_empty()
        })
        .collect();
    let has_empty =
        |mode: &ModeId| grammar.modes[mode.index()].rules.iter().any(|it| is_empty[it.index()]);
    let modes: Vec<ModeId> = (0..grammar.modes.len()).map(ModeId::new).filter(has_empty).collect();
    let Some(machine) = &compiled.machine else {
        // A lazy lexer is checked with its tables, if those are quick to build.
        let is_untried =
            !modes.is_empty() && (spec.engine == Engine::Nfa || spec.max_states.is_some());
        let spec = is_untried.then(|| Spec {
            engine: Engine::Either,
            max_states: None,
            ..spec.clone()
        })?;
        return crate::compile(&spec, options).err()?.into_iter().find(|it| it.message == MESSAGE);
    };
    for text in probes(compiled, &is_empty).into_iter().take(SCANS.checked_div(modes.len())? / 2) {
        // Assertions can tell the start of the input from elsewhere.
        for before in [&b""[..], b" "] {
            let (input, start) = ([before, &text].concat(), before.len());
            let winner = |&mode: &ModeId| {
                let (rule, end) = token_at(compiled, machine, mode, &input, start)?;
                (end == start && is_empty[rule.index()]).then_some((mode, rule))
            };
            let winners: HashMap<ModeId, RuleId> = modes.iter().filter_map(winner).collect();
            if let Some(circle) = modes.iter().find_map(|&mode| follow(grammar, &winners, mode)) {
                return Some(describe(grammar, &circle, &text));
            }
        }
    }
    None
}

/// The rule that wins at `start` of `input`, and where its token ends.
fn token_at(
    compiled: &Compiled,
    machine: &Machine,
    mode: ModeId,
    input: &[u8],
    start: usize,
) -> Option<(RuleId, usize)> {
    let automaton = compiled.automaton();
    let (lineup, behind) =
        (automaton.lineup(mode, input, start), automaton.alphabet.behind(input, start));
    let mut next = Some(machine.starts[lineup.index() * Neighbor::ALL.len() + behind as usize]);
    let (mut registers, mut position, mut winner) = (vec![0; machine.registers], start, None);
    while let Some(state) = next {
        let (class, width) = if position < input.len() {
            automaton.alphabet.symbol(input, position)
        } else {
            (Class::END, 0)
        };
        let transition = machine.states[state.index()].transition(class);
        let action = machine.action(transition);
        registers[Register::POSITION.index()] = position;
        for operation in action.operations.iter().filter(|it| it.source != Register::APPEND) {
            registers[operation.target.index()] =
                registers[operation.source.index()].wrapping_add(operation.addend as usize);
        }
        (next, position, winner) = (transition.target, position + width, action.accepts.or(winner));
    }
    Some((winner?, registers[Register::END.index()]))
}

/// A symbol of each class, and a match of each context of the rules that can be empty.
fn probes(compiled: &Compiled, is_empty: &[bool]) -> Vec<Vec<u8>> {
    let Compiled { grammar, alphabet, .. } = compiled;
    let mut probes: Vec<Vec<u8>> = alphabet.real().map(|class| alphabet.example(class)).collect();
    for (rule, _) in grammar.rules.iter().zip(is_empty).filter(|(_, is_empty)| **is_empty) {
        probes.extend(rule.context.positive().map(|context| context.sample(&grammar.sets)));
        rule.head.walk(&mut |part| match part {
            Pattern::Around(around) if !around.behind => {
                probes.push(around.body.sample(&grammar.sets))
            }
            _ => {}
        });
    }
    probes.retain(|text| !text.is_empty() && (!grammar.utf8 || std::str::from_utf8(text).is_ok()));
    let mut probes = order::distinct(probes);
    order::sort_by_key(&mut probes, |text| {
        (!text[0].is_ascii_alphanumeric(), !text[0].is_ascii_graphic())
    });
    probes
}

/// The modes and rules from `first` on, if they go round. `winners` has each mode's empty match.
fn follow(
    grammar: &Grammar,
    winners: &HashMap<ModeId, RuleId>,
    first: ModeId,
) -> Option<Vec<(ModeId, RuleId)>> {
    let (mut way, mut stack) = (Vec::new(), vec![first]);
    while way.len() <= winners.len() {
        let mode = stack.pop()?;
        let rule = *winners.get(&mode)?;
        way.push((mode, rule));
        match grammar.rules[rule.index()].change? {
            Change::Push(next) => stack.extend([mode, next]),
            Change::Goto(next) => stack.push(next),
            Change::Pop => {}
        }
        if stack.last() == Some(&first) {
            return Some(way);
        }
    }
    None
}

fn describe(grammar: &Grammar, circle: &[(ModeId, RuleId)], text: &[u8]) -> Diagnostic {
    let name = |mode: ModeId| &grammar.modes[mode.index()].name;
    let (first, rule) = circle[0];
    let mut error = Diagnostic::new(grammar.rules[rule.index()].site, MESSAGE);
    let text = shorten(&printable_bytes(text), 60);
    let next_modes = circle.iter().skip(1).map(|&(mode, _)| mode).chain([first]);
    for (&(mode, rule), next) in circle.iter().zip(next_modes).take(8) {
        let rule = grammar.rules[rule.index()].excerpt();
        error = error.note(format!(
            "before `{text}`, the rule `{rule}` leads from mode `{}` to `{}`",
            name(mode),
            name(next)
        ));
    }
    error.help(
        "give one of these modes a rule that reads that text, or give an empty match a context",
    )
}
