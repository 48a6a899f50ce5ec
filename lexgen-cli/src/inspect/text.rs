//! `--format text`.

use std::io::{Result, Write};

use lexgen_core::grammar::RuleId;
use lexgen_dynamic::Compiled;
use lexgen_runtime::format::Neighbor;

use super::summary::Summary;
use super::{forms, nodes};
use crate::arguments::Stage;
use crate::graph::{Graph, label};
use crate::spec::Lexer;

pub fn write(
    lexer: &Lexer,
    graph: Option<&Graph>,
    stage: Stage,
    out: &mut dyn Write,
) -> Result<()> {
    let compiled = &lexer.compiled;
    writeln!(out, "{}", lexer.name)?;
    for (label, value) in Summary::new(compiled, graph).lines(compiled) {
        writeln!(out, "  {label:<22}{}", value.replace('\n', &format!("\n{:24}", "")))?;
    }
    writeln!(out)?;
    match (stage, graph) {
        (Stage::Tables, _) => write!(out, "{}", compiled.tables(&compiled.automaton())),
        (Stage::Tdfa, Some(graph)) => tdfa(compiled, graph, out),
        _ => tnfa(compiled, out),
    }
}

fn rule(compiled: &Compiled, id: RuleId, letter: char, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "rule {}: {}", id.0, compiled.grammar.rules[id.index()].text)?;
    nodes::captures(compiled, id, letter)
        .iter()
        .try_for_each(|capture| writeln!(out, "  {capture}"))
}

fn tnfa(compiled: &Compiled, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "{:<20}{:>8}{:>10}", "automaton", "states", "edges")?;
    for forms::Size { form, states, edges } in forms::sizes(compiled) {
        let used = if form == lexgen_core::Options::default().form { "  (used)" } else { "" };
        writeln!(
            out,
            "{:<20}{states:>8}{:>10}{used}",
            form.name(),
            edges.map_or("many".into(), |it| it.to_string())
        )?;
    }
    for (index, info) in compiled.nfa.tnfa.rules.iter().enumerate() {
        let id = RuleId::new(index);
        writeln!(out)?;
        rule(compiled, info.rule, 't', out)?;
        if info.rule != id {
            writeln!(out, "  again, for `#[first_match]`")?;
        }
        if let Some(distance @ 1..) = info.end_distance {
            writeln!(out, "  end = accept-{distance}")?;
        }
        for node in nodes::of_rule(compiled, id) {
            let edges: Vec<String> = nodes::edges(compiled, node)
                .iter()
                .map(|(label, next)| format!("{label} → {}", next.0))
                .collect();
            let role = if node == info.start { "start" } else { "" };
            writeln!(
                out,
                "  {role:<6} {:>4}: {}",
                node.0,
                if edges.is_empty() { "accept".into() } else { edges.join(", ") }
            )?;
        }
    }
    Ok(())
}

fn tdfa(compiled: &Compiled, graph: &Graph, out: &mut dyn Write) -> Result<()> {
    (0..compiled.grammar.rules.len())
        .try_for_each(|index| rule(compiled, RuleId::new(index), 'r', out))?;
    writeln!(out)?;
    for (index, (mode, starts)) in compiled.grammar.modes.iter().zip(&graph.starts).enumerate() {
        let (usual, others) =
            (starts[Neighbor::Other as usize], graph.other_starts(compiled, index));
        let others: String = others
            .iter()
            .map(|(start, before)| format!(", or {} after {before}", start.0))
            .collect();
        writeln!(out, "mode {} starts in state {}{others}", mode.name, usual.0)?;
    }
    for (state, transitions) in graph.states.iter().enumerate() {
        writeln!(out, "\nstate {state}")?;
        for transition in transitions.iter().filter(|it| !it.fails()) {
            let next = transition.target.map(|target| format!("go to {}", target.0));
            let steps: Vec<String> = transition.effects().into_iter().chain(next).collect();
            writeln!(
                out,
                "  {:<24} {}",
                label(&compiled.alphabet, &transition.classes),
                steps.join("; ")
            )?;
        }
    }
    Ok(())
}
