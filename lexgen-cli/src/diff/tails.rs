//! Tails are no part of the automata. They are compared as written, and texts are tried that could tell them apart.

use lexgen_core::grammar::{Grammar, Lexeme, Rule};
use lexgen_core::syntax::{Extent, Piece, Size};
use lexgen_runtime::lexer::LINE_END;

/// The longest tail that is tried.
const LONGEST: usize = 1 << 24;

/// The same for tails that read the same text into the same capture.
pub fn outline(rule: &Rule) -> Option<(Option<&str>, String)> {
    let (tail, name) = (rule.tail.as_ref()?, |capture: usize| &*rule.captures[capture].label.name);
    let piece = |piece: &Piece<usize>| match piece {
        Piece::Text(text) => text.iter().map(|byte| format!("{byte} ")).collect(),
        Piece::Capture(capture) => format!("{} ", name(*capture)),
    };
    let extent = match &tail.extent {
        Extent::Until(pieces) => pieces.iter().map(piece).collect(),
        Extent::Take(Size::Decimal(capture)) => format!("take decimal {}", name(*capture)),
        Extent::Take(size) => format!("take {size:?}"),
    };
    Some((tail.capture.map(name), extent))
}

/// Texts that would be all of the tail after `head`, which is a match in `input`. They may have a `filler`.
pub fn endings(grammar: &Grammar, head: &Lexeme, input: &[u8], filler: u8) -> Vec<Vec<u8>> {
    let text = |capture: usize| {
        head.captures.iter().rfind(|it| it.0 == capture).map_or(&[][..], |it| &input[it.1.clone()])
    };
    let tail = head.rule.and_then(|rule| grammar.rules[rule.index()].tail.as_ref());
    match tail.map(|tail| &tail.extent) {
        None => Vec::new(),
        Some(Extent::Take(size)) => {
            let size = size.evaluate(text).filter(|&size| size <= LONGEST);
            Vec::from_iter(size.map(|size| vec![filler; size]))
        }
        Some(Extent::Until(pieces)) => {
            let closer = |end: u8| {
                let bytes = pieces.iter().flat_map(|piece| piece.text(text));
                bytes.map(move |&byte| if byte == LINE_END && grammar.utf8 { end } else { byte })
            };
            vec![
                closer(b'\n').collect(),
                closer(b'\r').collect(),
                [filler].into_iter().chain(closer(b'\n')).collect(),
            ]
        }
    }
}

/// `input`, and the same with another last digit, which may be a size.
pub fn with_other_sizes(input: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let last = input.iter().rposition(u8::is_ascii_digit);
    let others = last.into_iter().flat_map(move |last| {
        (b'0'..=b'9').map(move |digit| [&input[..last], &[digit], &input[last + 1..]].concat())
    });
    [input.to_vec()].into_iter().chain(others)
}
