//! The TDFA as it is shown: each state's transitions, with the classes that take them.

use std::collections::VecDeque;

use lexgen_core::alphabet::{Alphabet, IN_WORD};
use lexgen_core::grammar::RuleId;
use lexgen_core::tdfa::{self, MachineState, StateId};
use lexgen_dynamic::Compiled;
use lexgen_runtime::format::{Automaton, ModeId};
use lexgen_runtime::format::{Class, Neighbor, Operation, Register};
use lexgen_runtime::listing::write_ranges;

/// A machine, with the classes of each state grouped by what they do.
pub struct Graph {
    /// By state.
    pub states: Vec<Vec<Transition>>,
    /// By lineup, of which the first are the modes themselves, and by the neighbor behind the token.
    pub starts: Vec<[StateId; Neighbor::ALL.len()]>,
}

/// What a state does on some classes.
pub struct Transition {
    /// [`Class::END`] comes last.
    pub classes: Vec<Class>,
    pub target: Option<StateId>,
    pub accepts: Option<RuleId>,
    pub operations: Vec<Operation>,
}

impl Graph {
    /// Where a token at `position` of `input` starts.
    pub fn start(
        &self,
        automaton: &Automaton<'_>,
        mode: ModeId,
        input: &[u8],
        position: usize,
    ) -> StateId {
        self.starts[automaton.lineup(mode, input, position).index()]
            [automaton.alphabet.behind(input, position) as usize]
    }

    /// The starts of `mode` other than its usual one, each with what comes before it.
    pub fn other_starts(&self, compiled: &Compiled, mode: usize) -> Vec<(StateId, String)> {
        let (own, mut others) = (self.starts[mode], Vec::new());
        let (lineups, texts) = (
            self.starts[mode..].iter().step_by(compiled.grammar.modes.len()),
            crate::texts::kinds(compiled),
        );
        for (kind, (starts, text)) in lineups.zip(texts).enumerate() {
            let usual = starts[Neighbor::Other as usize];
            let like = (kind > 0).then(|| format!("a text like {}", crate::terminal::quote(&text)));
            others.extend(like.clone().filter(|_| *starts != own).map(|like| (usual, like)));
            let differs = |&(behind, start): &(Neighbor, StateId)| {
                start != usual && (kind == 0 || *starts != own && behind != Neighbor::Edge)
            };
            for (behind, start) in Neighbor::ALL.into_iter().zip(*starts).filter(differs) {
                others.push((
                    start,
                    like.iter().fold(behind.describe().into(), |text, like| {
                        format!("{text} that ends {like}")
                    }),
                ));
            }
        }
        others
    }

    /// Nothing for a lazy lexer.
    pub fn new(compiled: &Compiled) -> Option<Self> {
        let machine = compiled.machine.as_ref()?;
        let transitions = |state: &MachineState| {
            let mut groups: Vec<(tdfa::Transition, Vec<Class>)> = Vec::new();
            for class in compiled.alphabet.real().chain([Class::END]) {
                match groups.iter_mut().find(|(known, _)| *known == state.transition(class)) {
                    Some((_, classes)) => classes.push(class),
                    None => groups.push((state.transition(class), vec![class])),
                }
            }
            let describe = |(transition, classes): (tdfa::Transition, Vec<Class>)| {
                let tdfa::Action { operations, accepts } = machine.action(transition).clone();
                Transition { classes, target: transition.target, accepts, operations }
            };
            groups.into_iter().map(describe).collect()
        };
        let states = machine.states.iter().map(transitions).collect();
        Some(Self { states, starts: machine.starts.as_chunks().0.to_vec() })
    }

    pub fn transition(&self, state: StateId, class: Class) -> (usize, &Transition) {
        let mut transitions = self.states[state.index()].iter().enumerate();
        transitions
            .find(|(_, it)| it.classes.contains(&class))
            .expect("every class has a transition")
    }

    /// Every transition, with the state that it leaves.
    pub fn all(&self) -> impl Iterator<Item = (StateId, &Transition)> {
        self.states
            .iter()
            .enumerate()
            .flat_map(|(state, all)| all.iter().map(move |it| (StateId::new(state), it)))
    }

    /// By state: the transitions that enter it, each with the state that it leaves.
    pub fn incoming(&self) -> Vec<Vec<(StateId, &Transition)>> {
        let mut incoming = vec![Vec::new(); self.states.len()];
        self.all().for_each(|(state, it)| {
            it.target.into_iter().for_each(|target| incoming[target.index()].push((state, it)))
        });
        incoming
    }

    /// By state: the first transition of a shortest way to one that `is_goal`.
    pub fn ways_to(&self, is_goal: impl Fn(&Transition) -> bool) -> Vec<Option<&Transition>> {
        let (mut ways, incoming) = (vec![None; self.states.len()], self.incoming());
        let mut waiting: VecDeque<_> = self.all().filter(|(_, it)| is_goal(it)).collect();
        while let Some((state, transition)) = waiting.pop_front() {
            if ways[state.index()].is_none() {
                ways[state.index()] = Some(transition);
                waiting.extend(&incoming[state.index()]);
            }
        }
        ways
    }
}

impl Transition {
    /// Whether it stops with whatever was accepted before, if anything was.
    pub fn fails(&self) -> bool {
        self.target.is_none() && self.accepts.is_none()
    }

    /// How many bytes before its symbol it puts the token's end, if it does so outright.
    pub fn ends_behind(&self) -> Option<usize> {
        let sets_end =
            |it: &&Operation| (it.target, it.source) == (Register::END, Register::POSITION);
        self.operations.iter().find(sets_end).map(|it| it.addend.unsigned_abs() as usize)
    }

    /// Its operations, with the two that make a plain accept said as one.
    pub fn effects(&self) -> Vec<String> {
        let is_plain = |it: &&Operation| {
            it.target == Register::RULE
                || self.accepts.is_some()
                    && (it.target, it.source, it.addend) == (Register::END, Register::POSITION, 0)
        };
        let operations = self.operations.iter().filter(|it| !is_plain(it)).map(ToString::to_string);
        operations.chain(self.accepts.map(|rule| format!("accept rule {}", rule.0))).collect()
    }
}

/// Some classes as a regex class, or as its complement if that is shorter. `EOF` is the end of the input.
pub fn label(alphabet: &Alphabet, classes: &[Class]) -> String {
    let ranges = |wanted: bool| {
        let members = alphabet.real().filter(|class| classes.contains(class) == wanted);
        let all = members.flat_map(|class| &alphabet.classes[class.index()].ranges);
        let mut all: Vec<(u32, u32)> = all.flat_map(|&range| unmarked(alphabet, range)).collect();
        all.sort_unstable();
        all.dedup_by(|next, kept| {
            (next.0 <= kept.1 + 1).then(|| kept.1 = kept.1.max(next.1)).is_some()
        });
        all
    };
    let (inside, outside, mut text) = (ranges(true), ranges(false), String::new());
    let is_negated = outside.len() < inside.len() && !alphabet.marks_words;
    let _ = write_ranges(
        &mut text,
        if is_negated { &outside } else { &inside }.iter().copied(),
        alphabet.characters,
    );
    let text = if is_negated { text.replacen('[', "[^", 1).replace("[^]", "any") } else { text };
    match (inside.is_empty(), classes.contains(&Class::END)) {
        (true, true) => "EOF".into(),
        (false, true) => text + " or EOF",
        (_, false) => text,
    }
}

/// A byte that is marked as part of a word is still that byte.
fn unmarked(alphabet: &Alphabet, (first, last): (u32, u32)) -> impl Iterator<Item = (u32, u32)> {
    let limit = if alphabet.marks_words { 0xFF } else { u32::MAX - 1 };
    let marked = (last > limit).then(|| (first.max(limit + 1) - IN_WORD, last - IN_WORD));
    (first <= limit).then_some((first, last.min(limit))).into_iter().chain(marked)
}
