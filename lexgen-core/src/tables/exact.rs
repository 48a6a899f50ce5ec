//! The exact scanner's tables.

use lexgen_runtime::format::{Class, Entry, NONE, Operation, Register, Row, RuleId, Section};

use super::Writer;
use crate::grammar::Grammar;
use crate::interner::Interner;
use crate::tdfa::{Action, Machine, Transition};

/// Gives, for each state and each of its transitions, the entry written for it.
pub(super) fn write(
    grammar: &Grammar,
    machine: &Machine,
    columns: usize,
    writer: &mut Writer,
) -> Vec<Vec<Entry>> {
    let (mut operations, mut programs) = (Vec::new(), vec![None; machine.actions.len()]);
    let mut edges = Interner::default();
    edges.intern(&[NONE, NONE, 0, 0]);
    let mut entry = |&Transition { target, action: id }: &Transition| {
        let (action, row) =
            (&machine.actions[id.index()], target.map(|state| Row::new(state.index() * columns)));
        match (row, plain_accept(action)) {
            (Some(row), _) if action.operations.is_empty() => Entry::Go(row),
            (None, _) if action.operations.is_empty() => Entry::STOP,
            (None, Some(rule)) => {
                Entry::Finish { rule, is_dropped: grammar.rules[rule.index()].is_dropped() }
            }
            _ => {
                let first = *programs[id.index()].get_or_insert_with(|| {
                    operations
                        .extend(action.operations.iter().flat_map(|operation| operation.pack()));
                    (operations.len() / 2 - action.operations.len()) as u32
                });
                let (next, rule) =
                    (row.map_or(NONE, |row| row.0), action.accepts.map_or(NONE, |it| it.0.into()));
                Entry::Edge(
                    edges.intern(&[next, rule, first, first + action.operations.len() as u32]).0
                        as u32,
                )
            }
        }
    };
    let entries: Vec<Vec<Entry>> = machine
        .states
        .iter()
        .map(|state| state.transitions.iter().map(&mut entry).collect())
        .collect();

    let mut table = vec![0; machine.states.len() * columns];
    for (index, (state, cells)) in machine.states.iter().zip(table.chunks_mut(columns)).enumerate()
    {
        let words: Vec<u32> = entries[index].iter().map(|entry| entry.pack()).collect();
        let (words, row, mut class) = (words.as_slice(), state.row.as_slice(), 0);
        while class < columns {
            cells[class] = words[row[class].0 as usize];
            class += 1;
        }
        cells[Class::STAY.index()] = Entry::Go(Row::new(index * columns)).pack();
        cells[Class::DECODE.index()] = Entry::Decode.pack();
    }
    let starts = machine.starts.iter().map(|state| (state.index() * columns) as u32);
    writer.words(Section::Starts, &starts.collect::<Vec<_>>());
    writer.words(Section::Transitions, &table);
    writer.words(Section::Edges, &edges.into_words());
    writer.words(Section::Operations, &operations);
    entries
}

/// The rule, if all that the action does is to accept it with the token ending here.
fn plain_accept(action: &Action) -> Option<RuleId> {
    const END_HERE: Operation =
        Operation { target: Register::END, source: Register::POSITION, addend: 0 };
    action.accepts.filter(|_| action.operations.len() == 2 && action.operations.contains(&END_HERE))
}
