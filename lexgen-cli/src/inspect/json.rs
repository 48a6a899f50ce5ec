//! `--format json`. docs/command.md describes it, and its fields are a promise.

use lexgen_core::grammar::{Rule, RuleId};
use lexgen_core::syntax::{Action, Change};
use lexgen_dynamic::Compiled;
use lexgen_runtime::format::Class;
use lexgen_runtime::threads::NodeId;
use serde_json::{Value, json};

use super::summary::Summary;
use super::{forms, nodes};
use crate::arguments::Stage;
use crate::graph::{Graph, Transition, label};
use crate::spec::Lexer;

pub fn document(lexer: &Lexer, graph: Option<&Graph>, stage: Stage) -> Value {
    let compiled = &lexer.compiled;
    let (grammar, alphabet, summary) =
        (&compiled.grammar, &compiled.alphabet, Summary::new(compiled, graph));
    let numbers =
        |rules: &mut dyn Iterator<Item = &RuleId>| rules.map(|rule| rule.0).collect::<Value>();
    let class = |class: Class| json!({"label": label(alphabet, &[class]), "ranges": alphabet.classes[class.index()].ranges});
    let mut document = json!({
        "lexer": lexer.name,
        "input": if grammar.utf8 { "str" } else { "[u8]" },
        "ignore_bom": grammar.ignores_bom,
        "engine": if graph.is_some() { "tdfa" } else { "nfa" },
        "symbols": if alphabet.characters { "characters" } else { "bytes" },
        "summary": {
            "states_before_minimization": summary.states_before,
            "states": summary.states,
            "classes": summary.classes,
            "registers": summary.registers,
            "bytes": summary.bytes,
            "step_back": numbers(&mut summary.step_back.iter()),
            "leave_fast_path": numbers(&mut summary.slow.iter()),
            "lookahead": summary.lookahead,
        },
        "rules": grammar.rules.iter().map(rule).collect::<Value>(),
        "modes": grammar.modes.iter().map(|mode| json!({
            "name": mode.name,
            "rules": numbers(&mut mode.rules.iter()),
            "eof": mode.eof.map(|rule| rule.0),
            "fallback": mode.fallback.map(|rule| rule.0),
            "first_match": mode.first_match,
        })).collect::<Value>(),
        "windows": super::windows::json(compiled),
        "classes": alphabet.real().map(class).collect::<Value>(),
    });
    match (stage, graph) {
        (Stage::Tables, _) => {
            document["tables"] = json!({"hex": lexgen_core::pack::bytes(&compiled.automaton()).iter().map(|byte| format!("{byte:02x}")).collect::<String>()})
        }
        (Stage::Tdfa, Some(graph)) => document["tdfa"] = tdfa(compiled, graph),
        _ => document["tnfa"] = tnfa(compiled),
    }
    document
}

pub fn rule(rule: &Rule) -> Value {
    let action = match rule.action {
        Action::Skip => "skip",
        Action::More => "more",
        Action::Expression | Action::Closure => "token",
    };
    let change = rule.change.map(|change| match change {
        Change::Push(mode) => json!({"kind": "push", "mode": mode.0}),
        Change::Goto(mode) => json!({"kind": "goto", "mode": mode.0}),
        Change::Pop => json!({"kind": "pop", "mode": null}),
    });
    let captures = rule.captures.iter().map(
        |it| json!({"name": *it.label.name, "optional": !it.certain, "history": it.label.history}),
    );
    json!({"source": rule.text, "action": action, "change": change, "captures": captures.collect::<Value>()})
}

fn tdfa(compiled: &Compiled, graph: &Graph) -> Value {
    let transition = |it: &Transition| {
        json!({
            "label": label(&compiled.alphabet, &it.classes),
            "classes": it.classes.iter().filter_map(|class| class.0.checked_sub(Class::FIRST.0)).collect::<Value>(),
            "eof": it.classes.contains(&Class::END),
            "operations": it.operations.iter().map(ToString::to_string).collect::<Value>(),
            "accepts": it.accepts.map(|rule| rule.0),
            "target": it.target.map(|state| state.0),
        })
    };
    json!({
        "starts": graph.starts.iter().map(|starts| json!(starts.map(|state| state.0))).collect::<Value>(),
        "states": graph.states.iter().map(|all| all.iter().filter(|it| !it.fails()).map(transition).collect::<Value>()).collect::<Value>(),
    })
}

fn tnfa(compiled: &Compiled) -> Value {
    let tnfa = &compiled.nfa.tnfa;
    let node = |node| {
        nodes::edges(compiled, node)
            .into_iter()
            .map(|(label, next)| json!({"label": label, "target": next.0}))
            .collect::<Value>()
    };
    json!({
        "forms": forms::sizes(compiled).iter().map(|it| json!({"name": it.form.name(), "states": it.states, "edges": it.edges})).collect::<Value>(),
        "starts": tnfa.rules.iter().map(|rule| rule.start.0).collect::<Value>(),
        "guards": compiled.nfa.rules.iter().map(|rule| rule.guard.map(|node| node.0)).collect::<Value>(),
        "nodes": (0..tnfa.nodes.len()).map(NodeId::new).map(node).collect::<Value>(),
    })
}
