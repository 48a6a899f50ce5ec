//! Small texts to stand before a token, or to end one.

use std::collections::HashSet;

use lexgen_dynamic::Compiled;
use lexgen_runtime::format::{ModeId, Neighbor};

/// A text that ends as `behind` says.
fn before(behind: Neighbor) -> Vec<u8> {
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

/// A shortest text of each [kind](lexgen_core::tdfa::Kinds).
pub fn kinds(compiled: &Compiled) -> impl Iterator<Item = Vec<u8>> {
    let examples = compiled.machine.iter().flat_map(|machine| &machine.kinds.examples);
    examples.map(|text| text.iter().flat_map(|&class| compiled.alphabet.example(class)).collect())
}

/// A text for each way in which a token of `compiled` can start, the most readable first.
pub fn befores(compiled: &Compiled) -> Vec<Vec<u8>> {
    let mut texts = Neighbor::ALL.map(before).to_vec();
    if kinds(compiled).count() <= 1 {
        return texts;
    }
    let symbols: Vec<_> =
        compiled.alphabet.real().map(|class| compiled.alphabet.example(class)).collect();
    for text in kinds(compiled) {
        texts.extend(symbols.iter().map(|symbol| [&text[..], symbol].concat()));
        texts.push(text);
    }
    let (automaton, mut seen) = (compiled.automaton(), HashSet::new());
    texts.retain(|text| {
        (!compiled.grammar.utf8 || str::from_utf8(text).is_ok())
            && seen.insert((
                automaton.lineup(ModeId(0), text, text.len()),
                automaton.alphabet.behind(text, text.len()),
            ))
    });
    texts
}
