//! `inspect --format html`: one file, with the automaton as data and a script that runs it.

mod drawing;
mod views;

use std::io::{Result, Write};

use lexgen_core::alphabet::word_characters;
use lexgen_core::grammar::Rule;
use lexgen_core::syntax::{Extent, Piece, Size};
use lexgen_core::tnfa::successors;
use lexgen_core::tnfa::{Anchor, Place, Position};
use lexgen_dynamic::Compiled;
use lexgen_runtime::format::Neighbor;
use lexgen_runtime::format::Register;
use lexgen_runtime::threads::{Node, Tnfa};
use serde_json::{Value, json};

use crate::arguments::Stage;
use crate::graph::{Graph, Transition, label};
use crate::inspect::json;
use crate::inspect::summary::Summary;
use crate::spec::Lexer;

const TEMPLATE: &str = include_str!("page.html");

/// The data's shape is in `types.d.ts`. Unlike `--format json`, it is no promise.
pub fn write(
    lexer: &Lexer,
    graph: Option<&Graph>,
    stage: Stage,
    out: &mut dyn Write,
) -> Result<()> {
    let (compiled, alphabet) = (&lexer.compiled, &lexer.compiled.alphabet);
    let rules = compiled.grammar.rules.iter().zip(&compiled.nfa.rules).enumerate().map(
        |(index, (rule, nodes))| {
            let mut described = json::rule(rule);
            described["places"] = nodes.layout.places.iter().copied().map(place).collect();
            described["tail"] = tail(rule);
            if let Some(closers) = compiled.nfa.closers.as_ref().filter(|_| rule.closer.is_some()) {
                let sides = &closers.tnfa.rules
                    [closers.tnfa.rules.partition_point(|it| it.rule.index() < index)..];
                // The first starts with a node that is never entered.
                let before = successors(closers.tnfa.nodes[sides[0].start.index()]).next();
                described["tail"]["sides"] = json!([before.map(|it| it.0), sides[1].start.0]);
            }
            described
        },
    );
    let data = json!({
        "name": lexer.name,
        "summary": Summary::new(compiled, graph).lines(compiled),
        "rules": rules.collect::<Value>(),
        "modes": compiled.grammar.modes.iter().map(|it| json!({"name": it.name, "eof": it.eof.map(|rule| rule.0), "fallback": it.fallback.map(|rule| rule.0)})).collect::<Value>(),
        "depthLimit": lexgen_runtime::lexer::DEPTH_LIMIT,
        "mostStalls": compiled.most_stalls,
        "ignoresBom": compiled.grammar.ignores_bom,
        "spansBom": compiled.grammar.spans_bom,
        "hasLongErrors": compiled.automaton().has_long_errors,
        "utf8": compiled.grammar.utf8,
        "characters": alphabet.characters,
        "runs": alphabet.runs.iter().map(|(first, class)| json!([first, class.0])).collect::<Value>(),
        "words": alphabet.marks_words.then(word_characters),
        "behind": alphabet.classes.iter().map(|class| class.behind as u8).collect::<Value>(),
        "registers": (0..compiled.automaton().registers).map(|it| Register::new(it).to_string()).collect::<Value>(),
        "kinds": compiled.machine.as_ref().map(|machine| &machine.kinds.rows),
        "ahead": alphabet.classes.iter().map(|class| class.ahead as u8).collect::<Value>(),
        "closers": compiled.nfa.closers.iter().flat_map(|it| it.tnfa.nodes.iter().map(|&node| closer_node(&it.tnfa, node))).collect::<Value>(),
        "starts": graph.map(|graph| graph.starts.iter().map(|starts| json!(starts.map(|it| it.0))).collect::<Value>()),
        "states": graph.iter().flat_map(|it| &it.states).map(|all| all.iter().map(|it| transition(compiled, it)).collect::<Value>()).collect::<Value>(),
        "views": views::all(compiled, graph),
        "showsTnfa": stage == Stage::Tnfa,
    });
    // No `<` may reach the HTML parser, or a pattern could end the script element.
    let data = data.to_string().replace('<', "\\u003c");
    let script =
        [include_str!("machine.js"), include_str!("drawing.js"), include_str!("page.js")].concat();
    let page =
        TEMPLATE.replace("/* style */", include_str!("page.css")).replace("/* script */", &script);
    let (before, after) =
        page.split_once("/* data */").expect("the template has a place for the data");
    write!(out, "{before}{data}{after}")
}

fn closer_node(tnfa: &Tnfa, node: Node) -> Value {
    let mut described = match node {
        Node::Symbol { set, .. } => {
            json!({"classes": tnfa.sets[set.index()].iter().map(|it| it.0).collect::<Value>()})
        }
        Node::Look { allowed, .. } => {
            let holds =
                |behind| Neighbor::ALL.map(|ahead| allowed & Neighbor::pair(behind, ahead) != 0);
            json!({"allowed": Neighbor::ALL.map(holds)})
        }
        Node::Ahead { start, negated, .. } => json!({"start": start.0, "negated": negated}),
        Node::Behind { start, length, negated, .. } => {
            json!({"start": start.0, "negated": negated, "length": length})
        }
        _ => json!({}),
    };
    described["next"] = successors(node).map(|next| next.0).collect();
    described
}

fn tail(rule: &Rule) -> Value {
    let name = |capture: &usize| json!(&*rule.captures[*capture].label.name);
    let piece = |piece: &Piece| match piece {
        Piece::Text(bytes) => json!(bytes),
        Piece::Capture(capture) => name(capture),
    };
    match rule.tail.as_ref().map(|tail| &tail.extent) {
        None => Value::Null,
        Some(Extent::Until(pieces)) => {
            json!({"until": pieces.iter().map(piece).collect::<Value>()})
        }
        Some(Extent::Take(Size::Decimal(capture))) => json!({"take": name(capture)}),
        Some(Extent::Take(Size::Fixed(size))) => json!({"take": size}),
        Some(Extent::Take(Size::Code(_))) => json!({"take": null}),
    }
}

fn place(place: Place) -> Value {
    let position = |Position { anchor, distance }| match anchor {
        Anchor::Start => json!({"register": null, "distance": distance}),
        Anchor::End => json!({"register": Register::END.0, "distance": distance}),
        Anchor::Tag(tag) => json!({"register": Register::END.0 + tag.0, "distance": distance}),
    };
    match place {
        Place::Span(ends) => json!(ends.map(position)),
        Place::Tail => json!([]),
        Place::History(tag) => {
            json!([position(Position { anchor: Anchor::Tag(tag), distance: 0 })])
        }
    }
}

fn transition(compiled: &Compiled, transition: &Transition) -> Value {
    json!({
        "label": label(&compiled.alphabet, &transition.classes),
        "classes": transition.classes.iter().map(|class| class.0).collect::<Value>(),
        "operations": transition.operations.iter().map(|it| json!([it.target.0, it.source.0, it.addend])).collect::<Value>(),
        "effects": transition.effects().join("; "),
        "target": transition.target.map(|state| state.0),
    })
}
