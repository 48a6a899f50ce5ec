//! `lexgen samples`: for each transition, a shortest way to it and a shortest way on to an accept.
//!
//! Like Gray's pairwise words (§3.1.1), they cover what can follow what without listing a
//! language. A transition that fails gives a near miss.

mod words;

use std::collections::{HashSet, VecDeque};
use std::io::Write;

use lexgen_core::alphabet::example;
use lexgen_core::grammar::{ModeId, RuleId};
use lexgen_core::syntax::{Engine, Spec};
use lexgen_core::tdfa::StateId;
use lexgen_core::{Compiled, Options, compile};
use lexgen_runtime::format::{Class, Neighbor};
use serde_json::json;

use crate::arguments::Format;
use crate::graph::{Graph, Transition};
use crate::outcome::{Failure, Outcome, Status};
use crate::scans::{scans, symbols};
use crate::spec::Lexer;
use crate::terminal::quote;

/// How many texts are kept that may lead to one mode and start state.
const APPROACHES: usize = 12;

/// The token of interest starts at `start`. Lexing begins at `from`, which is 0 or `start`, in `mode`.
#[derive(Clone)]
pub struct Sample {
    pub input: Vec<u8>,
    pub mode: ModeId,
    pub from: usize,
    pub start: usize,
    pub is_miss: bool,
}

pub fn print(lexer: &Lexer, format: Format, out: &mut dyn Write) -> Outcome {
    let (compiled, grammar) = (&lexer.compiled, &lexer.compiled.grammar);
    for Sample { input, mode, from, start, is_miss } in of_lexer(lexer)? {
        let rule: Option<RuleId> = scans(compiled, mode, &input)
            .find(|scan| scan.span.start == start)
            .and_then(|scan| scan.rule);
        let name = &grammar.modes[mode.index()].name;
        let is_miss = is_miss && rule.is_none_or(|rule| !grammar.rules[rule.index()].fallback);
        if format == Format::Json {
            let text = str::from_utf8(&input).ok();
            writeln!(
                out,
                "{}",
                json!({"text": text, "bytes": input, "mode": name, "from": from, "near_miss": is_miss})
            )?;
            continue;
        }
        let what = rule
            .filter(|_| !is_miss)
            .map(|rule| format!("rule {}: {}", rule.0, grammar.rules[rule.index()].excerpt()));
        let place = if (mode, from) == (ModeId(0), 0) {
            String::new()
        } else {
            format!(" (from byte {from}, in mode {name})")
        };
        writeln!(out, "{}\t{}{place}", quote(&input), what.as_deref().unwrap_or("near miss"))?;
    }
    Ok(Status::Fine)
}

/// A simulated lexer has no transitions, so those of its TDFA stand in if that is small.
pub fn of_lexer(lexer: &Lexer) -> Outcome<Vec<Sample>> {
    if let Some(graph) = Graph::new(&lexer.compiled) {
        return Ok(generate(&lexer.compiled, &graph));
    }
    let mut spec =
        Spec { engine: Engine::Either, max_states: Some(5_000), ..lexer.parsed.spec.clone() };
    spec.flags.allow_unreachable = true;
    let compiled = compile(&spec, Options::default())
        .map_err(|_| Failure::Unusable("the lexer does not compile".into()))?;
    Ok(Graph::new(&compiled)
        .map_or_else(|| words::of_tnfa(&compiled), |graph| generate(&compiled, &graph)))
}

/// How a state is first reached: from a start, or by a symbol from another state.
#[derive(Clone, Copy)]
enum Arrival {
    Start(ModeId, Neighbor),
    From(StateId, Class),
}

pub fn generate(compiled: &Compiled, graph: &Graph) -> Vec<Sample> {
    let (alphabet, automaton) = (&compiled.alphabet, compiled.automaton());
    let examples: Vec<Vec<u8>> = alphabet
        .classes
        .iter()
        .map(|it| {
            if it.ranges.is_empty() { Vec::new() } else { example(&it.ranges, alphabet.characters) }
        })
        .collect();
    let readable = |transition: &Transition| {
        // A token is shortest if the input ends with it, but a near miss should show a wrong symbol.
        let at_end = if transition.fails() { 3 } else { 0 };
        let rank = |class: &&Class| {
            examples[class.index()]
                .first()
                .map_or(at_end, |byte| 1 + u8::from(!byte.is_ascii_graphic()))
        };
        *transition.classes.iter().min_by_key(rank).expect("a transition has a class")
    };
    let (mut arrivals, mut order, mut waiting) =
        (vec![None; graph.states.len()], Vec::new(), VecDeque::new());
    for behind in Neighbor::ALL {
        waiting.extend(
            graph
                .starts
                .iter()
                .enumerate()
                .map(|(mode, it)| (it[behind as usize], Arrival::Start(ModeId::new(mode), behind))),
        );
        while let Some((state, arrival)) = waiting.pop_front() {
            if arrivals[state.index()].is_none() {
                arrivals[state.index()] = Some(arrival);
                order.push(state);
                waiting.extend(
                    graph.states[state.index()]
                        .iter()
                        .filter_map(|it| Some((it.target?, Arrival::From(state, readable(it))))),
                );
            }
        }
    }

    let ways = graph.ways_to(|it| it.accepts.is_some() && it.target.is_none());
    let (mut covered, mut samples) = (HashSet::new(), Vec::new());
    // The deepest first, since they cover the transitions on their way.
    for &state in order.iter().rev() {
        for (index, transition) in graph.states[state.index()].iter().enumerate() {
            if covered.contains(&(state, index)) {
                continue;
            }
            let (mut classes, mut back) = (Vec::new(), state);
            let (mode, behind) = loop {
                match arrivals[back.index()].expect("it is in the order") {
                    Arrival::Start(mode, behind) => break (mode, behind),
                    Arrival::From(source, class) => {
                        classes.push(class);
                        back = source;
                    }
                }
            };
            classes.reverse();
            classes.push(readable(transition));
            let onward =
                std::iter::successors(transition.target.and_then(|it| ways[it.index()]), |way| {
                    ways[way.target?.index()]
                });
            classes.extend(onward.map(readable));

            let prefix = before(behind);
            let mut input = [
                prefix.clone(),
                classes.iter().flat_map(|class| examples[class.index()].clone()).collect(),
            ]
            .concat();
            if compiled.grammar.utf8 && !complete(&mut input) {
                continue;
            }
            let mut at = Some(back);
            for (_, class) in symbols(&automaton, &input, prefix.len()) {
                let Some(state) = at else { break };
                let (index, transition) = graph.transition(state, class);
                covered.insert((state, index));
                at = transition.target;
            }
            samples.push(Sample {
                input,
                mode,
                from: prefix.len(),
                start: prefix.len(),
                is_miss: transition.fails(),
            });
        }
    }
    samples.sort_by(|one, other| {
        (one.mode, one.is_miss, one.input.len(), &one.input).cmp(&(
            other.mode,
            other.is_miss,
            other.input.len(),
            &other.input,
        ))
    });
    approach(compiled, graph, samples)
}

/// A text that ends as `behind` says.
pub fn before(behind: Neighbor) -> Vec<u8> {
    ["", "\n", "\r", "a", "é", " "][behind as usize].into()
}

/// Where symbols are bytes, an input can end inside a character. Tells whether it is now UTF-8.
pub fn complete(input: &mut Vec<u8>) -> bool {
    while str::from_utf8(input).is_err_and(|error| error.error_len().is_none()) {
        input.push(if input.last() == Some(&0xED) || input.last() == Some(&0xF4) {
            0x80
        } else {
            0xA0
        });
    }
    str::from_utf8(input).is_ok()
}

/// Puts other samples in front of each one that needs a mode or a preceding symbol, where that
/// makes it work from the start of the input in `Main`.
fn approach(compiled: &Compiled, graph: &Graph, mut samples: Vec<Sample>) -> Vec<Sample> {
    let automaton = compiled.automaton();
    let start_of = |mode: ModeId, input: &[u8], at: usize| {
        (mode, graph.starts[mode.index()][automaton.alphabet.behind(input, at) as usize])
    };
    let mut texts: Vec<((ModeId, StateId), Vec<u8>)> =
        vec![(start_of(ModeId(0), &[], 0), Vec::new())];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for sample in &mut samples {
            let wanted = start_of(sample.mode, &sample.input, sample.start);
            let is_there = |input: &[u8], at| {
                at == 0 || scans(compiled, ModeId(0), input).any(|it| it.then == (sample.mode, at))
            };
            let mut joined = texts
                .iter()
                .filter(|(key, _)| *key == wanted)
                .map(|(_, text)| ([text, &sample.input[sample.start..]].concat(), text.len()));
            if (sample.mode, sample.from) != (ModeId(0), 0)
                && let Some((input, start)) = joined.find(|(input, at)| is_there(input, *at))
            {
                *sample = Sample { input, mode: ModeId(0), from: 0, start, ..*sample };
            }
            if (sample.mode, sample.from) == (ModeId(0), 0)
                && let Some(last) = scans(compiled, ModeId(0), &sample.input).last()
            {
                let key = start_of(last.then.0, &sample.input, sample.input.len());
                let known = || texts.iter().filter(|(other, _)| *other == key);
                if known().count() < APPROACHES
                    && known().all(|(_, text)| text.last() != sample.input.last())
                {
                    texts.push((key, sample.input.clone()));
                    has_changed = true;
                }
            }
        }
    }
    let mut seen = HashSet::new();
    samples.retain(|sample| seen.insert((sample.input.clone(), sample.mode, sample.from)));
    samples
}
