//! Leads from the start of the input to where each sample begins.

use std::collections::HashSet;

use lexgen_core::grammar::ModeId;
use lexgen_core::tdfa::StateId;
use lexgen_dynamic::Compiled;

use super::Sample;
use crate::graph::Graph;
use crate::scans::scans;

/// How many texts are kept that may lead to one mode and start state.
const APPROACHES: usize = 12;

/// Puts other samples in front of each one that needs a mode or a preceding symbol, where that
/// makes it work from the start of the input in `Main`.
pub fn approach(compiled: &Compiled, graph: &Graph, mut samples: Vec<Sample>) -> Vec<Sample> {
    let automaton = compiled.automaton();
    let start_of =
        |mode: ModeId, input: &[u8], at: usize| (mode, graph.start(&automaton, mode, input, at));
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
