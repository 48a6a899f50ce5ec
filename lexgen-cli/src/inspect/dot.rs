//! `--format dot`, for Graphviz.

use std::io::{Result, Write};

use lexgen_core::grammar::RuleId;
use lexgen_dynamic::Compiled;
use lexgen_runtime::format::Neighbor;

use super::nodes;
use crate::graph::{Graph, label};

/// Graphviz reads `\` escapes and HTML entities in labels.
fn quote(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n")
    )
}

/// Without a `graph`, it draws the TNFA.
pub fn write(compiled: &Compiled, graph: Option<&Graph>, out: &mut dyn Write) -> Result<()> {
    writeln!(
        out,
        "digraph lexer {{\n  rankdir=LR;\n  node [shape=circle, fontname=monospace];\n  edge [fontname=monospace];"
    )?;
    match graph {
        Some(graph) => tdfa(compiled, graph, out)?,
        None => tnfa(compiled, out)?,
    }
    writeln!(out, "}}")
}

fn rule_box(compiled: &Compiled, rule: usize, out: &mut dyn Write) -> Result<()> {
    let label = quote(&format!("rule {rule}\n{}", compiled.grammar.rules[rule].excerpt()));
    writeln!(out, "  rule{rule} [shape=box, label={label}];")
}

fn tdfa(compiled: &Compiled, graph: &Graph, out: &mut dyn Write) -> Result<()> {
    for (index, (mode, starts)) in compiled.grammar.modes.iter().zip(&graph.starts).enumerate() {
        let usual = starts[Neighbor::Other as usize];
        writeln!(
            out,
            "  mode{index} [shape=plaintext, label={}];\n  mode{index} -> {};",
            quote(&mode.name),
            usual.0
        )?;
        for (start, before) in graph.other_starts(compiled, index) {
            writeln!(
                out,
                "  mode{index} -> {} [label={}];",
                start.0,
                quote(&format!("after {before}"))
            )?;
        }
    }
    let mut is_drawn = vec![false; compiled.grammar.rules.len()];
    for (state, transition) in graph.all() {
        let mut lines =
            [vec![label(&compiled.alphabet, &transition.classes)], transition.effects()].concat();
        match (transition.target, transition.accepts) {
            (Some(target), _) => writeln!(
                out,
                "  {} -> {} [label={}];",
                state.0,
                target.0,
                quote(&lines.join("\n"))
            )?,
            (None, Some(rule)) => {
                if !std::mem::replace(&mut is_drawn[rule.index()], true) {
                    rule_box(compiled, rule.index(), out)?;
                }
                lines.pop();
                writeln!(
                    out,
                    "  {} -> rule{} [style=dashed, label={}];",
                    state.0,
                    rule.0,
                    quote(&lines.join("\n"))
                )?;
            }
            (None, None) => {}
        }
    }
    Ok(())
}

fn tnfa(compiled: &Compiled, out: &mut dyn Write) -> Result<()> {
    for (index, info) in compiled
        .nfa
        .tnfa
        .rules
        .iter()
        .enumerate()
        .filter(|&(index, _)| compiled.grammar.rules[index].has_pattern())
    {
        rule_box(compiled, index, out)?;
        writeln!(out, "  rule{index} -> {};", info.start.0)?;
        for node in nodes::of_rule(compiled, RuleId::new(index)) {
            let edges = nodes::edges(compiled, node);
            if let Some(start) = lexgen_core::tnfa::asked(compiled.nfa.tnfa.nodes[node.index()]) {
                writeln!(out, "  {} -> {} [style=dashed];", node.0, start.0)?;
            }
            if edges.is_empty() {
                writeln!(out, "  {} [shape=doublecircle];", node.0)?;
            }
            edges.iter().try_for_each(|(label, next)| {
                writeln!(out, "  {} -> {} [label={}];", node.0, next.0, quote(label))
            })?;
        }
    }
    Ok(())
}
