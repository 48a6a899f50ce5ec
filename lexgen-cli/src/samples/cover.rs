//! For each transition of a TDFA, a shortest way to it and a shortest way on to an accept.
//!
//! Like Gray's pairwise words (§3.1.1), they cover what can follow what without listing a
//! language. A transition that fails gives a near miss.

use std::collections::{HashSet, VecDeque};

use lexgen_core::grammar::ModeId;
use lexgen_core::tdfa::StateId;
use lexgen_dynamic::Compiled;
use lexgen_runtime::format::Class;

use super::Sample;
use super::approach::approach;
use crate::graph::{Graph, Transition};
use crate::scans::symbols;
use crate::texts::{befores, complete};

/// How a state is first reached: from a start, or by a symbol from another state.
#[derive(Clone, Copy)]
enum Arrival {
    /// With the index of the text before it.
    Start(ModeId, usize),
    From(StateId, Class),
}

/// Spells ways through a graph.
struct Speller<'a> {
    graph: &'a Graph,
    /// By class: a symbol that reads well.
    examples: Vec<Vec<u8>>,
    /// By state.
    arrivals: Vec<Option<Arrival>>,
}

pub fn of_tdfa(compiled: &Compiled, graph: &Graph) -> Vec<Sample> {
    let (mut speller, automaton) = (Speller::new(compiled, graph), compiled.automaton());
    let befores = befores(compiled);
    let order = speller.find_arrivals(compiled, &befores);
    let ways = graph.ways_to(|it| it.accepts.is_some() && it.target.is_none());
    let (mut covered, mut samples) = (HashSet::new(), Vec::new());
    // The deepest first, since they cover the transitions on their way.
    for &state in order.iter().rev() {
        for (index, transition) in graph.states[state.index()].iter().enumerate() {
            if covered.contains(&(state, index)) {
                continue;
            }
            let (mode, behind, mut classes) = speller.way_to(state);
            let onward = std::iter::successors(Some(transition), |way| ways[way.target?.index()]);
            classes.extend(onward.map(|way| speller.readable(way)));
            let mut input = befores[behind].clone();
            let start = input.len();
            input.extend(classes.iter().flat_map(|class| &speller.examples[class.index()]));
            if compiled.grammar.utf8 && !complete(&mut input) {
                continue;
            }
            let mut at = Some(graph.start(&automaton, mode, &input, start));
            for (_, class) in symbols(&automaton, &input, start) {
                let Some(state) = at else { break };
                let (index, transition) = graph.transition(state, class);
                covered.insert((state, index));
                at = transition.target;
            }
            samples.push(Sample { input, mode, from: start, start, is_miss: transition.fails() });
        }
    }
    samples.sort_by_cached_key(|it| (it.mode, it.is_miss, it.input.len(), it.input.clone()));
    approach(compiled, graph, samples)
}

impl<'a> Speller<'a> {
    fn new(compiled: &Compiled, graph: &'a Graph) -> Self {
        let mut examples = vec![Vec::new(); Class::FIRST.index()];
        examples.extend(compiled.alphabet.real().map(|class| compiled.alphabet.example(class)));
        Self { graph, examples, arrivals: vec![None; graph.states.len()] }
    }

    /// The class to take `transition` with. A token is shortest if the input ends with it, but a near miss
    /// should show a wrong symbol.
    fn readable(&self, transition: &Transition) -> Class {
        let rank = |class: &&Class| match self.examples[class.index()].first() {
            None if transition.fails() => 3,
            None => 0,
            Some(byte) if byte.is_ascii_graphic() => 1,
            Some(_) => 2,
        };
        *transition.classes.iter().min_by_key(rank).expect("a transition has a class")
    }

    /// Searches breadth first, from the start of the input before other starts. Gives the states in that order.
    fn find_arrivals(&mut self, compiled: &Compiled, befores: &[Vec<u8>]) -> Vec<StateId> {
        let (mut order, mut waiting) = (Vec::new(), VecDeque::new());
        let automaton = compiled.automaton();
        for (behind, text) in befores.iter().enumerate() {
            for mode in (0..compiled.grammar.modes.len()).map(ModeId::new) {
                waiting.push_back((
                    self.graph.start(&automaton, mode, text, text.len()),
                    Arrival::Start(mode, behind),
                ));
            }
            while let Some((state, arrival)) = waiting.pop_front() {
                if self.arrivals[state.index()].is_none() {
                    self.arrivals[state.index()] = Some(arrival);
                    order.push(state);
                    let onward = |it: &Transition| {
                        Some((it.target?, Arrival::From(state, self.readable(it))))
                    };
                    waiting.extend(self.graph.states[state.index()].iter().filter_map(onward));
                }
            }
        }
        order
    }

    /// The start from which `state` was first reached, and the classes on the way.
    fn way_to(&self, mut state: StateId) -> (ModeId, usize, Vec<Class>) {
        let mut classes = Vec::new();
        loop {
            match self.arrivals[state.index()].expect("it has been reached") {
                Arrival::Start(mode, behind) => {
                    return (mode, behind, classes.into_iter().rev().collect());
                }
                Arrival::From(source, class) => {
                    classes.push(class);
                    state = source;
                }
            }
        }
    }
}
