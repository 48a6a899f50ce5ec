//! Takes keywords out of a machine, to be looked up once a name has been read.
//!
//! A *name state* stays put on some classes, and accepts one rule. Another state *shadows* it if it
//! goes to the name state or to a further shadow on those classes, and otherwise does the same but
//! for accepting another rule: the states of `i` and `if` beside `[a-z]+`. A scan that enters the
//! name state in place of its shadows thus stops at the same place, with the same registers. Only
//! the rule differs, and that follows from the text, if few texts lead to the shadow.
//!
//! A shadow may also go on where the name ends, on a character that is not ASCII, if that only
//! leads to *endings*: states that spell the rest of some keywords. `#[ignore_case]` makes those for
//! `ſ` and the Kelvin sign. See [`OVERHANG`](lexgen_tables::Outcome::OVERHANG).

use std::collections::BTreeSet;

use lexgen_tables::{Class, Keywords, Register, RuleId};

use crate::alphabet::Alphabet;
use crate::grammar::Grammar;
use crate::tdfa::{Action, EdgeId, Machine, MachineState, StateId, Transition};

/// A transition that reads more than this many symbols is no keyword's. Cases count as one.
const MOST_SYMBOLS: usize = 8;
/// The most texts for each transition into a state. Under `#[ignore_case]` each `s` and `k` doubles
/// them, since Unicode has a third form of both.
const MOST_TEXTS: usize = 32;
/// The most texts in all.
const WORK: usize = 500_000;

/// What is taken out of a machine, which itself stays as it is.
pub(super) struct Extraction {
    /// By state: the one that takes its place, which is mostly itself.
    pub(super) stand_ins: Vec<StateId>,
    /// By rule: whether a token of it can now be a keyword.
    pub(super) names: Vec<bool>,
    pub(super) keywords: Vec<Keyword>,
    /// The name states, each with a class on which one of its former shadows went on to an ending.
    pub(super) overhangs: BTreeSet<(StateId, Class)>,
}

/// A text whose states are gone.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Keyword {
    /// The state that its first byte is read in.
    pub(super) start: StateId,
    /// See [`Spelling`](lexgen_tables::Spelling).
    pub(super) bytes: Vec<u8>,
    pub(super) folds: Vec<u8>,
    pub(super) rule: RuleId,
    /// Whether it ends in an ending.
    pub(super) overhangs: bool,
}

/// What a state shadows.
#[derive(Clone, Copy)]
struct Shadow {
    name: StateId,
    /// What it accepts where the name state accepts its own rule.
    rule: RuleId,
}

/// A text that leads to a state.
#[derive(Clone, Copy)]
enum Text {
    Empty { start: StateId },
    Longer { before: usize, last: Symbol, length: usize },
}

/// The last of a text.
#[derive(Clone, Copy)]
struct Symbol {
    point: u32,
    /// Whether it is a lower-case letter that stands for both cases.
    folds: bool,
}

pub(super) fn extract(grammar: &Grammar, alphabet: &Alphabet, machine: &Machine) -> Extraction {
    let mut extraction = Extraction {
        stand_ins: (0..machine.states.len()).map(StateId::new).collect(),
        names: vec![false; grammar.rules.len()],
        keywords: Vec::new(),
        overhangs: BTreeSet::new(),
    };
    let sources = machine.sources();
    let endings = find_endings(grammar, machine, &sources);
    let (shadows, order) = find_shadows(grammar, alphabet, machine, &sources, &endings);
    if order.is_empty() {
        return extraction;
    }
    let (texts, by_state) = find_texts(alphabet, machine, &sources);
    let mut is_spelled = vec![false; machine.states.len()];
    for id in order {
        let Some(Shadow { name, rule }) = shadows[id.index()] else { continue };
        let Some(name_rule) = rule_at_end(machine, name) else { continue };
        let (state, name_state) = (&machine.states[id.index()], &machine.states[name.index()]);
        let overhangs = |&class: &Class| {
            state.transition(class).target.is_some()
                && name_state.transition(class).target.is_none()
        };
        let has_endings =
            state.transitions.iter().filter_map(|it| it.target).any(|it| endings[it.index()]);
        let classes: Vec<Class> =
            alphabet.real().take_while(|_| has_endings).filter(overhangs).collect();
        // The states whose texts become keywords.
        let mut ends = reach(
            machine,
            classes.iter().filter_map(|&class| state.transition(class).target),
            &is_spelled,
        );
        ends.extend((rule != name_rule).then_some(id));
        let is_gone = |target: StateId| {
            shadows[target.index()].is_none() || extraction.stand_ins[target.index()] != target
        };
        if !state.transitions.iter().filter_map(|it| it.target).all(is_gone)
            || ends.iter().any(|end| by_state[end.index()].is_none())
        {
            continue;
        }
        extraction.stand_ins[id.index()] = name;
        extraction.names[name_rule.index()] |= rule != name_rule;
        extraction.overhangs.extend(classes.into_iter().map(|class| (name, class)));
        for end in ends {
            is_spelled[end.index()] = true;
            if let Some(rule) = rule_at_end(machine, end) {
                let own = by_state[end.index()].iter().flatten();
                extraction
                    .keywords
                    .extend(own.map(|&text| spell(alphabet, &texts, text, rule, end != id)));
            }
        }
    }
    extraction
}

/// The states that `from` lead to, themselves included, without going through any that `is_done`.
fn reach(
    machine: &Machine,
    from: impl Iterator<Item = StateId>,
    is_done: &[bool],
) -> BTreeSet<StateId> {
    let (mut waiting, mut seen) = (from.collect::<Vec<_>>(), BTreeSet::new());
    while let Some(state) = waiting.pop() {
        if !is_done[state.index()] && seen.insert(state) {
            waiting.extend(
                machine.states[state.index()].transitions.iter().filter_map(|it| it.target),
            );
        }
    }
    seen
}

/// Whether a state that accepts `rule` does no more on `transition` than longest match asks for: it
/// accepts that rule here, unless it goes to an ending that is sure to accept another.
fn only_spells(
    machine: &Machine,
    transition: Transition,
    rule: Option<RuleId>,
    endings: &[bool],
) -> bool {
    let is_sure = transition.target.is_some_and(|target| rule_at_end(machine, target).is_some());
    let accepts = machine.finishes(Transition { target: None, ..transition });
    let is_idle = machine.action(transition).operations.is_empty();
    transition.target.is_none_or(|target| endings[target.index()])
        && if is_idle { rule.is_none() || is_sure } else { rule.is_some() && accepts == rule }
}

/// By state: whether it is an ending.
fn find_endings(grammar: &Grammar, machine: &Machine, sources: &[Vec<StateId>]) -> Vec<bool> {
    let mut endings = vec![false; machine.states.len()];
    let mut waiting: Vec<StateId> = (0..endings.len()).map(StateId::new).collect();
    while let Some(id) = waiting.pop() {
        let (state, rule) = (&machine.states[id.index()], rule_at_end(machine, id));
        // The reserved classes have the first transition, whether or not any symbol does.
        let is_unused = || !state.row[Class::FIRST.index()..].contains(&EdgeId::STOP);
        let spells = |(index, &transition)| {
            only_spells(machine, transition, rule, &endings) || index == 0 && is_unused()
        };
        if !endings[id.index()]
            && rule.is_none_or(|rule| !grammar.rules[rule.index()].is_dropped())
            && state.transitions.iter().enumerate().rev().all(spells)
        {
            endings[id.index()] = true;
            waiting.extend_from_slice(&sources[id.index()]);
        }
    }
    endings
}

/// The rule that `state` accepts, with nothing else to do, where the input ends.
fn rule_at_end(machine: &Machine, state: StateId) -> Option<RuleId> {
    machine.finishes(machine.states[state.index()].transition(Class::END))
}

/// `has_context` is by rule.
fn is_name(grammar: &Grammar, has_context: &[bool], machine: &Machine, id: StateId) -> bool {
    let (state, Some(rule)) = (&machine.states[id.index()], rule_at_end(machine, id)) else {
        return false;
    };
    // A rule without a context ends where it is accepted, so a name's text tells its state.
    let has_context = |rule: RuleId| has_context[rule.index()];
    let mut accepts = state.transitions.iter().filter_map(|it| machine.action(*it).accepts);
    state.transitions.iter().any(|&it| machine.goes_to(it) == Some(id))
        && !has_context(rule)
        && !grammar.rules[rule.index()].is_dropped()
        && accepts.all(|other| other == rule || has_context(other))
}

/// By state, and then the shadows in an order that has each after those it leads to.
fn find_shadows(
    grammar: &Grammar,
    alphabet: &Alphabet,
    machine: &Machine,
    sources: &[Vec<StateId>],
    endings: &[bool],
) -> (Vec<Option<Shadow>>, Vec<StateId>) {
    let (mut shadows, mut order) = (vec![None; machine.states.len()], Vec::new());
    let mut is_start = vec![false; machine.states.len()];
    machine.starts.iter().for_each(|start| is_start[start.index()] = true);
    let has_context: Vec<bool> = grammar.rules.iter().map(|rule| rule.has_context()).collect();
    for name in (0..machine.states.len()).map(StateId::new) {
        if !is_name(grammar, &has_context, machine, name) {
            continue;
        }
        let mut waiting = sources[name.index()].clone();
        while let Some(state) = waiting.pop() {
            let is_free =
                state != name && !is_start[state.index()] && shadows[state.index()].is_none();
            let Some(rule) = rule_at_end(machine, state).filter(|_| is_free) else { continue };
            let shadow = Shadow { name, rule };
            if !grammar.rules[rule.index()].is_dropped()
                && is_shadow(alphabet, machine, state, shadow, &shadows, endings)
            {
                shadows[state.index()] = Some(shadow);
                order.push(state);
                waiting.extend_from_slice(&sources[state.index()]);
            }
        }
    }
    (shadows, order)
}

fn is_shadow(
    alphabet: &Alphabet,
    machine: &Machine,
    state: StateId,
    Shadow { name, rule }: Shadow,
    shadows: &[Option<Shadow>],
    endings: &[bool],
) -> bool {
    let name_rule = rule_at_end(machine, name);
    let agree = |own: Transition, names: Transition| {
        if machine.goes_to(names) == Some(name) {
            let is_shadow =
                |target: StateId| shadows[target.index()].is_some_and(|it| it.name == name);
            return machine.goes_to(own).is_some_and(|target| target == name || is_shadow(target));
        }
        let (action, names_action) = (machine.action(own), machine.action(names));
        let wanted = names_action.accepts.map(|it| if Some(it) == name_rule { rule } else { it });
        own.target == names.target && action.accepts == wanted && tags_agree(action, names_action)
    };
    let overhangs = |class: usize, own: Transition, names: Transition| {
        alphabet.characters
            && alphabet.classes[class].ranges.first().is_some_and(|&(first, _)| first >= 0x80)
            && machine.finishes(names) == name_rule
            && only_spells(machine, own, Some(rule), endings)
    };
    let (state, name_state) = (&machine.states[state.index()], &machine.states[name.index()]);
    // Neighboring classes mostly have the same pair of transitions.
    let mut last_agreed = (u16::MAX, u16::MAX);
    state.row.iter().zip(&name_state.row).enumerate().all(|(class, (own, names))| {
        let transitions = (state.transitions[own.index()], name_state.transitions[names.index()]);
        if last_agreed == (own.0, names.0) || agree(transitions.0, transitions.1) {
            last_agreed = (own.0, names.0);
            return true;
        }
        overhangs(class, transitions.0, transitions.1)
    })
}

fn tags_agree(one: &Action, other: &Action) -> bool {
    let [one, other] =
        [one, other].map(|it| it.operations.iter().filter(|it| it.target != Register::RULE));
    one.eq(other)
}

/// All texts, and by state the indexes of those that lead there, unless they are too many.
fn find_texts(
    alphabet: &Alphabet,
    machine: &Machine,
    sources: &[Vec<StateId>],
) -> (Vec<Text>, Vec<Option<Vec<usize>>>) {
    let (mut texts, mut by_state) = (Vec::new(), vec![Some(Vec::new()); machine.states.len()]);
    let mut waiting = machine.starts.clone();
    waiting.sort_unstable();
    waiting.dedup();
    for &start in &waiting {
        by_state[start.index()] = Some(vec![texts.len()]);
        texts.push(Text::Empty { start });
    }
    let most = MOST_TEXTS * waiting.len();
    // A state is taken once all its sources have been, which is never if a loop leads to it.
    let mut unseen: Vec<usize> = sources.iter().map(Vec::len).collect();
    waiting.retain(|start| unseen[start.index()] == 0);
    while let Some(id) = waiting.pop() {
        let (state, own) = (&machine.states[id.index()], by_state[id.index()].clone());
        for (index, transition) in state.transitions.iter().enumerate() {
            let Some(target) = transition.target else { continue };
            let mut longer = by_state[target.index()].take().filter(|_| texts.len() < WORK);
            let symbols = longer.as_ref().and_then(|_| symbols(alphabet, state, index));
            match (&own, symbols, &mut longer) {
                (Some(own), Some(symbols), Some(list))
                    if own.len() * symbols.len() <= most * sources[id.index()].len().max(1) =>
                {
                    let mut pairs = own
                        .iter()
                        .flat_map(|&before| symbols.iter().map(move |&last| (before, last)));
                    let fits = pairs.all(|(before, last)| {
                        let length =
                            texts[before].length() + crate::grammar::utf8_width(last.point);
                        list.push(texts.len());
                        texts.push(Text::Longer { before, last, length });
                        length <= Keywords::LONGEST
                    });
                    by_state[target.index()] = longer.filter(|_| fits);
                }
                _ => {}
            }
            unseen[target.index()] -= 1;
            if unseen[target.index()] == 0 {
                waiting.push(target);
            }
        }
    }
    by_state
        .iter_mut()
        .zip(unseen)
        .filter(|(_, unseen)| *unseen > 0)
        .for_each(|(list, _)| *list = None);
    (texts, by_state)
}

/// What the transition with this index reads, unless that is too much.
fn symbols(alphabet: &Alphabet, state: &MachineState, index: usize) -> Option<Vec<Symbol>> {
    let mut points = Vec::new();
    for (class, _) in
        alphabet.classes.iter().zip(&state.row).filter(|(_, edge)| edge.index() == index)
    {
        for &(first, last) in &class.ranges {
            // Beyond ASCII, a byte that is marked as part of a word has two classes.
            if points.len() + (last - first) as usize >= 2 * MOST_SYMBOLS
                || alphabet.marks_words && last >= 0x80
            {
                return None;
            }
            points.extend(first..=last);
        }
    }
    let other_case = |point: u32| {
        let is_letter = u8::try_from(point).is_ok_and(|byte| byte.is_ascii_alphabetic());
        is_letter && points.contains(&(point ^ 0x20))
    };
    let kept = points.iter().filter(|&&point| !other_case(point) || point >= u32::from(b'a'));
    let symbols: Vec<_> = kept.map(|&point| Symbol { point, folds: other_case(point) }).collect();
    (symbols.len() <= MOST_SYMBOLS).then_some(symbols)
}

impl Text {
    fn length(self) -> usize {
        if let Self::Longer { length, .. } = self { length } else { 0 }
    }
}

fn spell(
    alphabet: &Alphabet,
    texts: &[Text],
    mut text: usize,
    rule: RuleId,
    overhangs: bool,
) -> Keyword {
    let (mut bytes, mut folds) = (Vec::new(), Vec::new());
    loop {
        match texts[text] {
            Text::Longer { before, last, .. } => {
                match char::from_u32(last.point).filter(|_| alphabet.characters) {
                    Some(character) => {
                        bytes.extend(character.encode_utf8(&mut [0; 4]).bytes().rev())
                    }
                    None => bytes.push(last.point as u8),
                }
                folds.resize(bytes.len(), if last.folds { Keywords::CASE as u8 } else { 0 });
                text = before;
            }
            Text::Empty { start } => {
                bytes.reverse();
                folds.reverse();
                return Keyword { start, bytes, folds, rule, overhangs };
            }
        }
    }
}
