//! Small texts that samples and the witnesses of `diff` are made from.

use std::collections::HashSet;

use lexgen_core::Compiled;
use lexgen_core::alphabet::word_characters;
use lexgen_core::grammar::Grammar;
use lexgen_runtime::format::{Automaton, ModeId, Neighbor};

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

/// A character, or a byte where the input is `[u8]`.
pub fn spelled(grammar: &Grammar, point: u32) -> Vec<u8> {
    match char::from_u32(point) {
        _ if !grammar.utf8 => vec![point as u8],
        character => character.unwrap_or('\u{E000}').to_string().into(),
    }
}

/// A text of at most one character for each way in which a token of these lexers can start, the most readable first.
pub fn befores(lexers: &[&Compiled]) -> Vec<Vec<u8>> {
    let mut texts = Neighbor::ALL.map(before).to_vec();
    let grammar = &lexers[0].grammar;
    if lexers.iter().all(|lexer| lexer.grammar.kinds.members.len() == 1) {
        return texts;
    }
    let words = word_characters().into_iter().flat_map(|(first, last)| [first, last + 1]);
    let firsts = lexers.iter().flat_map(|it| &it.grammar.kinds.runs).map(|run| run.0);
    let points = (0x21..0x7F).chain(0..0x100).chain(firsts).chain(words);
    texts.extend(
        points
            .filter(|&it| it <= if grammar.utf8 { char::MAX.into() } else { 0xFF })
            .map(|it| spelled(grammar, it)),
    );
    let (automata, mut seen) =
        (lexers.iter().map(|it| it.automaton()).collect::<Vec<_>>(), HashSet::new());
    texts.retain(|text| {
        let start = |it: &Automaton<'_>| {
            (it.lineup(ModeId(0), text, text.len()), it.alphabet.behind(text, text.len()))
        };
        seen.insert(automata.iter().map(start).collect::<Vec<_>>())
    });
    texts
}
